#include "plugin/stop_tree.h"

#include "core/drive/stop_fields.h"
#include "plugin/fields.h"
#include "plugin/stops.h"

#include <epan/tap.h>

#define TAP_NAME "drivetrace_stops"

static int tap = -1;
static int subtree = -1;

static int id_of(dt_stop_field field)
{
    return dt_ws_field_of(&dt_stop_fields[field])->id;
}

static proto_item *generated(proto_item *item)
{
    proto_item_set_generated(item);
    return item;
}

static void add_text(proto_tree *tree, tvbuff_t *tvb, dt_stop_field field, const char *text)
{
    if (text[0] != '\0') {
        generated(proto_tree_add_string(tree, id_of(field), tvb, 0, 0, text));
    }
}

/* A label has room for some 200 characters, so a statement goes in sentence by sentence. */
static void add_sentences(proto_tree *tree, tvbuff_t *tvb, dt_stop_field field, const char *text)
{
    while (*text != '\0') {
        const char *end = strstr(text, ". ");
        g_autofree char *sentence =
            end != NULL ? g_strndup(text, (gsize)(end + 1 - text)) : g_strdup(text);
        add_text(tree, tvb, field, sentence);
        text = end != NULL ? end + 2 : "";
    }
}

static void add_lines(proto_tree *tree, tvbuff_t *tvb, dt_stop_field link, dt_stop_field text,
                      const GArray *lines)
{
    for (guint i = 0; i < lines->len; i++) {
        const dt_kept_line *line = &g_array_index(lines, dt_kept_line, i);
        proto_item_append_text(
            generated(proto_tree_add_uint(tree, id_of(link), tvb, 0, 0, line->frame)), ", %s",
            line->text);
        proto_item_set_hidden(proto_tree_add_string(tree, id_of(text), tvb, 0, 0, line->text));
    }
}

static void show_stop(proto_tree *layer, dt_place place, const dt_kept_stop *stop)
{
    const dt_kept_line *began = &g_array_index(stop->chain, dt_kept_line, 0);
    tvbuff_t *tvb = place.tvb;
    proto_item *item =
        generated(proto_tree_add_string(layer, id_of(DT_STOP_FIELD), tvb, 0, 0, stop->inference));
    proto_tree *tree = proto_item_add_subtree(item, subtree);
    generated(
        proto_tree_add_uint(tree, id_of(DT_STOP_NODE), tvb, 0, 0, (uint32_t)stop->node->address));
    generated(proto_tree_add_uint(tree, id_of(DT_STOP_FRAME), tvb, 0, 0, stop->frame));
    add_text(tree, tvb, DT_STOP_CAUSE, dt_cause_name(stop->cause));
    add_text(tree, tvb, DT_STOP_BEGAN, began->text);
    generated(proto_tree_add_uint(tree, id_of(DT_STOP_BEGAN_FRAME), tvb, 0, 0, began->frame));
    if (stop->began_node >= 0) {
        generated(proto_tree_add_uint(tree, id_of(DT_STOP_BEGAN_NODE), tvb, 0, 0,
                                      (uint32_t)stop->began_node));
    }
    add_lines(tree, tvb, DT_STOP_CHAIN_FRAME, DT_STOP_CHAIN, stop->chain);
    add_sentences(tree, tvb, DT_STOP_POINTS_AT, stop->pointer);
    add_sentences(tree, tvb, DT_STOP_COMMON_CAUSE, stop->common);
    add_text(tree, tvb, DT_STOP_STANDING, stop->standing);
    add_lines(tree, tvb, DT_STOP_OBSERVED_FRAME, DT_STOP_OBSERVED, stop->observed);
}

void dt_stop_tree_show(proto_tree *root, dt_place place)
{
    for (const dt_kept_stop *stop = dt_stops_of(place.pinfo); stop != NULL;
         stop = dt_stops_next(stop, place.pinfo)) {
        if (dt_node_disowns(stop->node, stop->frame)) {
            continue;
        }
        proto_item *item =
            proto_tree_add_item(root, dt_ws_field_of(&dt_stop_fields[DT_STOP_FIELD])->protocol->id,
                                place.tvb, 0, 0, ENC_NA);
        proto_item_append_text(item, ": node %d stops", stop->node->address);
        show_stop(proto_item_add_subtree(item, subtree), place, stop);
        col_prepend_fstr(place.pinfo->cinfo, COL_INFO, "[Node %d stops: %s] ", stop->node->address,
                         dt_cause_name(stop->cause));
        if (have_tap_listener(tap)) {
            tap_queue_packet(tap, place.pinfo, stop);
        }
    }
}

static tap_packet_status on_stop(stats_tree *tree, packet_info *pinfo,
                                 epan_dissect_t *dissection G_GNUC_UNUSED, const void *data,
                                 tap_flags_t flags G_GNUC_UNUSED)
{
    const dt_kept_stop *stop = data;
    const int by_cause = tick_stat_node(tree, dt_cause_name(stop->cause), 0, true);
    const char *name =
        wmem_strdup_printf(pinfo->pool, "frame %u, %s node %d: %s", stop->frame,
                           stop->node->bus->name, stop->node->address, stop->inference);
    const int row = tick_stat_node(tree, name, by_cause, true);
    const dt_kept_line *began = &g_array_index(stop->chain, dt_kept_line, 0);
    tick_stat_node(
        tree, wmem_strdup_printf(pinfo->pool, "began in frame %u: %s", began->frame, began->text),
        row, false);
    return TAP_PACKET_REDRAW;
}

void dt_stop_tree_register(void)
{
    proto_register_subtree_array((int *const[]){&subtree}, 1);
    tap = register_tap(TAP_NAME);
    stats_tree_register_plugin(TAP_NAME, TAP_NAME, "Stops of drives (drivetrace)", 0, on_stop, NULL,
                               NULL);
}
