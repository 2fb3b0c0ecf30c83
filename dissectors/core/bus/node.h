/* A node is one station of a bus: which device it is, and on whose word. */
#ifndef DT_CORE_NODE_H
#define DT_CORE_NODE_H

#include "core/bus/drive_state.h"
#include "core/bus/lesson.h"
#include "core/bus/traffic.h"

enum { DT_FACT_SIZE = 400 };

/* A line of the summary on how the node's data is decoded. */
typedef struct {
    const char *topic;
    dt_origin origin;
    char text[DT_FACT_SIZE];
} dt_fact;

void dt_text_add_fact(dt_text *text, const dt_fact *fact);

struct dt_node {
    dt_bus *bus;
    void *station; /* what the bus type keeps of it */
    int address;
    bool is_master;                 /* set by the bus */
    uint64_t sent;                  /* telegrams with this node as their source */
    const dt_node_setting *setting; /* may be NULL */
    const dt_device *device;        /* may be NULL */
    dt_origin origin;
    const dt_datasheet *sheet; /* may be NULL */
    void *device_state;
    const void *channel[2]; /* by dt_side: the dt_pkw_dialect that its cyclic data starts with */
    dt_cadence cadence;
    dt_inputs inputs;
    dt_drive drive;
    dt_lesson *lesson;      /* may be NULL */
    uint32_t claimed_in;    /* the frame from which the survey took it for a drive, in one pass */
    uint32_t taken_back_in; /* the last frame in which it had to take that back */
    size_t surveyed[2]; /* by dt_side: data of this length has nothing more to tell the survey */
    /* Options as the bus first and last showed them; NULL while it has shown none. */
    GHashTable *first_shown;
    GHashTable *last_shown;
    dt_fact *facts;
    size_t fact_count;
};

dt_node *dt_node_new(dt_bus *bus, int address);
/* Takes on the model that the user set, or else the one of its lesson. */
void dt_node_apply_setting(dt_node *node);
void dt_node_free(dt_node *node);
/* To be called when a layout that is built at run time changes in place. */
void dt_drive_forget_data(dt_node *node);

/* Does nothing, and gives false, if a stronger source has spoken. NULL takes a guess back. */
bool dt_node_set_device(dt_node *node, const dt_device *device, dt_origin origin);
/*
 * Sets the summary's line on a topic ("product", "input"): call it on a change, not each cycle.
 * For what is assumed or unknown, the text names the option that settles it.
 */
void dt_node_explain(dt_node *node, const char *topic, dt_origin origin, const char *format, ...)
    DT_PRINTF(4);

/* The user's name for the node, else its data sheet's, else NULL. */
const char *dt_view_name(const dt_node_view *view);
static inline dt_node_view dt_node_look(const dt_node *node)
{
    return (dt_node_view){node, node->device, node->sheet, node->origin, node->drive.state};
}

static inline const char *dt_node_name(const dt_node *node)
{
    const dt_node_view view = dt_node_look(node);
    return dt_view_name(&view);
}

/* "node 5", "node 5 (Fan)", with the bus in front if asked for. */
void dt_text_add_node(dt_text *text, const dt_node *node, bool with_bus);

/* In lower case and already checked against its row; NULL if not given. Not for each cycle. */
const char *dt_node_option(const dt_node *node, const char *key);
bool dt_node_option_number(const dt_node *node, const char *key, uint32_t *number);
/* Of an option that chooses the layout: the user's, or its lesson's. */
dt_origin dt_node_option_origin(const dt_node *node, const char *key);
/* The bus has shown what this option would set. That ends what a lesson said of it. */
void dt_node_show(dt_node *node, const char *key, const char *value);
void dt_node_show_number(dt_node *node, const char *key, uint32_t number);
/* From now on the node is read by this lesson, which it takes over. Where the device was
 * exchanged, a lesson without one refutes nothing that was read before. */
void dt_node_teach(dt_node *node, dt_lesson *lesson, bool was_exchanged);

/* Whether its device is the one of its lesson. */
/* Whether what was read of it as a drive in this frame has been taken back. It may be NULL. */
static inline bool dt_node_disowns(const dt_node *node, uint32_t frame)
{
    return node != NULL && frame <= node->taken_back_in && frame >= node->claimed_in &&
           node->taken_back_in != 0;
}

/* Whether the finding holds only if the node is the drive that it was taken for. */
bool dt_rule_rests_on_model(const dt_rule *rule, const dt_bus *bus);
/* The bus may be NULL, and the address DT_NO_NODE. */
bool dt_finding_is_disowned(const dt_bus *bus, int address, const dt_rule *rule, uint32_t frame);

static inline bool dt_node_is_taught(const dt_node *node)
{
    return node->device != NULL && node->lesson != NULL && node->lesson->device == node->device;
}

/* From the user's tables, the device's, then the data sheet. NULL if none has it. */
const dt_param *dt_node_param(const dt_node *node, dt_param_id id);
/* The name of a value, with the user's fault names ahead of ours. The view may be NULL. */
const char *dt_view_meaning(const dt_node_view *view, const dt_field *field, const dt_value *value);

#endif
