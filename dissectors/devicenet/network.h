/* The state of one DeviceNet network, and the parts that keep it. */
#ifndef DT_DEVICENET_NETWORK_H
#define DT_DEVICENET_NETWORK_H

#include "core/drive/silence.h"
#include "devicenet/fragments.h"
#include "devicenet/identifier.h"
#include "devicenet/note.h"
#include "devicenet/objects.h"
#include "devicenet/rules.h"

enum { DT_DN_NOT_KNOWN = -1, DT_DN_PHRASE_SIZE = 200 };

/* Either end drops a connection after this many packet rates of silence. */
enum { DT_DN_SILENT_RATES = 4 };
/* Fewer polls without an answer may be frames that the capture has dropped. */
enum { DT_DN_POLLS_IN_VAIN = 5 };
/* Of the Connection object. The I/O connections follow in the order of their enum. */
enum { DT_DN_FIRST_IO_INSTANCE = 2 };

/* One frame on its way through the tracker. */
typedef struct {
    dt_bus *bus;
    dt_bytes data;
    dt_dn_identifier id;
    dt_telegram telegram;
    dt_dn_note note;
} dt_dn_frame;

/* I/O */

typedef enum { DT_DN_UNDECIDED, DT_DN_WHOLE, DT_DN_IN_FRAGMENTS } dt_dn_framing;

/* The sizes that a lane has had, over all its connections. 0: none. */
typedef struct {
    uint16_t last;
    uint16_t before; /* it came back with `last` */
    uint8_t changes; /* of its length within a connection */
} dt_dn_sizes;

/* One direction of an I/O connection. */
typedef struct {
    bool planned; /* false: what follows must be worked out anew */
    dt_dn_framing framing;
    bool framing_is_known;
    bool laid_out;                   /* for messages of `length` */
    size_t length;                   /* of the last message that had data */
    const dt_cip_assembly *assembly; /* NULL: the data stays raw */
    dt_origin origin;
    bool watches_bits; /* the assembly is a guess that a set bit may disprove */
    size_t ruled_out;  /* assemblies of a profile */
    uint8_t known;     /* bytes that are decoded; 0 for all */
    bool is_main;

    /* What the bus has shown. */
    uint16_t selected;
    bool has_size;
    uint16_t size;
    dt_dn_sizes past;

    bool wrong_size_reported;
    bool loss_reported;
    bool interrupted; /* the other direction has sent since this one's last frame */
    uint8_t guesses;  /* times in a row that its frames could have been fragments of a message */
    uint8_t last_byte;
    bool seen;
    dt_dn_fragments fragments;
    dt_dn_layout composed;
} dt_dn_lane;

typedef struct {
    bool alive;
    bool lost;
    bool has_rate;
    bool rate_is_set;
    dt_time watched_since;
    uint32_t answered;   /* the frame of the last command that has had its answer */
    uint16_t rate;       /* ms */
    dt_time limit;       /* 0: not watched */
    uint32_t probation;  /* answers to come before it is watched again */
    uint32_t unanswered; /* commands since the slave was last heard */
    dt_moment from_master;
    dt_moment from_slave;
    uint64_t last_data; /* a digest, for change of state */
    dt_dn_lane input;
} dt_dn_connection;

/* Explicit messages */

typedef enum { DT_DN_PREDEFINED, DT_DN_UCMM, DT_DN_OPENED, DT_DN_CHANNEL_COUNT } dt_dn_channel;

enum { DT_DN_PENDING_LIMIT = 16, DT_DN_KEPT_DATA = 256, DT_DN_SENDER_LANES = 3 };

typedef struct {
    dt_dn_channel channel;
    uint8_t client;
    uint8_t xid;
    uint8_t service;
    bool overdue;
    bool doubtful; /* its frame may have been no explicit message at all */
    dt_dn_path path;
    const dt_param *param;
    dt_moment asked;
    dt_time deadline;
    size_t length;
    uint8_t data[DT_DN_KEPT_DATA];
} dt_dn_pending;

static inline dt_bytes dt_dn_pending_data(const dt_dn_pending *request)
{
    return (dt_bytes){request->data, request->length};
}

