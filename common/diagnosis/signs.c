#include "common/diagnosis/signs.h"

enum { OBSERVED_FLAGS = 5, BUSY_CHANGES = 8 };

#define SIGNS (DT_IS_INPUT_OFF | DT_IS_PROTECTING | DT_IS_LIMITING | DT_IS_OFF_VOLTAGE)
/* The stop's own line tells of these. */
#define STATES                                                                                     \
    (DT_IS_READY | DT_IS_RUNNING | DT_IS_FAULTED | DT_IS_WARNING | DT_IS_LOCAL | DT_IS_AT_SETPOINT)

void dt_flags_see(dt_flags *flags, const dt_event *event)
{
    size_t index = 0;
    while (index < flags->count && flags->all[index].field != event->bit.field) {
        index++;
    }
    const bool is_known = index < flags->count;
    if (index == DT_KEPT_FLAGS || (is_known && flags->all[index].value == event->bit.value)) {
        return;
    }
    flags->all[index] = (dt_flag){event->bit.field, event->bit.value, event->at,
                                  is_known ? flags->all[index].changes + 1 : 0, event->bit.cyclic};
    flags->count += !is_known;
}

static bool came_with(const dt_flag *flag, const dt_stop *stop, dt_moment running_since)
{
    const dt_time lead = stop->at.time - flag->at.time;
    /* A lock-out against restarts comes with each start, and stops nothing. */
    const bool came_with_start =
        flag->at.time - running_since.time < DT_SECOND && lead > DT_REACTION;
    const bool is_slow = !flag->cyclic || (dt_flag_roles(flag) & DT_IS_PROTECTING) == 0;
    return flag->at.frame > running_since.frame &&
           (flag->changes > 0 || flag->at.frame >= stop->at.frame) &&
           (!came_with_start || (dt_flag_roles(flag) & DT_IS_PROTECTING) == 0) &&
           (lead <= (is_slow ? DT_LONG_RAMP : DT_REACTION) ||
            (dt_flag_roles(flag) & (DT_IS_LIMITING | DT_IS_OFF_VOLTAGE)) != 0);
}

const dt_flag *dt_flags_find(const dt_flags *flags, uint32_t roles, const dt_stop *stop,
                             dt_moment running_since)
{
    const dt_flag *first = NULL;
    for (const dt_flag *flag = flags->all; flag < flags->all + flags->count; flag++) {
        if ((dt_flag_roles(flag) & roles) != 0 && came_with(flag, stop, running_since) &&
            (first == NULL || flag->at.frame < first->at.frame)) {
            first = flag;
        }
    }
    return first;
}

static dt_word level_text(const dt_flag *flag)
{
    dt_word word = dt_number(flag->value);
    if (flag->field->type == DT_BOOL) {
        g_strlcpy(word.chars, flag->value != 0 ? "set" : "clear", sizeof word.chars);
    }
    return word;
}

dt_phrase dt_flag_text(const dt_flag *flag)
{
    const char *meaning = dt_name_find(flag->field->names, flag->value);
    dt_phrase phrase = {{0}};
    dt_text text = DT_TEXT_OVER(phrase.chars);
    dt_text_printf(&text, meaning != NULL ? "\"%s\" is \"%s\"" : "\"%s\" is %s", flag->field->name,
                   meaning != NULL ? meaning : level_text(flag).chars);
    return phrase;
}

void dt_flag_link(dt_stop *stop, const dt_flag *flag)
{
    if (flag->field->type == DT_BOOL && flag->field->names == NULL && flag->changes > 0) {
        dt_stop_link(stop, flag->at, NULL, "%s %s its bit \"%s\"", dt_stop_subject(stop).chars,
                     flag->value != 0 ? "set" : "cleared", flag->field->name);
    } else {
        dt_stop_link(stop, flag->at, NULL, "%s reported that %s", dt_stop_subject(stop).chars,
                     dt_flag_text(flag).chars);
    }
    dt_stop_cite(stop, (dt_citation){stop->node, flag->field, 0});
}

static bool is_evidence(const dt_flag *flag, const dt_stop *stop, dt_moment running_since)
{
    const dt_roles roles = dt_roles_of(flag->field, flag->value, NULL);
    if ((roles.held & SIGNS) != 0) {
        return came_with(flag, stop, running_since);
    }
    /* In a commanded stop, what changes after the command follows from it. */
    const bool is_sequel =
        stop->cause == DT_CAUSE_COMMANDED && flag->at.frame > stop->trigger.frame;
    return (roles.known & (STATES | DT_COMMAND_ROLES)) == 0 && flag->changes > 0 &&
           flag->changes < BUSY_CHANGES && !is_sequel && flag->at.frame > running_since.frame &&
           stop->trigger.time - flag->at.time <= DT_REACTION;
}

void dt_flags_observe(dt_stop *stop, const dt_flags *flags, dt_moment running_since)
{
    size_t told = 0;
    for (const dt_flag *flag = flags->all; flag < flags->all + flags->count; flag++) {
        if (is_evidence(flag, stop, running_since) &&
            ((dt_flag_roles(flag) & SIGNS) != 0 || told++ < OBSERVED_FLAGS)) {
            dt_stop_observe(stop, flag->at.frame, "status bit %s%s", dt_flag_text(flag).chars,
                            dt_stop_lead(stop, flag->at).chars);
        }
    }
}
