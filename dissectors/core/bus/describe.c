#include "core/bus/describe.h"

#include "core/bus/bit_names.h"

static const dt_protocol drive_protocol = {"drive", "Drive", "Drive"};

enum {
    NODE,
    NAME,
    MODEL,
    ASSUMED,
    INFERRED,
    STATE,
    COMMAND,
    SETPOINT,
    SPEED,
    CURRENT,
    RAW,
    PARAM_ID,
    PARAM_NAME,
    PARAM_VALUE,
    PARAM_TEXT,
    PARAM_UNIT,
    NAMED_BIT,
    FIELD_COUNT
};

static const dt_field fields[FIELD_COUNT] = {
    [NODE] = {DT_FIELD("drive.node", "Node", DT_U8)},
    [NAME] = {DT_FIELD("drive.name", "Name", DT_TEXT)},
    [MODEL] = {DT_FIELD("drive.model", "Model", DT_TEXT)},
    [ASSUMED] = {DT_FIELD("drive.model_assumed", "Model is assumed", DT_BOOL)},
    [INFERRED] = {DT_FIELD("drive.model_inferred", "Model is inferred from behaviour", DT_BOOL)},
    [STATE] = {DT_FIELD("drive.state", "State", DT_U8), .names = dt_state_names},
    [COMMAND] = {DT_FIELD("drive.command", "Command", DT_TEXT)},
    [SETPOINT] = {DT_FIELD("drive.setpoint", "Setpoint, in the drive's unit", DT_NUMBER)},
    [SPEED] = {DT_FIELD("drive.speed", "Speed, in the drive's unit", DT_NUMBER)},
    [CURRENT] = {DT_FIELD("drive.current", "Current, in the drive's unit", DT_NUMBER)},
    [RAW] = {DT_FIELD("drive.raw", "Data not decoded", DT_BYTES)},
    [PARAM_ID] = {DT_FIELD("drive.param.id", "Parameter", DT_TEXT)},
    [PARAM_NAME] = {DT_FIELD("drive.param.name", "Parameter name", DT_TEXT)},
    [PARAM_VALUE] = {DT_FIELD("drive.param.value", "Parameter value", DT_NUMBER)},
    [PARAM_TEXT] = {DT_FIELD("drive.param.text", "Parameter value as text", DT_TEXT)},
    [PARAM_UNIT] = {DT_FIELD("drive.param.unit", "Parameter unit", DT_TEXT)},
    [NAMED_BIT] = {DT_FIELD("drive.bit", "Set bit, as your table names it", DT_TEXT)},
};

void dt_describe_list(dt_catalog *catalog)
{
    dt_catalog_add_protocol(catalog, &drive_protocol);
    dt_catalog_add_fields(catalog, fields, FIELD_COUNT);
}

dt_shown dt_show(const dt_node_view *view, const dt_field *field, const dt_value *value,
                 dt_text *scratch)
{
    dt_shown shown = {.value = *value};
    const bool fits = field != NULL && dt_value_fits(field, value);
    if (fits && field->format != NULL) {
        char formatted[DT_SHOWN_SIZE];
        dt_text text = DT_TEXT_OVER(formatted);
        field->format(value, &text);
        dt_text_add_escaped(scratch, dt_string_bytes(formatted));
        shown.value.kind = DT_VALUE_TEXT;
    } else if (value->kind == DT_VALUE_TEXT) {
        dt_text_add_escaped(scratch, value->bytes);
    } else if (fits) {
        shown.value.kind = dt_field_shown_kind(field);
        shown.meaning = dt_view_meaning(view, field, value);
        shown.unit = field->unit;
        if (shown.meaning == NULL && value->kind == DT_VALUE_INTEGER &&
            dt_view_names_bits(view, field)) {
            dt_text_add_named_bits(scratch, view, field, (uint32_t)value->raw);
            shown.meaning = scratch->length > 0 ? scratch->chars : NULL;
        }
    }
    shown.text = shown.value.kind == DT_VALUE_TEXT ? scratch->chars : NULL;
    return shown;
}