/* What one node sends to another. */
typedef struct {
    struct {
        dt_dn_format format;
        dt_origin origin;
        bool in_step; /* every request since some point has been seen */
    } as_client[DT_DN_CHANNEL_COUNT];
    bool opened;     /* a connection in group 1 or 3 is known to be explicit */
    bool has_spoken; /* or has been asked: the start of its next message will be seen */
    struct {
        uint32_t can_id;
        dt_dn_fragments fragments;
    } lanes[DT_DN_SENDER_LANES];
} dt_dn_pair;

/* Nodes */

typedef enum { DT_DN_AS_READ, DT_DN_AS_CHECKED } dt_dn_serial_source;

typedef struct {
    int32_t vendor, device_type, product_code; /* or DT_DN_NOT_KNOWN */
    /* A drive and its adapter may each have their own: by dt_dn_serial_source. */
    int64_t serials[2];   /* or DT_DN_NOT_KNOWN */
    uint8_t major, minor; /* or 0 */
    char name[64];        /* safe to print */
} dt_dn_identity;

#define DT_DN_NO_IDENTITY                                                                          \
    ((dt_dn_identity){DT_DN_NOT_KNOWN,                                                             \
                      DT_DN_NOT_KNOWN,                                                             \
                      DT_DN_NOT_KNOWN,                                                             \
                      {DT_DN_NOT_KNOWN, DT_DN_NOT_KNOWN},                                          \
                      0,                                                                           \
                      0,                                                                           \
                      ""})

typedef struct {
    int master; /* or DT_NO_NODE */
    uint8_t choice;
    dt_moment heard;
    dt_dn_lane output;
    dt_dn_connection connections[DT_CIP_CONNECTION_COUNT];
    dt_dn_variable_part variable[2]; /* by dt_side */
    dt_pkw pkw;
    uint16_t vendor_assembly; /* seems to be selected, for a side that is not known; or 0 */
    bool returns;             /* it has been away, and has not yet sent inputs again */
    bool reconfigured;        /* other sizes would be the master's own doing */

    dt_dn_identity identity;
    bool exchange_reported;
    /* A duplicate MAC check is a restart, unless the node that has the address answers it. */
    struct {
        dt_moment at;
        bool undecided;
        bool conflict;
        bool repeated; /* the second of its two checks has come */
        uint8_t data[DT_DN_FRAME_SIZE];
    } check;
    uint32_t reset_in; /* frame */
    bool heartbeat_faulted;

    dt_time explicit_limit;
    dt_moment first_unanswered; /* since it was last heard */
    bool orphan_reported;
    dt_failures refusals;
    dt_dn_pending *pending; /* requests to this node, oldest first */
    size_t pending_count;
} dt_dn_station;

typedef struct {
    dt_dn_pair *pairs[DT_DN_MAC_COUNT][DT_DN_MAC_COUNT]; /* by source and target */
    bool opened_ids[DT_DN_ID_COUNT];                     /* the UCMM has given them out */
    bool serving_ids[DT_DN_ID_COUNT];                    /* and a server sends on them */
    bool malformed_ids[DT_DN_ID_COUNT];
    dt_moment strobe;
    dt_moment multicast;
    bool strobe_idle;
    dt_moment last_frame;
    dt_moment last_error;
    bool bus_off;
} dt_dn_network;

extern const dt_bus_type dt_bus_devicenet;

static inline dt_dn_network *dt_dn_network_of(const dt_bus *bus)
{
    return bus->state;
}

static inline dt_dn_station *dt_dn_station_of(const dt_node *node)
{
    return node->station;
}

static inline const dt_cip_device *dt_dn_facet(const dt_node *node)
{
    return node->device != NULL ? node->device->cip : NULL;
}

/* Without a poll connection, its identifiers carry the master's side of a change-of-state one. */
static inline bool dt_dn_is_cos_only(const dt_dn_station *station)
{
    return (station->choice & DT_DN_CHOOSE_POLL) == 0 &&
           (station->choice & (DT_DN_CHOOSE_COS | DT_DN_CHOOSE_CYCLIC)) != 0 &&
           !station->connections[DT_CIP_POLL].alive;
}

static inline void dt_dn_step_event(dt_node *node, dt_link_change change, const char *text)
{
    dt_drive_link(node, &(dt_link){.change = change, .text = text});
}

