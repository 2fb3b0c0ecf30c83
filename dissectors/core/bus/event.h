/* What tracking a bus gives out: telegrams and events. Their pointers hold for the call only. */
#ifndef DT_CORE_EVENT_H
#define DT_CORE_EVENT_H

#include "core/base/record.h"
#include "core/bus/settings.h"

typedef struct dt_bus dt_bus;

#define DT_BROADCAST (-2)

typedef enum {
    DT_TELEGRAM_DAMAGED = 1 << 0,  /* failed its check, or is an error frame */
    DT_TELEGRAM_NEGATIVE = 1 << 1, /* an error reply */
    DT_TELEGRAM_RETRY = 1 << 2,
    DT_TELEGRAM_CYCLE = 1 << 3,   /* starts one bus cycle of its node: counted once a cycle */
    DT_TELEGRAM_GARBAGE = 1 << 4, /* bytes of a stream that belong to no telegram */
} dt_telegram_flag;

/* A node as it was at one telegram. */
typedef struct {
    const dt_node *node; /* only for what never changes: its address and setting */
    const dt_device *device;
    const dt_datasheet *sheet;
    dt_origin origin;
    dt_state state;
} dt_node_view;

/*
 * With its note and payload, a telegram holds all that describing it needs. Wireshark keeps each
 * distinct note once, so a note is plain bytes with its padding zeroed, points only to tables and
 * settings, and for cyclic frames holds nothing that differs from cycle to cycle.
 */
typedef struct {
    dt_bytes bytes;   /* as captured; within the record's bytes unless it spans records */
    dt_bytes payload; /* what this telegram completes, put together from fragments; else empty */
    dt_bytes note;
    uint32_t can_id;
    uint32_t record_flags;
    uint32_t flags;    /* dt_telegram_flag */
    int16_t node;      /* the drive concerned, or DT_NO_NODE */
    int16_t source;    /* an address or DT_NO_NODE */
    int16_t target;    /* an address, DT_NO_NODE or DT_BROADCAST */
    dt_moment request; /* what this answers, on the bus's clock */

    /* The core fills in the rest. */
    dt_time response_time; /* -1 if not known */
    dt_node_view view;
} dt_telegram;

/* A telegram that is the whole record, with all that a decoder may leave unset. */
static inline void dt_telegram_start(dt_telegram *telegram, const dt_record *record)
{
    telegram->bytes = record->bytes;
    telegram->payload = DT_NOWHERE;
    telegram->note = DT_NOWHERE;
    telegram->can_id = record->can_id;
    telegram->record_flags = record->flags;
    telegram->flags = 0;
    telegram->node = telegram->source = telegram->target = DT_NO_NODE;
    telegram->request = (dt_moment){0};
}

typedef enum { DT_READ, DT_WRITE } dt_access;

typedef enum {
    DT_RESULT_OK,
    DT_RESULT_REJECTED,
    DT_RESULT_UNANSWERED,
    DT_RESULT_REPLACED,   /* the master asked something else before the answer */
    DT_RESULT_MISMATCHED, /* answered for another parameter */
    DT_RESULT_DAMAGED,    /* the answer failed its check */
    DT_RESULT_BROADCAST,  /* sent where no answer is due */
    DT_RESULT_PENDING,    /* the capture ends first */
} dt_result;

/* One request for a parameter, with its outcome. */
struct dt_transaction {
    dt_access access;
    dt_param_id id;
    const dt_param *param; /* NULL if no table has it */
    dt_value value;        /* the one read, or the one asked to be written */
    dt_result result;
    bool has_error_code;
    uint32_t error_code;
    const char *error_name; /* may be NULL */
    dt_moment asked;
    int master; /* or DT_NO_NODE */
};

typedef enum {
    DT_LINK_OPENED,   /* cyclic exchange is set up, or runs again */
    DT_LINK_RELEASED, /* the master gave the connection up: offline */
    DT_LINK_LOST,     /* silence past the limit: offline */
    DT_LINK_IDLE,     /* the master is idle, or in Clear */
    DT_LINK_ACTIVE,   /* and no longer so */
    DT_LINK_RESTART,  /* the node has started anew: offline until it reports */
    DT_LINK_STEP,     /* any other step of a connection, for the timeline only */
} dt_link_change;