void dt_text_add_shown(dt_text *text, const dt_field *field, const dt_shown *shown)
{
    if (shown->value.kind == DT_VALUE_TEXT) {
        dt_text_add(text, shown->text);
    } else if (shown->value.kind == DT_VALUE_BYTES) {
        dt_text_add_bytes(text, shown->value.bytes);
    } else if (shown->value.kind == DT_VALUE_INTEGER && field != NULL && shown->value.raw >= 0 &&
               (field->hex || field->bits != NULL)) {
        const size_t digits = field->mask != 0 ? 1 : 2 * dt_field_width(field);
        dt_text_add_hex(text, (uint32_t)shown->value.raw, (unsigned)digits);
    } else if (shown->value.kind != DT_VALUE_NONE) {
        dt_text_add_number(text, shown->value.number);
    }
    if (shown->unit != NULL) {
        dt_text_add(text, " ");
        dt_text_add(text, shown->unit);
    }
    if (shown->meaning != NULL) {
        dt_text_add(text, " (");
        dt_text_add(text, shown->meaning);
        dt_text_add(text, ")");
    }
}

static void summarise_value(dt_sink *sink, const dt_field *field, const dt_value *value)
{
    char buffer[DT_SHOWN_SIZE];
    dt_text scratch = DT_TEXT_OVER(buffer);
    dt_shown shown = dt_show(sink->view, field, value, &scratch);
    shown.value.number = dt_field_round(field, shown.value.number);
    dt_text_add_shown(sink->summary, field, &shown);
}

static void send_field(dt_sink *sink, const dt_field *field, dt_bytes at, const dt_value *value)
{
    char buffer[DT_SHOWN_SIZE];
    dt_text scratch = DT_TEXT_OVER(buffer);
    const dt_shown shown = dt_show(sink->view, field, value, &scratch);
    sink->on_field(sink, field, at, &shown);
}

void dt_emit_layer(dt_sink *sink, const dt_protocol *protocol, dt_bytes at)
{
    if (sink->on_field != NULL) {
        sink->on_layer(sink, protocol, at);
    }
}

void dt_emit_group(dt_sink *sink, const dt_field *field, dt_bytes at)
{
    if (sink->on_field != NULL) {
        sink->on_field(sink, field, at, &(dt_shown){0});
        sink->on_open(sink);
    }
}

void dt_emit_end(dt_sink *sink)
{
    if (sink->on_field != NULL) {
        sink->on_close(sink);
    }
}

static void send_bits(dt_sink *sink, const dt_field *bits, dt_bytes at, uint32_t word)
{
    sink->on_open(sink);
    for (const dt_field *bit = bits; bit->name != NULL; bit++) {
        const dt_value value = dt_value_of_word(bit, word);
        send_field(sink, bit, at, &value);
    }
    sink->on_close(sink);
}

static void send_named_bits(dt_sink *sink, const dt_field *field, dt_bytes at, uint32_t word)
{
    for (unsigned bit = 0; bit < DT_WORD_BITS; bit++) {
        const char *name = (word >> bit & 1) != 0 ? dt_view_bit_name(sink->view, field, bit) : NULL;
        if (name != NULL) {
            const dt_value text = dt_value_text(dt_string_bytes(name));
            sink->on_field(sink, &fields[NAMED_BIT], at, &(dt_shown){.value = text, .text = name});
        }
    }
}

void dt_emit_value(dt_sink *sink, const dt_field *field, dt_bytes at, dt_value value)
{
    if (sink->on_field == NULL || (value.kind == DT_VALUE_BYTES && value.bytes.length == 0)) {
        return;
    }
    if (!dt_value_fits(field, &value)) {
        if (at.length > 0) {
            send_field(sink, &fields[RAW], at, &(dt_value){.kind = DT_VALUE_BYTES, .bytes = at});
        }
        return;
    }
    /* A user's row has no filter name of its own. */
    if (field->filter != NULL || field->filtered_as != NULL) {
        send_field(sink, field->filter != NULL ? field : field->filtered_as, at, &value);
    }
    if (field->bits != NULL && value.kind == DT_VALUE_INTEGER) {
        send_bits(sink, field->bits, at, (uint32_t)value.raw);
    }
    if (value.kind == DT_VALUE_INTEGER && dt_view_names_bits(sink->view, field)) {
        send_named_bits(sink, field, at, (uint32_t)value.raw);
    }
    if (dt_quantity_is_reading(field->quantity) && dt_value_is_number(&value)) {
        const dt_field *common = &fields[SETPOINT + (field->quantity - DT_SETPOINT)];
        send_field(sink, common, DT_NOWHERE,
                   &(dt_value){.kind = DT_VALUE_REAL, .number = value.number});
    }
}