/* devicenet.c */
void dt_dn_malformed(dt_dn_frame *frame, const char *what);

/* can_error.c */
void dt_dn_track_error(dt_dn_frame *frame);
/* Pure. "stuff error, error passive" */
void dt_dn_add_error_causes(dt_text *text, uint32_t error_classes, dt_bytes data);

/* explicit.c: frames to messages. */
void dt_dn_track_explicit(dt_dn_frame *frame);
dt_dn_pair *dt_dn_pair_of(dt_bus *bus, unsigned source, unsigned target);

/* exchange.c: requests to their responses. */
typedef struct {
    dt_dn_channel channel;
    uint8_t source;
    uint8_t target;
    uint8_t xid;
    bool doubtful;
    dt_bytes body;
} dt_dn_message;

void dt_dn_take_request(dt_dn_frame *frame, const dt_dn_message *message);
void dt_dn_take_response(dt_dn_frame *frame, const dt_dn_message *message);
/* A fragment of a response has come. If it shows a loss, that ends the request. */
void dt_dn_take_response_part(dt_bus *bus, const dt_dn_message *message, bool lost);
void dt_dn_check_requests(dt_node *server);
/* The node has gone, or the capture ends. */
void dt_dn_end_requests(dt_node *server, bool capture_ends);

/* body_format.c */
dt_dn_format dt_dn_format_for(dt_dn_frame *frame, const dt_dn_message *request);
void dt_dn_learn_format(dt_node *server, unsigned client, dt_dn_channel channel, uint8_t stated);

/* outcome.c: what becomes of a request. */
void dt_dn_succeed(dt_dn_frame *frame, dt_node *server, const dt_dn_pending *request,
                   dt_bytes answer);
void dt_dn_refuse(dt_node *server, const dt_dn_pending *request, dt_bytes error);
void dt_dn_fail(dt_node *server, const dt_dn_pending *request, dt_result result);
void dt_dn_report_unanswered(dt_node *server, const dt_dn_pending *request, const char *how);
/* Where an assembly is read or written as an attribute, names it in the frame's note. */
void dt_dn_note_assembly_access(dt_dn_frame *frame, const dt_node *server, dt_dn_path path,
                                dt_side side, dt_bytes data);

/* connection.c: allocation, and the attributes of the Connection object. */
void dt_dn_allocate(dt_node *slave, uint8_t choice, uint8_t master);
void dt_dn_release(dt_node *slave, uint8_t choice, uint8_t master);
void dt_dn_take_ucmm(dt_node *server, const dt_dn_pending *request, dt_bytes answer);
void dt_dn_learn_connection(dt_node *slave, dt_dn_path path, dt_bytes value);
/* Ends all the node's connections. */
void dt_dn_break_off(dt_node *node, const dt_link *link);
bool dt_dn_has_io(const dt_dn_station *station);

/* identity.c */
void dt_dn_learn_identity(dt_node *node, uint16_t attribute, dt_bytes bytes);
/* From a duplicate MAC check. Of two nodes at one address, neither has replaced the other. */
void dt_dn_learn_unit(dt_node *node, uint16_t vendor, uint32_t serial, bool is_contested);
/* The one that its address check should have, or DT_DN_NOT_KNOWN. */
int64_t dt_dn_known_serial(const dt_node *node);
/* Goes by what is known so far, from the bus or from the node's data sheet. */
void dt_dn_recognise(dt_node *node);
/* Whether its identity excludes this device or, for NULL, any drive. */
bool dt_dn_rules_out(const dt_node *node, const dt_device *device);

/* presence.c: duplicate MAC check, heartbeat and shutdown. */
void dt_dn_track_mac_check(dt_dn_frame *frame);
void dt_dn_check_restart(dt_node *node);
void dt_dn_finish_restart(dt_node *node);
/* Nobody has answered the node's check, if it made one. */
void dt_dn_decide_restart(dt_node *node);
void dt_dn_take_unasked(dt_node *node, dt_bytes body);
/* Pure. A heartbeat or a shutdown message. */
bool dt_dn_is_unasked(dt_bytes body);

