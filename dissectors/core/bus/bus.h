/* A bus is one line of a capture: an interface or a conversation. A bus type decodes it. */
#ifndef DT_CORE_BUS_H
#define DT_CORE_BUS_H

#include "core/bus/clock.h"
#include "core/bus/strays.h"
#include "core/bus/surveying.h"

typedef struct dt_sink dt_sink;

typedef enum {
    DT_VERDICT_NO, /* final: this is some other protocol */
    DT_VERDICT_UNSURE,
    DT_VERDICT_LIKELY, /* enough if nothing better comes */
    DT_VERDICT_YES,
} dt_verdict;

typedef enum { DT_REQUEST_IN, DT_RESPONSE_IN, DT_RESPONSE_TIME, DT_LINK_FIELD_COUNT } dt_link_field;

#define DT_LINK_FIELDS(prefix)                                                                     \
    {                                                                                              \
        {DT_FIELD(prefix ".request_in", "Request in frame", DT_REQUEST_FRAME)},                    \
            {DT_FIELD(prefix ".response_in", "Response in frame", DT_RESPONSE_FRAME)},             \
            {DT_FIELD(prefix ".response_time", "Response time", DT_NUMBER), .unit = "ms"},         \
    }

typedef struct {
    const char *name; /* as written in --bus */
    const dt_protocol *protocol;
    uint32_t carriers;     /* dt_carrier bits */
    uint32_t link_type;    /* the pcap link type that means this bus alone, or 0 */
    const dt_field *links; /* DT_LINK_FIELDS */
    const dt_option *options;
    void (*list)(dt_catalog *catalog);
    const dt_param *(*find_param)(dt_param_id id); /* optional: the rows that every device has */
    bool (*has_facet)(const dt_device *device);
    /* Bits that the telegram takes on the wire, for the bus load. */
    uint32_t (*wire_bits)(const dt_telegram *telegram);

    /* Sees each record until the bus is known, and gives its verdict so far. */
    size_t probe_size; /* of its scratch space, which starts as zeros */
    dt_verdict (*probe)(void *scratch, const dt_record *record);
    /* Streams only, and cheap: could a conversation of this bus start with these bytes? */
    bool (*may_start)(dt_bytes bytes);
    /* Streams whose telegrams may hold any byte: the length of a telegram at the start whose
     * checksum holds. 0 if there is none; more than the bytes' length if that is still open. */
    size_t (*checked_length)(dt_bytes bytes);

    size_t state_size;           /* of bus->state, which starts as zeros */
    void (*start)(dt_bus *bus);  /* optional */
    void *(*new_station)(void);  /* optional: node->station, which goes by g_free */
    void (*meet)(dt_node *node); /* optional: the node is new, and has its settings */
    void (*track)(dt_bus *bus, const dt_record *record);
    /* The time asked for with dt_bus_wake_at has passed. Runs before the record is tracked. */
    void (*expire)(dt_bus *bus);
    /* Optional. The capture lacks frames just before the present record: forget what was awaited,
     * and count every silence from now. Runs before `expire`. */
    void (*gap)(dt_bus *bus);
    /* Optional. Could one frame that the capture has lost be all there is to this finding? */
    bool (*may_be_loss)(const dt_bus *bus, const dt_rule *rule, int address);
    /* The capture ends. Wireshark never gets here, so this closes transactions and finds nothing.
     */
    void (*finish)(dt_bus *bus);
    void (*release)(dt_bus *bus); /* optional: frees what bus->state points to */

    const dt_survey_facet *survey; /* optional */

    /* Pure. Sends the telegram's fields and one-line summary to the sink. */
    void (*describe)(const dt_telegram *telegram, dt_sink *sink);
} dt_bus_type;

typedef struct {
    const char *interface; /* "can0", "10.0.0.1:4001-10.0.0.2:50000"; copied */
    dt_carrier carrier;
    const dt_bus_type *type; /* NULL: recognise it from the content */
    const dt_settings *settings;
    const dt_listener *listener;
    /* With no way to look ahead, a device that is set for this CAN bus settles its type at once. */
    bool eager;
    /* Most likely no fieldbus at all (a TCP conversation): needs a firm verdict, and soon. */
    bool speculative;
    const dt_surveyor *surveyor; /* may be NULL */
    dt_lessons *lessons;         /* may be NULL; the bus takes them over */
    bool skims;                  /* the pass is for the survey alone: drives are not followed */
} dt_bus_setup;

struct dt_bus {
    const dt_bus_type *type; /* NULL until recognised */
    void *state;
    const dt_listener *listener;
    const dt_settings *settings;
    dt_carrier carrier;
    char *interface;
    char name[32]; /* the type's name, unless the listener gives another */

    dt_moment record; /* the one being tracked, with its time as captured */
    dt_time clock;    /* its time, kept from running backwards */
    dt_time clock_shift;
    dt_time fresh_shift; /* the part of that which the last record has added */
    bool stepped_back;
    dt_time wake;
    /* A span on the clock may be this much longer than it really was; 0 for an exact clock. */
    dt_time resolution;
    dt_clock_watch clock_watch;

    dt_moment gap;       /* the first record after the last frames that the capture lacks */
    dt_moment last_drop; /* the same, where the capturing tool has said so */
    bool lossy;          /* it also lacks frames at places that are not known */
    dt_stray_watch strays;

