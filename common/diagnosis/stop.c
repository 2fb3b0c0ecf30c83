#include "common/diagnosis/stop.h"

const char *dt_cause_name(dt_cause cause)
{
    static const char *const names[] = {"commanded",   "fault",         "communication_lost",
                                        "master_idle", "local_control", "not_visible",
                                        "terminal",    "protection"};
    return names[cause];
}

dt_severity dt_cause_gravity(dt_cause cause)
{
    if (cause == DT_CAUSE_COMMANDED) {
        return DT_NOTE;
    }
    return cause == DT_CAUSE_FAULT || cause == DT_CAUSE_COMMUNICATION_LOST ? DT_ERROR : DT_WARNING;
}

static void each_text(dt_stop *stop, void (*take)(char *text))
{
    for (size_t i = 0; i < stop->observed_count; i++) {
        take(stop->observed[i].text);
    }
    for (size_t i = 0; i < stop->chain_length; i++) {
        take(stop->chain[i].text);
    }
}

static void hold_text(char *text)
{
    (void)g_ref_string_acquire(text);
}

void dt_stop_hold(dt_stop *copy)
{
    each_text(copy, hold_text);
}

void dt_stop_clear(dt_stop *stop)
{
    each_text(stop, g_ref_string_release);
}

G_GNUC_PRINTF(1, 0)
static GRefString *new_text(const char *format, va_list arguments)
{
    char buffer[DT_OBSERVATION_SIZE];
    dt_text text = DT_TEXT_OVER(buffer);
    dt_text_vprintf(&text, format, arguments);
    return g_ref_string_new(buffer);
}

void dt_stop_observe(dt_stop *stop, uint32_t frame, const char *format, ...)
{
    if (stop->observed_count == DT_OBSERVATION_LIMIT) {
        return;
    }
    size_t index = stop->observed_count++;
    for (; index > 0 && stop->observed[index - 1].frame > frame; index--) {
        stop->observed[index] = stop->observed[index - 1];
    }
    stop->observed[index].frame = frame;
    va_list arguments;
    va_start(arguments, format);
    stop->observed[index].text = new_text(format, arguments);
    va_end(arguments);
}

void dt_stop_link(dt_stop *stop, dt_moment at, const dt_node *node, const char *format, ...)
{
    if (stop->chain_length == DT_CHAIN_LIMIT) {
        g_ref_string_release(stop->chain[1].text);
        memmove(&stop->chain[1], &stop->chain[2], (DT_CHAIN_LIMIT - 2) * sizeof(dt_chain_link));
        stop->chain_length--;
    }
    size_t index = stop->chain_length++;
    for (; index > 0 && stop->chain[index - 1].at.frame > at.frame; index--) {
        stop->chain[index] = stop->chain[index - 1];
    }
    stop->chain[index].at = at;
    stop->chain[index].node = node != stop->node ? node : NULL;
    va_list arguments;
    va_start(arguments, format);
    stop->chain[index].text = new_text(format, arguments);
    va_end(arguments);
}

void dt_stop_cite(dt_stop *stop, dt_citation citation)
{
    if (stop->cited_count < DT_CITED_LIMIT) {
        stop->cited[stop->cited_count++] = citation;
    }
}

void dt_stop_point(dt_stop *stop, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *sentence = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    dt_text text = {stop->pointer, strlen(stop->pointer), sizeof stop->pointer};
    dt_text_sentence(&text, "%s", sentence);
}

dt_word dt_stop_lead(const dt_stop *stop, dt_moment earlier)
{
    dt_word word = {{0}};
    dt_text text = DT_TEXT_OVER(word.chars);
    const dt_time lead = stop->at.time - earlier.time;
    if (lead > 0 && dt_bus_resolves(stop->node->bus, lead)) {
        dt_text_printf(&text, ", %s before", dt_duration_text(lead).chars);
    }
    return word;
}