/* io.c */
void dt_dn_track_command(dt_dn_frame *frame);
void dt_dn_track_input(dt_dn_frame *frame, dt_cip_connection kind);
void dt_dn_track_broadcast(dt_dn_frame *frame);
void dt_dn_track_ack(dt_dn_frame *frame);
void dt_dn_rehearse(dt_node *slave, const dt_bytes data[2]);

/* framing.c: false unless the frame gives a whole message. */
bool dt_dn_take_framed(dt_dn_frame *frame, dt_node *slave, dt_dn_lane *lane, dt_bytes *message);

/* assembly.c */
void dt_dn_plan_lane(dt_node *slave, dt_dn_lane *lane);
void dt_dn_lay_out(dt_node *slave, dt_dn_lane *lane, dt_bytes message);
bool dt_dn_guess_holds(const dt_dn_lane *lane, dt_bytes message);
void dt_dn_replan(dt_node *slave);
/* "in" and "in_size" speak of the poll connection, or else of the only one. */
bool dt_dn_is_main(const dt_node *slave, const dt_dn_lane *lane);
/* The device's only one, or the one that the user or the bus has named. May be NULL. */
const dt_cip_assembly *dt_dn_named_assembly(const dt_node *slave, const dt_dn_lane *lane);
/* NULL if the node's tables lack it. */
const dt_cip_assembly *dt_dn_find_assembly(const dt_node *node, uint32_t instance, dt_side side);
bool dt_dn_assembly_fits(const dt_cip_assembly *assembly, size_t length);
/* "bit-strobe input" */
const char *dt_dn_lane_name(const dt_node *slave, const dt_dn_lane *lane);

/* selection.c */
void dt_dn_learn_selection(dt_node *slave, const dt_transaction *transaction);

/* sizes.c */
typedef enum { DT_DN_IO_RUNS, DT_DN_GIVEN_UP, DT_DN_CUT_SHORT } dt_dn_sequel;

/* DT_DN_NOT_KNOWN, or the bytes that the lane's messages should have. */
int32_t dt_dn_expected_size(const dt_node *slave, const dt_dn_lane *lane);
/* An empty command is also how a node without outputs is polled. */
bool dt_dn_takes_outputs(const dt_node *slave);
/* False if the lane's message is not as long as it should be. */
bool dt_dn_check_size(dt_node *slave, dt_dn_lane *lane);
void dt_dn_note_length(dt_node *slave, dt_dn_lane *lane);
/* For a node that comes back, once it is clear what becomes of its new connection. */
void dt_dn_compare_sizes(dt_node *slave, dt_dn_sequel sequel);
/* What the node's EDS file lists for this lane, from a cursor of 0 until NULL. */
const dt_sheet_io *dt_dn_next_listed(const dt_node *slave, const dt_dn_lane *lane, size_t *cursor);
/* Its default or its only entry of this length, and of this instance unless 0. May be NULL. */
const dt_sheet_io *dt_dn_listed_as(const dt_node *slave, const dt_dn_lane *lane, size_t length,
                                   uint32_t instance);

/* watchdog.c */
void dt_dn_set_rate(dt_node *slave, dt_cip_connection kind, uint16_t milliseconds);
/* The slave sends on a connection that is not yet, or no longer, alive. */
void dt_dn_revive(dt_node *slave, dt_cip_connection kind);
void dt_dn_serve_probation(dt_node *slave, dt_dn_connection *connection);
void dt_dn_check_connections(dt_node *slave);
/* The master has polled in vain for some time, or has begun to connect anew. */
void dt_dn_check_polls(dt_node *slave, bool reconnecting);
void dt_dn_check_explicit_silence(dt_node *server);
extern const dt_silence_rules dt_dn_silence;
/* A whole input message has come. */
void dt_dn_beat(dt_node *slave, dt_cip_connection kind, dt_bytes data);

/* surveying.c */
extern const dt_survey_facet dt_dn_survey;

/* probe.c */
typedef struct {
    uint32_t frames, fitting, foreign, pairs, hints;
    uint64_t polled, produced; /* a bit for each MAC */
    bool strobed;
    uint16_t asked[DT_DN_MAC_COUNT]; /* by server: the client and the service */
} dt_dn_evidence;

dt_verdict dt_dn_probe(void *scratch, const dt_record *record);

#endif
