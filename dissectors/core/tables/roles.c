#include "core/tables/roles.h"

#include <glib.h>

const dt_name dt_state_names[] = {
    {DT_STATE_NOT_READY, "not_ready"}, {DT_STATE_READY, "ready"},     {DT_STATE_RUNNING, "running"},
    {DT_STATE_FAULTED, "faulted"},     {DT_STATE_OFFLINE, "offline"}, DT_END,
};

static const dt_name command_names[] = {
    {DT_COMMAND_RUN, "run"},
    {DT_COMMAND_RUN_FORWARD, "run forward"},
    {DT_COMMAND_RUN_REVERSE, "run reverse"},
    {DT_COMMAND_STOP, "stop"},
    {DT_COMMAND_QUICK_STOP, "quick stop"},
    {DT_COMMAND_COAST, "coast"},
    {DT_COMMAND_RESET, "fault reset"},
    {DT_COMMAND_CONFLICT, "forward and reverse"},
    {DT_COMMAND_IGNORED, "control word not valid"},
    {DT_COMMAND_JOG, "jog"},
    {DT_COMMAND_BRAKE, "DC brake"},
    {DT_COMMAND_TRIP, "forced trip"},
    {DT_COMMAND_YIELD, "no network control"},
    DT_END,
};

const char *dt_state_name(dt_state state)
{
    return dt_name_or(dt_state_names, state, "unknown");
}

const char *dt_command_name(dt_command command)
{
    return dt_name_or(command_names, command, "none");
}

const char *dt_blocker_level(const dt_field *blocker)
{
    return (blocker->when_set & (DT_IS_BLOCKED | DT_IS_INHIBITED)) != 0 ? "set" : "clear";
}

static inline void add_one(dt_roles *roles, const dt_field *field, uint32_t raw)
{
    uint32_t held = raw != 0 ? field->when_set : field->when_clear;
    roles->known |= field->when_set | field->when_clear;
    for (const dt_value_roles *each = field->by_value; each != NULL && each->roles != 0; each++) {
        roles->known |= each->roles;
        held |= each->value == raw ? each->roles : 0;
    }
    roles->held |= held;
    if ((held & (DT_IS_BLOCKED | DT_IS_INHIBITED)) != 0 && roles->blocker == NULL) {
        roles->blocker = field;
    }
}

uint32_t dt_field_roles(const dt_field *field, uint32_t raw)
{
    dt_roles roles = {0};
    add_one(&roles, field, raw);
    return roles.held;
}

G_GNUC_NO_INLINE
static dt_roles read_bits(const dt_field *field, uint32_t raw)
{
    dt_roles roles = {0};
    add_one(&roles, field, raw);
    for (const dt_field *bit = field->bits; bit != NULL && bit->name != NULL; bit++) {
        if (dt_field_has_own_roles(bit)) {
            add_one(&roles, bit, (raw & bit->mask) >> __builtin_ctz(bit->mask));
        }
    }
    return roles;
}

dt_roles dt_roles_of(const dt_field *field, uint32_t raw, dt_roles_memo *memo)
{
    if (memo == NULL || field->bits == NULL) {
        return read_bits(field, raw);
    }
    const uint32_t golden_ratio = 0x9E3779B1;
    const uint32_t slot = ((uint32_t)(uintptr_t)field + raw) * golden_ratio >> (32 - DT_MEMO_BITS);
    if (memo->words[slot].field != field || memo->words[slot].raw != raw) {
        memo->words[slot].field = field;
        memo->words[slot].raw = raw;
        memo->words[slot].roles = read_bits(field, raw);
    }
    return memo->words[slot].roles;
}

uint32_t dt_field_bits_where(const dt_field *field, bool (*holds)(const dt_field *field))
{
    const uint32_t own = field->mask != 0 ? field->mask : UINT32_MAX;
    uint32_t bits = holds(field) ? own : 0;
    for (const dt_field *bit = field->bits; bit != NULL && bit->name != NULL; bit++) {
        bits |= !holds(bit) ? 0 : field->mask != 0 ? own : bit->mask;
    }
    return bits;
}

void dt_roles_merge(dt_roles *roles, dt_roles news, uint32_t kinds)
{
    const uint32_t known = news.known & kinds;
    roles->known |= known;
    roles->held = (roles->held & ~known) | (news.held & known);
    if ((known & (DT_IS_BLOCKED | DT_IS_INHIBITED)) != 0) {
        roles->blocker = news.blocker;
    }
}

dt_state dt_roles_state(dt_roles roles)
{
    if ((roles.known & (DT_IS_FAULTED | DT_IS_RUNNING | DT_IS_READY)) == 0) {
        return DT_STATE_UNKNOWN;
    }
    if ((roles.held & DT_IS_FAULTED) != 0) {
        return DT_STATE_FAULTED;
    }
    if ((roles.held & DT_IS_RUNNING) != 0) {
        return DT_STATE_RUNNING;
    }
    return (roles.known & ~roles.held & DT_IS_READY) != 0 ? DT_STATE_NOT_READY : DT_STATE_READY;
}

dt_command dt_roles_command(dt_roles roles)
{
    static const struct {
        uint32_t needs;
        dt_command command;
    } by_rank[] = {
        {DT_DO_IGNORE, DT_COMMAND_IGNORED},
        {DT_DO_TRIP, DT_COMMAND_TRIP},
        {DT_DO_YIELD, DT_COMMAND_YIELD},
        {DT_DO_COAST, DT_COMMAND_COAST},
        {DT_DO_BRAKE, DT_COMMAND_BRAKE},
        {DT_DO_QUICK_STOP, DT_COMMAND_QUICK_STOP},
        {DT_DO_JOG, DT_COMMAND_JOG},
        {DT_DO_STOP, DT_COMMAND_STOP},
        {DT_DO_RUN_FORWARD | DT_DO_RUN_REVERSE, DT_COMMAND_CONFLICT},
        {DT_DO_RUN_FORWARD, DT_COMMAND_RUN_FORWARD},
        {DT_DO_RUN_REVERSE, DT_COMMAND_RUN_REVERSE},
        {DT_DO_RUN | DT_DO_REVERSE, DT_COMMAND_RUN_REVERSE},
    };
    for (size_t i = 0; i < DT_COUNT(by_rank); i++) {
        if ((roles.held & by_rank[i].needs) == by_rank[i].needs) {
            return by_rank[i].command;
        }
    }
    if ((roles.held & (DT_DO_RUN | DT_DO_START)) != 0) {
        return (roles.known & DT_DO_REVERSE) != 0 ? DT_COMMAND_RUN_FORWARD : DT_COMMAND_RUN;
    }
    const uint32_t runs = DT_DO_RUN | DT_DO_RUN_FORWARD | DT_DO_RUN_REVERSE;
    return (roles.known & runs) != 0 ? DT_COMMAND_STOP : DT_COMMAND_NONE;
}
