#include "support/rig.h"

#include "core/bus/registry.h"

#include <math.h>
#include <string.h>

typedef struct {
    dt_sink sink;
    rig *owner;
    int depth;
} rig_sink;

static void add_value(GString *out, const dt_node *node, const dt_field *field,
                      const dt_value *value)
{
    char scratch[DT_SHOWN_SIZE];
    char line[DT_SHOWN_SIZE];
    dt_text scratch_text = DT_TEXT_OVER(scratch);
    dt_text line_text = DT_TEXT_OVER(line);
    const dt_node_view view = dt_node_look(node);
    const dt_shown shown = dt_show(&view, field, value, &scratch_text);
    dt_text_add_shown(&line_text, field, &shown);
    g_string_append_printf(out, " = %s", line);
}

static void add_word(GString *out, const char *word)
{
    g_string_append_printf(out, "%s%s", out->len > 0 ? " " : "", word);
}

static void add_param(rig *self, const dt_event *event)
{
    const dt_transaction *transaction = event->transaction;
    g_string_append_printf(self->params, "%d %s %s", event->address,
                           transaction->access == DT_READ ? "read" : "write",
                           dt_id_text(transaction->id).chars);
    if (transaction->value.kind != DT_VALUE_NONE) {
        add_value(self->params, event->node,
                  transaction->param != NULL ? &transaction->param->field : NULL,
                  &transaction->value);
    }
    g_string_append_printf(self->params, ": %s", dt_result_name(transaction->result));
    if (transaction->has_error_code) {
        g_string_append_printf(self->params, " %u", transaction->error_code);
    }
    g_string_append_c(self->params, '\n');
}

static void add_finding(rig *self, const dt_event *event)
{
    const dt_rule *rule = event->finding.rule;
    CU_ASSERT(dt_catalog_find_rule(dt_catalog_get(), rule->name) == rule);
    add_word(self->findings, rule->name);
    if (event->address != DT_NO_NODE) {
        g_string_append_printf(self->findings, "@%d", event->address);
    }
    g_string_append_printf(self->messages, "%s\n", event->finding.detail);
}

static void on_event(void *context, const dt_event *event)
{
    static const dt_name conditions[] = {{DT_EVENT_WARNING, "warning"},
                                         {DT_EVENT_FAULT, "fault"},
                                         {DT_EVENT_CONTROL, "local"},
                                         {DT_EVENT_DEVICE, "device"},
                                         DT_END};
    rig *self = context;
    switch (event->kind) {
    case DT_EVENT_STATE:
        add_word(self->states[event->address], dt_state_name(event->state.to));
        break;
    case DT_EVENT_COMMAND:
        g_string_append_printf(self->events, "%d command %s\n", event->address,
                               dt_command_name(event->command.command));
        break;
    case DT_EVENT_LINK:
        g_string_append_printf(self->events, "%d link %s: %s\n", event->address,
                               dt_link_change_name(event->link->change), event->link->text);
        break;
    case DT_EVENT_SIGNAL:
        g_string_append_printf(self->signals, "%d %s", event->address, event->signal.field->name);
        add_value(self->signals, event->node, event->signal.field, event->signal.value);
        g_string_append_c(self->signals, '\n');
        break;
    case DT_EVENT_PARAM:
        add_param(self, event);
        break;
    case DT_EVENT_FINDING:
        add_finding(self, event);
        break;
    default:
        g_string_append_printf(self->events, "%d %s%s%s%s\n", event->address,
                               dt_name_find(conditions, event->kind),
                               event->condition.active ? "" : " ends",
                               event->condition.text[0] != '\0' ? " " : "", event->condition.text);
    }
}

static void on_field(dt_sink *sink, const dt_field *field, dt_bytes at, const dt_shown *shown)
{
    (void)at;
    GHashTable *fields = ((rig_sink *)sink)->owner->fields;
    if (!g_hash_table_contains(dt_catalog_get()->listed, field)) {
        CHECK_TEXT(field->filter, "a field that the catalog lists");
    }
    char line[DT_SHOWN_SIZE];
    dt_text text = DT_TEXT_OVER(line);
    const char *earlier = g_hash_table_lookup(fields, field->filter);
    if (earlier != NULL) {
        dt_text_printf(&text, "%s|", earlier);
    }
    dt_text_add_shown(&text, field, shown);
    g_hash_table_insert(fields, (gpointer)field->filter, g_strdup(line));
}

static void on_layer(dt_sink *sink, const dt_protocol *protocol, dt_bytes at)
{
    (void)at;
    CU_ASSERT(g_hash_table_contains(dt_catalog_get()->listed, protocol));
    ((rig_sink *)sink)->depth = 0;
}

static void on_open(dt_sink *sink)
{
    ((rig_sink *)sink)->depth++;
}