void dt_emit_word(dt_sink *sink, const dt_field *field, dt_bytes at, uint32_t word)
{
    if (sink->on_field != NULL) {
        dt_emit_value(sink, field, at, dt_value_of_word(field, word));
    }
}

void dt_emit_read(dt_sink *sink, const dt_field *field, dt_bytes data, size_t offset,
                  dt_byte_order order)
{
    if (sink->on_field == NULL) {
        return;
    }
    const size_t width = dt_field_width(field);
    const dt_bytes at = dt_slice(data, offset, width != 0 ? width : SIZE_MAX);
    if (at.length > 0) {
        dt_emit_value(sink, field, at, dt_value_of_bytes(field, at, order));
    }
}

void dt_emit_text(dt_sink *sink, const dt_field *field, dt_bytes at, const char *text)
{
    if (sink->on_field != NULL) {
        dt_emit_value(sink, field, at, dt_value_text(dt_string_bytes(text)));
    }
}

static void summarise_layout(dt_sink *sink, const dt_layout *layout, dt_bytes data,
                             const char *lead)
{
    const char *separator = lead != NULL ? ", " : "";
    dt_text_add(sink->summary, lead != NULL ? lead : "");
    for (size_t i = 0; i < layout->count; i++) {
        const dt_item *item = &layout->items[i];
        if (item->field->quantity == DT_PLAIN && !dt_view_names_bits(sink->view, item->field)) {
            continue;
        }
        const dt_value value =
            dt_value_of_bytes(item->field, dt_item_bytes(item, data), layout->order);
        if (dt_value_is_number(&value) && (item->field->quantity <= DT_PROCESS || value.raw != 0)) {
            dt_text_add(sink->summary, separator);
            dt_text_add(sink->summary, item->field->name);
            dt_text_add(sink->summary, " ");
            summarise_value(sink, item->field, &value);
            separator = ", ";
        }
    }
    if (*separator == '\0') {
        dt_text_add_bytes(sink->summary, data);
    }
}

static void send_param_value(dt_sink *sink, const dt_field *field, dt_bytes at,
                             const dt_value *value)
{
    char buffer[DT_SHOWN_SIZE];
    dt_text scratch = DT_TEXT_OVER(buffer);
    const dt_shown shown = dt_show(sink->view, field, value, &scratch);
    if (field != NULL) {
        dt_emit_value(sink, field, at, *value);
    } else if (value->kind == DT_VALUE_BYTES) {
        dt_emit_value(sink, &fields[RAW], at, *value);
    }
    if (dt_value_is_number(&shown.value)) {
        dt_emit_value(sink, &fields[PARAM_VALUE], at, shown.value);
    }
    if (shown.unit != NULL) {
        dt_emit_text(sink, &fields[PARAM_UNIT], DT_NOWHERE, shown.unit);
    }
    if (shown.text != NULL || shown.meaning != NULL) {
        dt_emit_text(sink, &fields[PARAM_TEXT], at,
                     shown.text != NULL ? shown.text : shown.meaning);
    }
}

void dt_emit_mapped(dt_sink *sink, const dt_field *field, dt_bytes at, dt_value value)
{
    if (field->filter != NULL) {
        dt_emit_value(sink, field, at, value);
    } else if (sink->on_field != NULL) {
        dt_emit_text(sink, &fields[PARAM_NAME], DT_NOWHERE, field->name);
        send_param_value(sink, field, at, &value);
    }
}

