#include "plugin/remarks.h"

#include "plugin/fields.h"

enum {
    FINDING,
    FINDING_NODE,
    FINDING_FRAME,
    FINDING_SEVERITY,
    FINDING_MESSAGE,
    FINDING_ADVICE,
    CHANGE,
    CHANGE_NODE,
    FIELD_COUNT
};

static int own_protocol = -1;
static int ids[FIELD_COUNT];
static int layer_subtree = -1;
static int remark_subtree = -1;

#define FIELD(index, filter, name, type, display)                                                  \
    {                                                                                              \
        &ids[index],                                                                               \
        {                                                                                          \
            name, "drivetrace." filter, type, display, NULL, 0, NULL, HFILL                        \
        }                                                                                          \
    }

void dt_remarks_register(int protocol)
{
    static hf_register_info fields[FIELD_COUNT] = {
        FIELD(FINDING, "finding", "Finding", FT_STRING, BASE_NONE),
        FIELD(FINDING_NODE, "finding.node", "Node", FT_UINT8, BASE_DEC),
        FIELD(FINDING_FRAME, "finding.frame", "Found in frame", FT_FRAMENUM, BASE_NONE),
        FIELD(FINDING_SEVERITY, "finding.severity", "Severity", FT_STRING, BASE_NONE),
        FIELD(FINDING_MESSAGE, "finding.message", "Message", FT_STRING, BASE_NONE),
        FIELD(FINDING_ADVICE, "finding.advice", "What to check", FT_STRING, BASE_NONE),
        FIELD(CHANGE, "new_state", "New state", FT_STRING, BASE_NONE),
        FIELD(CHANGE_NODE, "new_state.node", "Node", FT_UINT8, BASE_DEC),
    };
    static int *const subtrees[] = {&layer_subtree, &remark_subtree};
    own_protocol = protocol;
    proto_register_field_array(protocol, fields, FIELD_COUNT);
    proto_register_subtree_array(subtrees, DT_COUNT(subtrees));
}

static proto_item *add_text(proto_tree *tree, tvbuff_t *tvb, int field, const char *text)
{
    proto_item *item = proto_tree_add_string(tree, ids[field], tvb, 0, 0, text);
    proto_item_set_generated(item);
    return item;
}

static void add_number(proto_tree *tree, tvbuff_t *tvb, int field, uint32_t number)
{
    proto_item_set_generated(proto_tree_add_uint(tree, ids[field], tvb, 0, 0, number));
}

/* Wireshark cuts an item's label at a fixed size, even within a character. */
static void add_expert(packet_info *pinfo, proto_item *item, const dt_remark *finding)
{
    char summary[ITEM_LABEL_LENGTH - sizeof "Expert Info (Warning/Protocol): "];
    dt_text text = DT_TEXT_OVER(summary);
    if (finding->frame != pinfo->num) {
        dt_text_printf(&text, "Frame %u: ", finding->frame);
    }
    if (finding->node >= 0) {
        dt_text_printf(&text, "Node %d: ", finding->node);
    }
    dt_text_add(&text, finding->detail);
    if (text.length + 1 + strlen(finding->rule->advice) < sizeof summary) {
        dt_text_printf(&text, " %s", finding->rule->advice);
    }
    expert_add_info_format(pinfo, item, &dt_ws_rule_of(finding->rule)->expert, "%s", summary);
}

static void show_finding(proto_tree *layer, dt_place place, const dt_remark *finding)
{
    const dt_rule *rule = finding->rule;
    proto_item *item = add_text(layer, place.tvb, FINDING, rule->name);
    proto_item_append_text(item, " (%s)", rule->title);
    add_expert(place.pinfo, item, finding);

    char message[DT_MESSAGE_SIZE];
    dt_text text = DT_TEXT_OVER(message);
    dt_finding_message(&(dt_event){.finding = {rule, finding->detail}}, &text);
    proto_tree *tree = proto_item_add_subtree(item, remark_subtree);
    if (finding->node >= 0) {
        add_number(tree, place.tvb, FINDING_NODE, (uint32_t)finding->node);
    }
    if (finding->frame != place.pinfo->num) {
        add_number(tree, place.tvb, FINDING_FRAME, finding->frame);
    }
    add_text(tree, place.tvb, FINDING_ADVICE, rule->advice);
    /* For filters and exports: the items above show all of these already. */
    const int protocol = dt_ws_rule_of(rule)->protocol->id;
    proto_item_set_hidden(add_text(tree, place.tvb, FINDING_MESSAGE, message));
    proto_item_set_hidden(
        add_text(tree, place.tvb, FINDING_SEVERITY, dt_severity_name(rule->severity)));
    proto_item_set_hidden(proto_tree_add_item(tree, protocol, place.tvb, 0, 0, ENC_NA));
}

static void show_change(proto_tree *layer, dt_place place, const dt_remark *change)
{
    proto_item *item = add_text(layer, place.tvb, CHANGE, dt_state_name(change->to));
    if (change->from != DT_STATE_UNKNOWN) {
        proto_item_append_text(item, " (was %s)", dt_state_name(change->from));
    }
    add_number(proto_item_add_subtree(item, remark_subtree), place.tvb, CHANGE_NODE,
               (uint32_t)change->node);
}

void dt_remarks_show(proto_tree *root, dt_place place, dt_entries entries)
{
    proto_item *item = proto_tree_add_item(root, own_protocol, place.tvb, 0, 0, ENC_NA);
    proto_tree *layer = proto_item_add_subtree(item, layer_subtree);
    for (const dt_entry *entry = entries.first; entry < entries.first + entries.count; entry++) {
        if (dt_entry_has_remark(entry)) {
            (entry->remark->rule != NULL ? show_finding : show_change)(layer, place, entry->remark);
        }
    }
}