    uint64_t records;
    uint64_t telegrams;
    uint64_t passed_over; /* records that are not of this bus, such as extended CAN frames */
    struct dt_recogniser *recogniser; /* NULL once the type is known or given up */
    dt_node *nodes[DT_NODE_LIMIT];

    const dt_surveyor *surveyor;
    void *survey;        /* the surveyor's own */
    dt_lessons *lessons; /* as they were at the start */
    bool skims;
    bool speculative;
};

dt_bus *dt_bus_new(const dt_bus_setup *setup);
/* Records that come before the bus is recognised are held, and tracked then. */
void dt_bus_feed(dt_bus *bus, const dt_record *record);
/* The line was watched up to this time, and stayed silent. Time-outs that this shows run out. */
void dt_bus_advance(dt_bus *bus, dt_time time);
void dt_bus_finish(dt_bus *bus);
void dt_bus_free(dt_bus *bus);
/* Adds a bus that has its type to the capture's list, once. The second of a type is "devicenet-2".
 */
void dt_bus_enlist(dt_bus *bus, GPtrArray *buses);

/* A device with no facet at all stands for "no tables", on any bus. */
bool dt_bus_type_serves(const dt_bus_type *type, const dt_device *device);
/* The user's entry for this node if the bus is of this type; NULL if there is none. */
const dt_node_setting *dt_bus_setting(const dt_bus *bus, const dt_bus_type *type, int address);

/* A moment on the bus's clock, with the time that the capture gives it. */
static inline dt_moment dt_bus_as_captured(const dt_bus *bus, dt_moment moment)
{
    return (dt_moment){moment.frame, moment.time - bus->clock_shift};
}

/* For decoders. */

static inline dt_moment dt_bus_now(const dt_bus *bus)
{
    return (dt_moment){bus->record.frame, bus->clock};
}

/* Has this time surely passed, however coarse the capture's clock? Every time-out asks this. */
static inline bool dt_bus_is_past(const dt_bus *bus, dt_time deadline)
{
    return bus->clock - bus->resolution > deadline;
}

/* From when a silence that began at this time is certain: a gap in the capture may hide its end. */
static inline dt_time dt_bus_watched_since(const dt_bus *bus, dt_time time)
{
    return time > bus->gap.time ? time : bus->gap.time;
}

/* Whether the clock can measure a span this short. */
static inline bool dt_bus_resolves(const dt_bus *bus, dt_time span)
{
    return bus->clock > 0 && (bus->resolution <= DT_FINE_CLOCK || span > bus->resolution);
}

/* Asks for `expire` once this time is past. Each `expire` clears what was asked. */
static inline void dt_bus_wake_at(dt_bus *bus, dt_time time)
{
    bus->wake = time < bus->wake ? time : bus->wake;
}

dt_node *dt_bus_add_node(dt_bus *bus, int address);

/* The node at an address below DT_NODE_LIMIT, made on first use. */
static inline dt_node *dt_bus_node(dt_bus *bus, int address)
{
    return bus->nodes[address] != NULL ? bus->nodes[address] : dt_bus_add_node(bus, address);
}

static inline bool dt_bus_wants(const dt_bus *bus, dt_event_kind kind)
{
    return (bus->listener->wanted & (uint32_t)kind) != 0;
}

/* In the pass that looks ahead: the node's cyclic data has told all that it will. */
static inline bool dt_bus_may_skip(const dt_bus *bus, int address)
{
    return bus->skims && bus->nodes[address] != NULL &&
           bus->nodes[address]->surveyed[DT_INPUT] != 0 &&
           bus->nodes[address]->surveyed[DT_OUTPUT] != 0;
}

/* Call it with the data of each cycle that takes effect, before decoding it. */
static inline void dt_bus_survey(dt_node *node, dt_side side, dt_bytes data)
{
    if (data.length != node->surveyed[side] && node->bus->surveyor != NULL) {
        node->bus->surveyor->on_cycle(node, side, data);
    }
}

void dt_bus_tell_damage(dt_bus *bus, int address);
void dt_bus_deliver(dt_bus *bus, dt_telegram *telegram);

/* Gives out a telegram, after all that it caused. */
static inline void dt_bus_telegram(dt_bus *bus, dt_telegram *telegram)
{
    bus->telegrams += (telegram->flags & DT_TELEGRAM_GARBAGE) == 0;
    if (G_UNLIKELY((telegram->flags & DT_TELEGRAM_DAMAGED) != 0)) {
        dt_bus_tell_damage(bus, telegram->node);
    } else if (telegram->source >= 0) {
        dt_bus_node(bus, telegram->source)->sent++;
    }
    if (bus->listener->on_telegram != NULL) {
        dt_bus_deliver(bus, telegram);
    }
}

/* A finding at the present record, in whole sentences. The rule's advice is added to them. */
void dt_report(dt_bus *bus, const dt_rule *rule, int address, const char *format, ...) DT_PRINTF(4);
/* Fills in the event's bus, node and place, and gives it out. */
void dt_node_emit(const dt_node *node, dt_event *event);

enum { DT_MESSAGE_SIZE = 768 };
void dt_finding_message(const dt_event *finding, dt_text *out);

#endif