void dt_emit_layout(dt_sink *sink, dt_side side, const dt_layout *layout, dt_bytes data)
{
    for (size_t i = 0; sink->on_field != NULL && i < layout->count; i++) {
        const dt_field *field = layout->items[i].field;
        const dt_bytes at = dt_item_bytes(&layout->items[i], data);
        if (at.length > 0) {
            dt_emit_mapped(sink, field, at, dt_value_of_bytes(field, at, layout->order));
        }
    }
    const dt_roles roles = dt_layout_roles(layout, data, NULL);
    const char *lead = NULL;
    if (side == DT_OUTPUT && dt_roles_command(roles) != DT_COMMAND_NONE) {
        lead = dt_command_name(dt_roles_command(roles));
        dt_emit_text(sink, &fields[COMMAND], DT_NOWHERE, lead);
    } else if (side == DT_INPUT && dt_roles_state(roles) != DT_STATE_UNKNOWN) {
        lead = dt_state_name(dt_roles_state(roles));
    }
    if (sink->summary != NULL) {
        summarise_layout(sink, layout, data, lead);
    }
}

void dt_emit_param(dt_sink *sink, dt_param_id id, const dt_param *param, dt_bytes at,
                   dt_value value)
{
    const dt_field *field = param != NULL ? &param->field : NULL;
    const dt_word id_text = dt_id_text(id);
    dt_emit_text(sink, &fields[PARAM_ID], DT_NOWHERE, id_text.chars);
    dt_text_add(sink->summary, id_text.chars);
    if (field != NULL) {
        dt_emit_text(sink, &fields[PARAM_NAME], DT_NOWHERE, field->name);
        dt_text_add(sink->summary, " ");
        dt_text_add(sink->summary, field->name);
    }
    if (value.kind == DT_VALUE_NONE) {
        return;
    }
    if (sink->on_field != NULL) {
        send_param_value(sink, field, at, &value);
    }
    if (sink->summary != NULL) {
        dt_text_add(sink->summary, " = ");
        summarise_value(sink, field, &value);
    }
}

void dt_text_add_transaction(dt_text *text, const dt_node *node, const dt_transaction *transaction)
{
    const dt_node_view view = dt_node_look(node);
    dt_emit_param(&(dt_sink){.summary = text, .view = &view}, transaction->id, transaction->param,
                  DT_NOWHERE, transaction->value);
}

static void describe_links(const dt_field *links, const dt_telegram *telegram,
                           uint32_t response_frame, dt_sink *sink)
{
    if (response_frame != 0) {
        dt_emit_word(sink, &links[DT_RESPONSE_IN], DT_NOWHERE, response_frame);
    }
    if (telegram->request.frame != 0) {
        dt_emit_word(sink, &links[DT_REQUEST_IN], DT_NOWHERE, telegram->request.frame);
    }
    if (telegram->response_time >= 0) {
        const dt_field *field = &links[DT_RESPONSE_TIME];
        dt_emit_value(sink, field, DT_NOWHERE,
                      dt_value_of_number(field, dt_milliseconds(telegram->response_time)));
    }
}

static void describe_drive(const dt_telegram *telegram, dt_sink *sink)
{
    const dt_node_view *view = &telegram->view;
    const char *name = dt_view_name(view);
    dt_emit_layer(sink, &drive_protocol, DT_NOWHERE);
    dt_emit_word(sink, &fields[NODE], DT_NOWHERE, (uint32_t)telegram->node);
    if (name != NULL) {
        dt_emit_text(sink, &fields[NAME], DT_NOWHERE, name);
    }
    if (view->device != NULL) {
        dt_emit_text(sink, &fields[MODEL], DT_NOWHERE, view->device->model);
    }
    if (view->device != NULL && view->origin == DT_ORIGIN_INFERRED) {
        dt_emit_word(sink, &fields[INFERRED], DT_NOWHERE, 1);
    }
    if (view->device != NULL && view->origin == DT_ORIGIN_ASSUMED) {
        dt_emit_word(sink, &fields[ASSUMED], DT_NOWHERE, 1);
    }
    if (view->state != DT_STATE_UNKNOWN) {
        dt_emit_word(sink, &fields[STATE], DT_NOWHERE, view->state);
    }
}

void dt_describe(const dt_bus_type *type, const dt_telegram *telegram, uint32_t response_frame,
                 dt_sink *sink)
{
    sink->view = &telegram->view;
    dt_emit_layer(sink, type->protocol, telegram->bytes);
    if (sink->on_field != NULL) {
        describe_links(type->links, telegram, response_frame, sink);
    }
    type->describe(telegram, sink);
    if (sink->on_field != NULL && telegram->node >= 0) {
        describe_drive(telegram, sink);
    }
}