static void on_close(dt_sink *sink)
{
    CU_ASSERT(((rig_sink *)sink)->depth-- > 0);
}

static void on_telegram(void *context, const dt_bus *bus, const dt_telegram *telegram)
{
    rig *self = context;
    char summary[DT_SUMMARY_SIZE];
    dt_text text = DT_TEXT_OVER(summary);
    rig_sink sink = {{on_field, on_layer, on_open, on_close, &text, NULL}, self, 0};
    g_hash_table_remove_all(self->fields);
    dt_describe(bus->type, telegram, 0, &sink.sink);
    self->last = *telegram;
    if ((telegram->flags & DT_TELEGRAM_GARBAGE) == 0) {
        g_ptr_array_add(self->summaries, g_strdup(summary));
    }
}

rig *rig_new(const char *bus, dt_carrier carrier, const char *devices)
{
    rig *self = g_new0(rig, 1);
    self->settings = dt_settings_new();
    g_auto(GStrv) specifications = g_strsplit(devices != NULL ? devices : "", " ", -1);
    for (char **each = specifications; *each != NULL; each++) {
        g_autoptr(GError) error = NULL;
        if (!dt_settings_add_device(self->settings, *each, &error)) {
            CHECK_TEXT(error->message, NULL);
        }
    }
    self->findings = g_string_new(NULL);
    self->messages = g_string_new(NULL);
    self->params = g_string_new(NULL);
    self->signals = g_string_new(NULL);
    self->events = g_string_new(NULL);
    for (size_t i = 0; i < DT_NODE_LIMIT; i++) {
        self->states[i] = g_string_new(NULL);
    }
    self->summaries = g_ptr_array_new_with_free_func(g_free);
    self->fields = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    self->listener = (dt_listener){.context = self,
                                   .wanted = 2 * DT_EVENT_FINDING - 1,
                                   .on_event = on_event,
                                   .on_telegram = on_telegram};
    self->bus = dt_bus_new(&(dt_bus_setup){.interface = "test",
                                           .carrier = carrier,
                                           .type = bus != NULL ? dt_bus_type_named(bus) : NULL,
                                           .settings = self->settings,
                                           .listener = &self->listener});
    return self;
}

void rig_free(rig *self)
{
    GString *const texts[] = {self->findings, self->messages, self->params, self->signals,
                              self->events};
    dt_bus_free(self->bus);
    dt_settings_free(self->settings);
    for (size_t i = 0; i < DT_COUNT(texts); i++) {
        g_string_free(texts[i], TRUE);
    }
    for (size_t i = 0; i < DT_NODE_LIMIT; i++) {
        g_string_free(self->states[i], TRUE);
    }
    g_ptr_array_unref(self->summaries);
    g_hash_table_unref(self->fields);
    g_free(self);
}

void rig_feed(rig *self, dt_record record)
{
    g_autofree uint8_t *copy = g_memdup2(record.bytes.data, record.bytes.length);
    record.bytes.data = copy;
    record.frame = ++self->frame;
    dt_bus_feed(self->bus, &record);
}

GByteArray *rig_parse_hex(const char *hex)
{
    GByteArray *bytes = g_byte_array_new();
    while (*hex != '\0') {
        if (*hex == ' ') {
            hex++;
            continue;
        }
        g_assert(g_ascii_isxdigit(hex[0]) && g_ascii_isxdigit(hex[1]));
        const uint8_t byte =
            (uint8_t)(g_ascii_xdigit_value(hex[0]) * 16 + g_ascii_xdigit_value(hex[1]));
        g_byte_array_append(bytes, &byte, 1);
        hex += 2;
    }
    return bytes;
}

static void feed_hex(rig *self, double seconds, uint32_t can_id, const char *hex)
{
    g_autoptr(GByteArray) bytes = rig_parse_hex(hex);
    rig_feed(self, (dt_record){.bytes = {bytes->data, bytes->len},
                               .time = llround(seconds * 1e9),
                               .can_id = can_id});
}

void rig_can(rig *self, double seconds, const char *frame)
{
    char *hash = NULL;
    const uint32_t can_id = (uint32_t)g_ascii_strtoull(frame, &hash, 16);
    feed_hex(self, seconds, can_id, hash + 1);
}

void rig_hex(rig *self, double seconds, const char *hex)
{
    feed_hex(self, seconds, 0, hex);
}

void rig_finish(rig *self)
{
    dt_bus_finish(self->bus);
}

const char *rig_states(const rig *self, int address)
{
    return self->states[address]->str;
}

const char *rig_field(const rig *self, const char *filter)
{
    return g_hash_table_lookup(self->fields, filter);
}

const char *rig_summary(const rig *self)
{
    return self->summaries->len > 0 ? self->summaries->pdata[self->summaries->len - 1] : NULL;
}
