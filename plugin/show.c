#include "plugin/show.h"

#include "core/bus/describe.h"
#include "plugin/fields.h"
#include "plugin/remarks.h"
#include "plugin/statistics.h"
#include "plugin/tree.h"

static const dt_bus *bus_of(const dt_entry *entry)
{
    if (entry->kind == DT_ENTRY_TELEGRAM) {
        return entry->shape->bus;
    }
    return entry->kind == DT_ENTRY_REMARK ? entry->remark->bus : entry->bus;
}

static void set_party(address *column, dt_bytes name)
{
    set_address(column, AT_STRINGZ, (int)name.length, name.data);
}

/* A network frame keeps its addresses, which conversations and Follow Stream depend on. */
static void name_parties(packet_info *pinfo, const dt_shape *shape, dt_text *info)
{
    if (info->length > 0) {
        dt_text_add(info, " | ");
    }
    if (info->length == 0 && pinfo->net_src.type == AT_NONE) {
        set_party(&pinfo->src, shape->source_name);
        set_party(&pinfo->dst, shape->target_name);
    } else if (shape->source != DT_NO_NODE || shape->target != DT_NO_NODE) {
        dt_text_printf(info, "%s → %s: ", (const char *)shape->source_name.data,
                       (const char *)shape->target_name.data);
    }
}

static void show_telegram(proto_tree *tree, dt_place place, const dt_entry *entry, dt_text *info)
{
    dt_text own_part;
    dt_text *summary = NULL;
    if (info != NULL) {
        name_parties(place.pinfo, entry->shape, info);
        const dt_node_view *view = &entry->shape->view;
        if (view->device != NULL && dt_node_disowns(view->node, place.pinfo->num)) {
            dt_text_add(info, "[Taken for a drive by mistake] ");
        }
        own_part = dt_text_over(info->chars + info->length,
                                MIN(info->capacity - info->length, (size_t)DT_SUMMARY_SIZE));
        summary = &own_part;
    }
    if (tree != NULL) {
        dt_tree_add_telegram(tree, place, entry, summary);
    } else {
        const dt_telegram telegram = dt_history_telegram(entry, dt_tvb_bytes(place.tvb));
        dt_describe(entry->shape->bus->type, &telegram, 0, &(dt_sink){.summary = summary});
    }
    if (info != NULL) {
        info->length += own_part.length;
    }
}

static void show_mark(proto_tree *tree, dt_place place, const dt_entry *entry, dt_text *info)
{
    const char *text =
        entry->kind == DT_ENTRY_PART ? "Part of a telegram" : "Loop-back copy of an earlier frame";
    const int protocol = dt_ws_protocol_of(entry->bus->type->protocol)->id;
    proto_item *item = proto_tree_add_item(tree, protocol, place.tvb, 0,
                                           (int)tvb_captured_length(place.tvb), ENC_NA);
    proto_item_append_text(item, " [%s]", text);
    dt_text_printf(info, "[%s]", text);
}

/* Either of `tree` and `info` may be NULL. A mark counts only where there is no telegram. */
static void show_content(proto_tree *tree, dt_place place, dt_entries entries, dt_text *info)
{
    const dt_entry *mark = NULL;
    bool has_telegram = false;
    for (const dt_entry *entry = entries.first; entry < entries.first + entries.count; entry++) {
        if (entry->kind == DT_ENTRY_TELEGRAM) {
            show_telegram(tree, place, entry, info);
            has_telegram = true;
        } else if (entry->kind != DT_ENTRY_REMARK) {
            mark = entry;
        }
    }
    if (!has_telegram && mark != NULL) {
        show_mark(tree, place, mark, info);
    }
}

static void show_with_columns(proto_tree *tree, dt_place place, dt_entries entries)
{
    char buffer[COL_MAX_INFO_LEN];
    dt_text info = DT_TEXT_OVER(buffer);
    /* Findings first: the end of a long summary is seldom on the screen. */
    for (const dt_entry *entry = entries.first; entry < entries.first + entries.count; entry++) {
        if (dt_entry_has_remark(entry) && entry->remark->rule != NULL) {
            dt_text_printf(&info, "[%s] ", entry->remark->rule->title);
        }
    }
    dt_text content = dt_text_over(buffer + info.length, sizeof buffer - info.length);
    show_content(tree, place, entries, &content);
    col_set_str(place.pinfo->cinfo, COL_PROTOCOL,
                bus_of(entries.first)->type->protocol->short_name);
    /* The pool outlasts the frame's columns, and col_add_str would copy byte by byte. */
    col_set_str(place.pinfo->cinfo, COL_INFO,
                wmem_memdup(place.pinfo->pool, buffer, info.length + content.length + 1));
}

bool dt_show_record(proto_tree *tree, dt_place place)
{
    const dt_entries entries = dt_history_of(place);
    if (entries.count == 0) {
        return false;
    }
    const dt_protocol *protocol = bus_of(entries.first)->type->protocol;
    const dt_ws_protocol *registered = dt_ws_protocol_of(protocol);
    if (!proto_is_protocol_enabled(registered->handle)) {
        return false;
    }
    bool has_remark = false;
    bool ours = false;
    for (const dt_entry *entry = entries.first; entry < entries.first + entries.count; entry++) {
        has_remark = has_remark || dt_entry_has_remark(entry);
        ours = ours || entry->kind != DT_ENTRY_REMARK;
    }
    const char *caller = place.pinfo->current_proto;
    place.pinfo->current_proto = protocol->short_name;

    proto_tree *field_tree = dt_fields_wanted(tree) ? tree : NULL;
    if (ours && field_tree == NULL) {
        /* Wireshark leaves a dissector that adds no item out of frame.protocols. */
        proto_tree_add_item(tree, registered->id, place.tvb, 0, 0, ENC_NA);
    }
    if (ours && col_get_writable(place.pinfo->cinfo, COL_INFO)) {
        show_with_columns(field_tree, place, entries);
    } else if (field_tree != NULL) {
        show_content(field_tree, place, entries, NULL);
    }
    if (has_remark) {
        dt_remarks_show(tree, place, entries);
    }
    dt_statistics_offer(place.pinfo, entries);
    place.pinfo->current_proto = caller;
    return ours;
}
