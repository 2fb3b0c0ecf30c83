/* A stop: a drive leaves `running`. What was observed is kept apart from what is inferred. */
#ifndef DT_DIAGNOSIS_STOP_H
#define DT_DIAGNOSIS_STOP_H

#include "common/diagnosis/words.h"

typedef enum {
    DT_CAUSE_COMMANDED,
    DT_CAUSE_FAULT,
    DT_CAUSE_COMMUNICATION_LOST,
    DT_CAUSE_MASTER_IDLE,
    DT_CAUSE_LOCAL_CONTROL,
    DT_CAUSE_NOT_VISIBLE,
    DT_CAUSE_TERMINAL,
    DT_CAUSE_PROTECTION,
} dt_cause;

enum {
    DT_OBSERVATION_LIMIT = 28,
    DT_OBSERVATION_SIZE = 280,
    DT_CHAIN_LIMIT = 8,
    DT_CITED_LIMIT = 8,
    DT_STATEMENT_SIZE = 1200
};

/* A drive's reaction to an event, or two reports of one event, lie within this. */
#define DT_REACTION (2 * DT_SECOND)
/* Most ramps down are over within this. */
#define DT_USUAL_RAMP (10 * DT_SECOND)
/* The longest ramp down that is taken for granted. */
#define DT_LONG_RAMP (30 * DT_SECOND)

typedef struct {
    uint32_t frame;
    GRefString *text;
} dt_observation;

/* One event of the chain that ends in the stop. */
typedef struct {
    dt_moment at;
    const dt_node *node; /* whose event it is, if that is another's */
    GRefString *text;    /* a clause: "node 3 tripped" */
} dt_chain_link;

/* A value or a named bit that the evidence speaks of; without a field, a bit of the node's inputs.
 */
typedef struct {
    const dt_node *node;
    const dt_field *field;
    uint16_t input_bit; /* 8 x byte + bit */
} dt_citation;

typedef struct {
    const dt_node *node;
    dt_moment at;
    dt_state to;

    dt_cause cause;
    char inference[2 * DT_OBSERVATION_SIZE];
    dt_moment trigger; /* the event that the cause rests on */
    char trigger_text[DT_PHRASE_SIZE];
    char fault[DT_CODE_SIZE]; /* "" unless a code named one */

    dt_observation observed[DT_OBSERVATION_LIMIT]; /* in order of frame */
    size_t observed_count;
    dt_chain_link chain[DT_CHAIN_LIMIT]; /* likewise. The first is what began it */
    size_t chain_length;
    dt_citation cited[DT_CITED_LIMIT];
    size_t cited_count;
    char pointer[2 * DT_OBSERVATION_SIZE]; /* sentences on what the chain points at, or "" */
    char standing[DT_OBSERVATION_SIZE];    /* why it had not started again when last seen, or "" */

    uint32_t together;                   /* drives that stopped with it, itself included */
    char first[2 * DT_OBSERVATION_SIZE]; /* if there are several: which event came first */
    char common[DT_STATEMENT_SIZE];      /* the statement on a cause that it shares, or "" */
} dt_stop;

/* What went wrong once: a stop, or the stops and lost nodes that one event accounts for. */
typedef struct {
    const dt_bus *bus;
    dt_moment began;
    dt_moment first; /* of its stops and losses */
    dt_moment last;
    dt_severity gravity;
    bool is_common;  /* it has hit several nodes, or the bus itself */
    bool has_errors; /* the bus's errors are part of it, whichever node they fell on */
    dt_node_set hit;
    uint32_t stops; /* that were not commanded */
    /* Sentences. The first starts in lower case, to follow the time at which it began. */
    char statement[DT_STATEMENT_SIZE];
} dt_incident;

const char *dt_cause_name(dt_cause cause);
/* A note for a commanded stop, an error for a fault or lost communication, else a warning. */
dt_severity dt_cause_gravity(dt_cause cause);

/* After a stop's bytes have been copied: the copy holds its texts too. */
void dt_stop_hold(dt_stop *copy);
void dt_stop_clear(dt_stop *stop);

void dt_stop_observe(dt_stop *stop, uint32_t frame, const char *format, ...) DT_PRINTF(3);
/* `node` may be the stop's own. A full chain loses its second link. */
void dt_stop_link(dt_stop *stop, dt_moment at, const dt_node *node, const char *format, ...)
    DT_PRINTF(4);
void dt_stop_cite(dt_stop *stop, dt_citation citation);
/* Adds a sentence to its pointer. */
void dt_stop_point(dt_stop *stop, const char *format, ...) DT_PRINTF(2);
/* ", 1.2 s before", or nothing in a capture without times. */
dt_word dt_stop_lead(const dt_stop *stop, dt_moment earlier);

static inline dt_phrase dt_stop_subject(const dt_stop *stop)
{
    return dt_node_text(stop->node, stop->node->bus);
}

#endif
