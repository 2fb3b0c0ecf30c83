#include "plugin/statistics.h"

#include <epan/tap.h>

#define TAP_NAME "drivetrace"
#define MODELS "Telegrams by drive and model"
#define STATES "Telegrams by drive and state"
#define CHANGES "Changes of state"
#define FINDINGS "Findings"

enum { ROOT = 0, NAME_SIZE = 160 };

static int tap = -1;

static int count(stats_tree *tree, int parent, const char *name)
{
    return tick_stat_node(tree, name, parent, true);
}

/* Not by its model, which the bus may show only later: one drive would get two rows. */
static int count_node(stats_tree *tree, int parent, const dt_bus *bus, int address)
{
    char name[NAME_SIZE];
    dt_text text = DT_TEXT_OVER(name);
    dt_text_printf(&text, "%s node %d", bus->name, address);
    const dt_node *node = bus->nodes[address];
    if (node != NULL && node->setting != NULL && node->setting->name != NULL) {
        dt_text_printf(&text, " (%s)", node->setting->name);
    }
    return count(tree, parent, name);
}

static void count_telegram(stats_tree *tree, const dt_shape *shape)
{
    if (shape->node < 0 || (shape->view.device == NULL && shape->view.state == DT_STATE_UNKNOWN)) {
        return;
    }
    if (shape->view.device != NULL) {
        char model[NAME_SIZE];
        dt_text text = DT_TEXT_OVER(model);
        dt_text_printf(&text, "%s%s", shape->view.device->model,
                       shape->view.origin == DT_ORIGIN_ASSUMED    ? " (assumed)"
                       : shape->view.origin == DT_ORIGIN_INFERRED ? " (inferred)"
                                                                  : "");
        count(tree, count_node(tree, count(tree, ROOT, MODELS), shape->bus, shape->node), model);
    }
    const int drive = count_node(tree, count(tree, ROOT, STATES), shape->bus, shape->node);
    const dt_state state = shape->view.state;
    count(tree, drive, state != DT_STATE_UNKNOWN ? dt_state_name(state) : "no state yet");
}

static void count_remark(stats_tree *tree, const dt_remark *remark)
{
    if (remark->rule == NULL) {
        const int drive = count_node(tree, count(tree, ROOT, CHANGES), remark->bus, remark->node);
        char name[NAME_SIZE];
        dt_text text = DT_TEXT_OVER(name);
        dt_text_printf(&text, "to %s", dt_state_name(remark->to));
        count(tree, drive, name);
        return;
    }
    const int severity =
        count(tree, count(tree, ROOT, FINDINGS), dt_severity_name(remark->rule->severity));
    const int rule = count(tree, severity, remark->rule->name);
    if (remark->node >= 0) {
        count_node(tree, rule, remark->bus, remark->node);
    }
}

static tap_packet_status on_packet(stats_tree *tree, packet_info *pinfo G_GNUC_UNUSED,
                                   epan_dissect_t *dissection G_GNUC_UNUSED, const void *data,
                                   tap_flags_t flags G_GNUC_UNUSED)
{
    wmem_array_t *entries = (wmem_array_t *)data;
    for (unsigned i = 0; i < wmem_array_get_count(entries); i++) {
        const dt_entry *entry = wmem_array_index(entries, i);
        if (entry->kind == DT_ENTRY_TELEGRAM) {
            count_telegram(tree, entry->shape);
        } else if (dt_entry_has_remark(entry)) {
            count_remark(tree, entry->remark);
        }
    }
    return TAP_PACKET_REDRAW;
}

static void on_start(stats_tree *tree)
{
    stats_tree_create_node(tree, MODELS, ROOT, STAT_DT_INT, true);
    stats_tree_create_node(tree, STATES, ROOT, STAT_DT_INT, true);
    stats_tree_create_node(tree, CHANGES, ROOT, STAT_DT_INT, true);
    stats_tree_create_node(tree, FINDINGS, ROOT, STAT_DT_INT, true);
}

void dt_statistics_register(void)
{
    tap = register_tap(TAP_NAME);
    stats_tree_register_plugin(TAP_NAME, TAP_NAME, "Drives (drivetrace)", 0, on_packet, on_start,
                               NULL);
}

void dt_statistics_offer(packet_info *pinfo, dt_entries entries)
{
    if (have_tap_listener(tap)) {
        /* Taps run when the frame is done, and a further record in it may move the history. */
        wmem_array_t *copy = wmem_array_new(pinfo->pool, sizeof(dt_entry));
        wmem_array_append(copy, entries.first, (unsigned)entries.count);
        tap_queue_packet(tap, pinfo, copy);
    }
}
