/*
 * Why the master gave a stop command: another node had just tripped or vanished, or an input bit
 * had just changed. A bit is a suspect if it had been steady, or if it has gone with the run
 * command several times and with nothing else.
 */
#ifndef DT_DIAGNOSIS_INTERLOCK_H
#define DT_DIAGNOSIS_INTERLOCK_H

#include "common/diagnosis/stop.h"

enum { DT_RECENT_INPUTS = 32, DT_RECENT_MISHAPS = 16, DT_SUSPECT_LIMIT = 8 };

typedef struct {
    const dt_node *node;
    const dt_field *field; /* the bit's row, if the node's layout has one */
    dt_moment at;
    dt_input_change change;
} dt_recent_input;

typedef struct {
    const dt_node *node;
    dt_moment began;
    dt_moment found;
    const char *what; /* "tripped" */
    bool is_slight;   /* only a prompt command is taken for an answer to it */
} dt_mishap;

/* Of all buses, as one controller may have several. Starts as zeros. */
typedef struct {
    dt_recent_input inputs[DT_RECENT_INPUTS];
    size_t input_count; /* ever, as is the next: the lists are rings */
    dt_mishap mishaps[DT_RECENT_MISHAPS];
    size_t mishap_count;
} dt_plant_past;

typedef struct {
    dt_recent_input input; /* without a node: none */
    uint32_t matches;      /* commands in a row that it has come just before */
    bool was_steady;
    uint32_t commands; /* the drive's count, at the last of them */
} dt_suspect;

/* Of one drive's last change between run and stop. Starts as zeros. */
typedef struct {
    dt_suspect all[DT_SUSPECT_LIMIT];
    dt_moment command;
    uint32_t commands;
} dt_suspects;

void dt_plant_see_input(dt_plant_past *plant, const dt_event *event);
void dt_plant_see_mishap(dt_plant_past *plant, dt_mishap mishap);
void dt_plant_forget_mishaps(dt_plant_past *plant, const dt_node *node);
void dt_suspects_see_command(dt_suspects *suspects, const dt_plant_past *plant,
                             const dt_event *command);

/* The first that a stop command to this node may be the answer to; without a node if there is none.
 */
dt_mishap dt_plant_mishap_before(const dt_plant_past *plant, const dt_node *node,
                                 dt_moment command);
dt_suspect dt_suspects_best(const dt_suspects *suspects, dt_moment command);
/* False if the bit has turned out to be busy since. */
bool dt_suspect_stands(const dt_suspect *suspect, const dt_suspects *now);
void dt_suspect_link(dt_stop *stop, const dt_suspect *suspect);

#endif