typedef enum { DT_PARTY_UNKNOWN, DT_PARTY_DRIVE, DT_PARTY_MASTER, DT_PARTY_BOTH } dt_party;

/* No time-out is known: the silence is long against the cycle that limit_name gives. */
#define DT_NO_LIMIT ((dt_time)-1)

typedef struct {
    dt_link_change change;
    const char *text; /* a phrase with no full stop: "poll connection released by master 0" */
    /* For DT_LINK_LOST: */
    dt_party silent;
    dt_moment last_heard;   /* from the silent party */
    dt_time limit;          /* 0 where the limit is a count, or DT_NO_LIMIT */
    const char *limit_name; /* "4 x the packet rate of 75 ms", "the master's 3 retries" */
} dt_link;

#define DT_SAMPLE_TIME (100 * DT_MILLISECOND)

typedef struct {
    uint16_t byte;
    uint8_t bit;
    bool set;
    dt_time steady_for;
    dt_time watched_for;
    uint32_t earlier_changes;
} dt_input_change;

typedef enum {
    DT_EVENT_STATE = 1 << 0,
    DT_EVENT_COMMAND = 1 << 1,
    DT_EVENT_WARNING = 1 << 2, /* begins, is named or ends */
    DT_EVENT_FAULT = 1 << 3,   /* the present fault gets its name, or a better one */
    DT_EVENT_CONTROL = 1 << 4, /* active: local control */
    DT_EVENT_LINK = 1 << 5,
    DT_EVENT_DEVICE = 1 << 6, /* something is learned or assumed about the device or its layout */
    DT_EVENT_SIGNAL = 1 << 7,
    DT_EVENT_PARAM = 1 << 8,
    DT_EVENT_FINDING = 1 << 9,
    DT_EVENT_BIT = 1 << 10,    /* a named status or terminal bit is first seen, or changes */
    DT_EVENT_INPUT = 1 << 11,  /* a bit of any node's inputs changes, and is not busy or a carry */
    DT_EVENT_SAMPLE = 1 << 12, /* a drive's inputs, at most once in DT_SAMPLE_TIME */
    DT_EVENT_DAMAGE =
        1 << 13, /* each damaged telegram or error frame, whether it is reported or not */
    DT_EVENT_TAKEN_BACK = 1 << 14, /* the node is not the drive that the survey took it for */
} dt_event_kind;

typedef struct {
    dt_event_kind kind;
    int address; /* or DT_NO_NODE */
    const dt_bus *bus;
    const dt_node *node; /* NULL where a finding has none */
    dt_moment at;        /* the record that showed it */
    union {
        struct {
            dt_state from;
            dt_state to;
        } state;
        struct {
            dt_command command;
            int master;
        } command;
        struct {
            bool active;
            const char *text;  /* "" where there is no name */
            uint32_t code;     /* behind the name of a warning or fault */
            dt_code_rank rank; /* of that name */
        } condition;           /* WARNING, FAULT, CONTROL, DEVICE */
        const dt_link *link;
        struct {
            const dt_field *field;
            const dt_value *value;
        } signal;
        struct {
            const dt_field *field; /* a DT_BOOL, or an enumeration with roles */
            const dt_field *word;  /* that it is part of; may be NULL */
            uint32_t value;
            bool cyclic;
        } bit;
        dt_input_change input;
        struct {
            const dt_layout *layout;
            dt_bytes data;
        } sample;
        const dt_transaction *transaction;
        struct {
            const dt_rule *rule;
            const char *detail; /* whole sentences, without the rule's advice */
        } finding;
    };
} dt_event;

typedef struct {
    void *context;
    uint32_t wanted; /* dt_event_kind bits: other events are not even built */
    void (*on_event)(void *context, const dt_event *event);
    /* Optional. Called after the telegram's events. */
    void (*on_telegram)(void *context, const dt_bus *bus, const dt_telegram *telegram);
    /* Optional. For a record that is given up as belonging to no known bus. */
    void (*on_foreign)(void *context, const dt_bus *bus, const dt_record *record);
    /* Optional. The bus has its type now, and may be given its name before anything is tracked. */
    void (*on_recognised)(void *context, dt_bus *bus);
} dt_listener;

#endif
