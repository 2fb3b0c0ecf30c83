#include "core/bus/node.h"

#include "core/bus/bus.h"

#include <string.h>

enum { DEFAULT_START_TIMEOUT_MS = 2000 };

dt_node *dt_node_new(dt_bus *bus, int address)
{
    dt_node *node = g_new0(dt_node, 1);
    node->bus = bus;
    node->address = address;
    node->station = bus->type->new_station != NULL ? bus->type->new_station() : NULL;
    node->setting = dt_bus_setting(bus, bus->type, address);
    uint32_t milliseconds = DEFAULT_START_TIMEOUT_MS;
    dt_node_option_number(node, "start_timeout", &milliseconds);
    node->drive.start_timeout = milliseconds != 0 ? milliseconds * DT_MILLISECOND : DT_NEVER;
    return node;
}

void dt_node_free(dt_node *node)
{
    if (node != NULL) {
        dt_lesson_free(node->lesson);
        g_clear_pointer(&node->first_shown, g_hash_table_unref);
        g_clear_pointer(&node->last_shown, g_hash_table_unref);
        g_free(node->inputs.bits);
        g_free(node->device_state);
        g_free(node->station);
        g_free(node->facts);
        g_free(node);
    }
}

void dt_drive_forget_data(dt_node *node)
{
    node->drive.last[DT_OUTPUT].layout = NULL;
    node->drive.last[DT_INPUT].layout = NULL;
}

bool dt_node_set_device(dt_node *node, const dt_device *device, dt_origin origin)
{
    if (origin < node->origin) {
        return false;
    }
    node->origin = origin;
    memset(node->surveyed, 0, sizeof node->surveyed);
    if (device == node->device) {
        return true;
    }
    if (dt_node_is_taught(node)) {
        /* The bus shows another device, for which the lesson was not meant. */
        node->lesson->device = NULL;
        g_hash_table_remove_all(node->lesson->options);
    }
    node->device = device;
    node->channel[DT_OUTPUT] = node->channel[DT_INPUT] = NULL;
    g_free(node->device_state);
    node->device_state = device != NULL ? g_malloc0(device->state_size) : NULL;
    dt_drive_forget_data(node);
    if (device != NULL && device->start != NULL) {
        device->start(node);
    }
    return true;
}

static dt_fact *fact_on(dt_node *node, const char *topic)
{
    for (size_t i = 0; i < node->fact_count; i++) {
        if (strcmp(node->facts[i].topic, topic) == 0) {
            return &node->facts[i];
        }
    }
    /* Topics are literals in the decoders, so no capture makes the list long. */
    node->facts = g_renew(dt_fact, node->facts, node->fact_count + 1);
    node->facts[node->fact_count] = (dt_fact){0};
    return &node->facts[node->fact_count++];
}

void dt_text_add_fact(dt_text *text, const dt_fact *fact)
{
    const char *mark = fact->origin == DT_ORIGIN_ASSUMED    ? " (assumed)"
                       : fact->origin == DT_ORIGIN_INFERRED ? " (inferred)"
                                                            : "";
    dt_text_printf(text, "%s%s: %s", fact->topic, mark, fact->text);
}

void dt_node_explain(dt_node *node, const char *topic, dt_origin origin, const char *format, ...)
{
    dt_fact fresh = {.topic = topic, .origin = origin};
    dt_text text = DT_TEXT_OVER(fresh.text);
    va_list arguments;
    va_start(arguments, format);
    dt_text_vprintf(&text, format, arguments);
    va_end(arguments);

    dt_fact *fact = fact_on(node, topic);
    if (fact->origin == origin && strcmp(fact->text, fresh.text) == 0 && fact->topic != NULL) {
        return;
    }
    *fact = fresh;
    char line[2 * DT_FACT_SIZE];
    text = DT_TEXT_OVER(line);
    dt_text_add_fact(&text, fact);
    dt_node_emit(node,
                 &(dt_event){.kind = DT_EVENT_DEVICE, .condition = {.active = true, .text = line}});
}

const char *dt_view_name(const dt_node_view *view)
{
    if (view->node != NULL && view->node->setting != NULL && view->node->setting->name != NULL) {
        return view->node->setting->name;
    }
    if (view->node != NULL && view->node->lesson != NULL && view->node->lesson->name != NULL) {
        return view->node->lesson->name;
    }
    return view->sheet != NULL ? view->sheet->name : NULL;
}

void dt_text_add_node(dt_text *text, const dt_node *node, bool with_bus)
{
    dt_text_printf(text, "%s%snode %d", with_bus ? node->bus->name : "", with_bus ? " " : "",
                   node->address);
    if (dt_node_name(node) != NULL) {
        dt_text_printf(text, " (%s)", dt_node_name(node));
    }
}

static bool row_applies(const dt_user_row *row, const dt_node *node, const dt_device *device)
{
    return dt_row_holds_for(row->device, row->address, device, node->address);
}

/* A row without a subcode or element stands for all of them. */
static bool row_names(dt_param_id row, dt_param_id id)
{
    return dt_id_equal(row, id) ||
           (id.space != DT_SPACE_CIP && dt_id_equal(row, dt_id((dt_space)id.space, id.number)));
}

static const dt_param *user_param(const dt_node *node, dt_param_id id)
{
    const GPtrArray *rows = node->bus->settings->user_rows;
    dt_param_id native = id;
    if (rows->len > 0 && node->device != NULL && node->device->native_id != NULL &&
        !node->device->native_id(id, &native)) {
        native = id;
    }
    for (guint i = rows->len; i > 0; i--) {
        const dt_user_row *row = rows->pdata[i - 1];
        if (!row->is_fault && row_applies(row, node, node->device) &&
            (row_names(row->id, id) || row_names(row->id, native))) {
            return &row->param;
        }
    }
    return NULL;
}

const dt_param *dt_node_param(const dt_node *node, dt_param_id id)
{
    const dt_param *param = user_param(node, id);
    if (param == NULL && node->device != NULL && node->device->find_param != NULL) {
        param = node->device->find_param(id);
    }
    for (guint i = 0; param == NULL && node->sheet != NULL && i < node->sheet->params->len; i++) {
        const dt_sheet_param *row = &g_array_index(node->sheet->params, dt_sheet_param, i);
        param = dt_id_equal(row->id, id) ? &row->param : NULL;
    }
    return param;
}

const char *dt_view_meaning(const dt_node_view *view, const dt_field *field, const dt_value *value)
{
    if (value->kind != DT_VALUE_INTEGER || field->names == NULL) {
        return NULL;
    }
    if (view != NULL && view->device != NULL && field->names == view->device->faults) {
        const GPtrArray *rows = view->node->bus->settings->user_rows;
        for (guint i = rows->len; i > 0; i--) {
            const dt_user_row *row = rows->pdata[i - 1];
            if (row->is_fault && row->fault_code == value->raw &&
                row_applies(row, view->node, view->device)) {
                return row->param.field.name;
            }
        }
    }
    const char *name = dt_name_find(field->names, (uint32_t)value->raw);
    const bool is_code = field->quantity == DT_FAULT_CODE || field->quantity == DT_WARNING_CODE;
    if (name == NULL && is_code && view != NULL && view->device != NULL &&
        view->device->kind_of_code != NULL) {
        name = view->device->kind_of_code((uint32_t)value->raw);
    }
    return name;
}
