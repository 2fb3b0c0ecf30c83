/* A node's options: the user's, then its lesson's. */
#include "core/bus/bus.h"

static const char *users_option(const dt_node *node, const char *key)
{
    return node->setting != NULL ? g_hash_table_lookup(node->setting->options, key) : NULL;
}

const char *dt_node_option(const dt_node *node, const char *key)
{
    const char *value = users_option(node, key);
    return value == NULL && node->lesson != NULL ? g_hash_table_lookup(node->lesson->options, key)
                                                 : value;
}

bool dt_node_option_number(const dt_node *node, const char *key, uint32_t *number)
{
    const char *value = dt_node_option(node, key);
    return value != NULL && dt_parse_unsigned(value, UINT32_MAX, number);
}

dt_origin dt_node_option_origin(const dt_node *node, const char *key)
{
    if (users_option(node, key) != NULL) {
        return DT_ORIGIN_SETTING;
    }
    return dt_node_option(node, key) != NULL ? node->lesson->layout_origin : DT_ORIGIN_UNKNOWN;
}

void dt_node_show(dt_node *node, const char *key, const char *value)
{
    if (node->first_shown == NULL) {
        node->first_shown = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
        node->last_shown = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    }
    if (!g_hash_table_contains(node->first_shown, key)) {
        g_hash_table_insert(node->first_shown, g_strdup(key), g_strdup(value));
    }
    g_hash_table_insert(node->last_shown, g_strdup(key), g_strdup(value));
    if (node->lesson != NULL) {
        g_hash_table_remove(node->lesson->options, key);
    }
}

void dt_node_show_number(dt_node *node, const char *key, uint32_t number)
{
    dt_node_show(node, key, dt_number(number).chars);
}

static void explain_lesson(dt_node *node)
{
    const dt_lesson *lesson = node->lesson;
    g_autoptr(GString) setting = g_string_new(NULL);
    dt_lesson_add_text(setting, lesson);
    if (setting->len == 0) {
        return;
    }
    const bool inferred =
        lesson->origin == DT_ORIGIN_INFERRED || lesson->layout_origin == DT_ORIGIN_INFERRED;
    dt_node_explain(node, "survey", inferred ? DT_ORIGIN_INFERRED : DT_ORIGIN_BUS,
                    "%s, as %s; --device %d=%s overrides it", setting->str, lesson->evidence,
                    node->address, node->origin >= DT_ORIGIN_BUS ? "MODEL,key=value" : "MODEL");
}

static bool fits_node(const dt_lesson *lesson, const dt_node *node)
{
    const dt_device *set = node->setting != NULL ? node->setting->device : NULL;
    return lesson->device == NULL || (dt_bus_type_serves(node->bus->type, lesson->device) &&
                                      (set == NULL || set == lesson->device));
}

void dt_node_apply_setting(dt_node *node)
{
    const dt_lesson *lesson = node->bus->lessons->nodes[node->address];
    if (lesson != NULL && !node->bus->settings->no_inference && fits_node(lesson, node)) {
        node->lesson = dt_lesson_copy(lesson);
    }
    if (node->setting != NULL) {
        node->sheet = node->setting->sheet;
    }
    if (node->setting != NULL && node->setting->device != NULL) {
        dt_node_set_device(node, node->setting->device, DT_ORIGIN_SETTING);
    } else if (node->lesson != NULL && node->lesson->device != NULL) {
        dt_node_set_device(node, node->lesson->device, node->lesson->origin);
    }
    if (node->lesson != NULL) {
        explain_lesson(node);
    }
}

bool dt_rule_rests_on_model(const dt_rule *rule, const dt_bus *bus)
{
    if (rule >= &dt_core_rules[DT_RULE_MASTER_SILENT] &&
        rule < &dt_core_rules[DT_CORE_RULE_COUNT]) {
        return false;
    }
    return !g_str_has_prefix(rule->name, bus->type->protocol->filter);
}

bool dt_finding_is_disowned(const dt_bus *bus, int address, const dt_rule *rule, uint32_t frame)
{
    return bus != NULL && address >= 0 && dt_node_disowns(bus->nodes[address], frame) &&
           dt_rule_rests_on_model(rule, bus);
}

static void forget_guesses(dt_node *node)
{
    size_t kept = 0;
    for (size_t i = 0; i < node->fact_count; i++) {
        if (node->facts[i].origin != DT_ORIGIN_ASSUMED &&
            node->facts[i].origin != DT_ORIGIN_INFERRED) {
            node->facts[kept++] = node->facts[i];
        }
    }
    node->fact_count = kept;
}

/* What was read by a lesson that is taken back says nothing of the node, not even a stop. */
static void take_back(dt_node *node, const char *reason)
{
    node->taken_back_in = node->bus->record.frame;
    dt_node_emit(node, &(dt_event){.kind = DT_EVENT_TAKEN_BACK});
    dt_node_explain(node, "survey", DT_ORIGIN_UNKNOWN, "taken back in frame %u, as %s",
                    node->taken_back_in, reason);
    dt_report(node->bus, &dt_core_rules[DT_RULE_TAKEN_BACK], node->address,
              "From frame %u to this one it was taken for a drive. That is taken back, as %s.",
              node->claimed_in, reason);
}

void dt_node_teach(dt_node *node, dt_lesson *lesson, bool was_exchanged)
{
    const bool withdraws = node->origin == DT_ORIGIN_INFERRED && lesson->device == NULL;
    g_autoptr(dt_lesson) old = g_steal_pointer(&node->lesson);
    lesson->name = old != NULL ? g_steal_pointer(&old->name) : NULL;
    if (node->device == NULL || node->origin == DT_ORIGIN_INFERRED) {
        node->origin = DT_ORIGIN_UNKNOWN;
        dt_node_set_device(node, lesson->device,
                           lesson->device != NULL ? lesson->origin : DT_ORIGIN_UNKNOWN);
    }
    if (withdraws && !was_exchanged) {
        forget_guesses(node);
    }
    node->lesson = lesson;
    node->bus->type->survey->lay_out_anew(node);
    explain_lesson(node);
    if (withdraws) {
        node->drive =
            (dt_drive){.start_timeout = node->drive.start_timeout, .idle = node->drive.idle};
    }
    if (withdraws && was_exchanged) {
        dt_node_explain(node, "survey", DT_ORIGIN_UNKNOWN, "not read from frame %u, as %s",
                        node->bus->record.frame, lesson->evidence);
    } else if (withdraws) {
        take_back(node, lesson->evidence);
    } else if (node->origin == DT_ORIGIN_INFERRED && node->claimed_in == 0) {
        node->claimed_in = node->bus->record.frame;
    }
}
