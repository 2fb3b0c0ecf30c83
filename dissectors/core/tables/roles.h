/* From the roles of status and control bits to a drive's state and the command in force. */
#ifndef DT_CORE_ROLES_H
#define DT_CORE_ROLES_H

#include "core/tables/field.h"

typedef enum {
    DT_STATE_UNKNOWN,
    DT_STATE_NOT_READY,
    DT_STATE_READY,
    DT_STATE_RUNNING,
    DT_STATE_FAULTED,
    DT_STATE_OFFLINE,
    DT_STATE_COUNT
} dt_state;

typedef enum {
    DT_COMMAND_NONE,
    DT_COMMAND_RUN,
    DT_COMMAND_RUN_FORWARD,
    DT_COMMAND_RUN_REVERSE,
    DT_COMMAND_STOP,
    DT_COMMAND_QUICK_STOP,
    DT_COMMAND_COAST,
    DT_COMMAND_RESET,
    DT_COMMAND_CONFLICT, /* forward and reverse together */
    DT_COMMAND_IGNORED,  /* the control word is marked as not valid */
    DT_COMMAND_JOG,
    DT_COMMAND_BRAKE,
    DT_COMMAND_TRIP,
    DT_COMMAND_YIELD,
} dt_command;

/* What some words say. A role outside `known` is not denied, only not spoken of. */
typedef struct {
    uint32_t known;
    uint32_t held;
    const dt_field *blocker; /* the first bit that holds DT_IS_BLOCKED or DT_IS_INHIBITED */
} dt_roles;

enum { DT_MEMO_BITS = 3 };

/* Starts as zeros. A drive's words mostly take the same few values again. */
typedef struct {
    struct {
        const dt_field *field;
        uint32_t raw;
        dt_roles roles;
    } words[1 << DT_MEMO_BITS];
} dt_roles_memo;

extern const dt_name dt_state_names[];
const char *dt_state_name(dt_state state);
const char *dt_command_name(dt_command command);

static inline bool dt_command_runs(dt_command command)
{
    return (command >= DT_COMMAND_RUN && command <= DT_COMMAND_RUN_REVERSE) ||
           command == DT_COMMAND_JOG;
}

static inline bool dt_command_stops(dt_command command)
{
    return (command >= DT_COMMAND_STOP && command <= DT_COMMAND_COAST) ||
           command == DT_COMMAND_BRAKE;
}

/* Leaving its bits aside. */
static inline bool dt_field_has_own_roles(const dt_field *field)
{
    return field->by_value != NULL || (field->when_set | field->when_clear) != 0;
}

static inline bool dt_field_is_flag(const dt_field *field)
{
    return field->type == DT_BOOL || field->by_value != NULL;
}

static inline bool dt_field_has_roles(const dt_field *field)
{
    return field->bits != NULL || dt_field_has_own_roles(field);
}

/* The bits of its word that belong to the field itself, or to one of its bits, if that passes. */
uint32_t dt_field_bits_where(const dt_field *field, bool (*holds)(const dt_field *field));

/* The roles that hold at this value of the field, leaving its bits aside. */
uint32_t dt_field_roles(const dt_field *field, uint32_t raw);

/* "set" or "clear": the level at which this bit keeps the drive from starting. */
const char *dt_blocker_level(const dt_field *blocker);
/* What this value of the field, and each of its bits, says. The memo may be NULL. */
dt_roles dt_roles_of(const dt_field *field, uint32_t raw, dt_roles_memo *memo);
/* Takes over what `news` says of the roles in `kinds`. */
void dt_roles_merge(dt_roles *roles, dt_roles news, uint32_t kinds);
/* A drive without a ready bit counts as ready when it neither runs nor is faulted. */
dt_state dt_roles_state(dt_roles roles);
/* DT_COMMAND_NONE where the last command holds, as it does after a momentary start or stop. */
dt_command dt_roles_command(dt_roles roles);

#endif
