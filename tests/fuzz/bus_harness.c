/* fuzz_<bus>: tracks a script's records with every event wanted, diagnoses them, and describes
 * every telegram. fuzz_survey does so on any bus with the survey, which takes ten times as long. */
#include "bus_script.h"
#include "common/config/config.h"
#include "common/diagnosis/diagnosis.h"
#include "common/diagnosis/trouble.h"
#include "core/bus/describe.h"
#include "core/bus/registry.h"
#include "scratch.h"
#include "survey/survey.h"

#include <errno.h>
#include <string.h>

typedef struct {
    dt_sink sink;
    const dt_telegram *telegram;
    int depth;
} checking_sink;

static bool lies_within(dt_bytes part, dt_bytes whole)
{
    return dt_has(whole, (uintptr_t)part.data - (uintptr_t)whole.data, part.length);
}

static void check_place(const dt_sink *sink, dt_bytes at)
{
    const dt_telegram *telegram = ((const checking_sink *)sink)->telegram;
    g_assert(at.length == 0 || lies_within(at, telegram->bytes) ||
             lies_within(at, telegram->payload));
}

static void check_shown(const dt_field *field, const dt_shown *shown)
{
    char line[DT_SHOWN_SIZE];
    dt_text text = DT_TEXT_OVER(line);
    fuzz_touch(shown->value.bytes);
    dt_text_add_shown(&text, field, shown);
    fuzz_check_text(line);
}

static void on_field(dt_sink *sink, const dt_field *field, dt_bytes at, const dt_shown *shown)
{
    if (!g_hash_table_contains(dt_catalog_get()->listed, field)) {
        g_error("the catalog lacks %s", field->filter);
    }
    check_place(sink, at);
    check_shown(field, shown);
}

static void on_layer(dt_sink *sink, const dt_protocol *protocol, dt_bytes at)
{
    g_assert(g_hash_table_contains(dt_catalog_get()->listed, protocol));
    check_place(sink, at);
    ((checking_sink *)sink)->depth = 0;
}

static void on_open(dt_sink *sink)
{
    ((checking_sink *)sink)->depth++;
}

static void on_close(dt_sink *sink)
{
    const int depth = --((checking_sink *)sink)->depth;
    g_assert(depth >= 0);
}

/* Describing is pure and takes most of the time, and cyclic telegrams repeat. Reset for each input,
 * so that its coverage does not depend on the inputs before it. */
static uint64_t described[256];

#define FNV_PRIME UINT64_C(0x100000001B3)

static uint64_t mixed(uint64_t hash, dt_bytes bytes)
{
    for (size_t i = 0; i < bytes.length; i++) {
        hash = (hash ^ bytes.data[i]) * FNV_PRIME;
    }
    return hash + bytes.length;
}

/* It reads every byte, which is what lets ASan see one that is not there. */
static bool is_new(const dt_telegram *telegram)
{
    const uint64_t facts[] = {telegram->can_id,
                              telegram->record_flags,
                              telegram->flags,
                              (uint16_t)telegram->node,
                              telegram->view.state,
                              telegram->view.origin,
                              (uintptr_t)telegram->view.device};
    uint64_t hash = 1;
    for (size_t i = 0; i < DT_COUNT(facts); i++) {
        hash = (hash ^ facts[i]) * FNV_PRIME;
    }
    hash = mixed(mixed(mixed(hash, telegram->bytes), telegram->payload), telegram->note);
    uint64_t *slot = &described[(hash >> 32) % DT_COUNT(described)];
    const bool fresh = *slot != hash;
    *slot = hash;
    return fresh;
}

static void on_telegram(void *context, const dt_bus *bus, const dt_telegram *telegram)
{
    (void)context;
    if (!is_new(telegram)) {
        return;
    }
    bus->type->wire_bits(telegram);

    char summary[DT_SUMMARY_SIZE];
    dt_text text = DT_TEXT_OVER(summary);
    checking_sink sink = {{on_field, on_layer, on_open, on_close, &text, NULL}, telegram, 0};
    dt_describe(bus->type, telegram, 0, &sink.sink);
    fuzz_check_text(summary);

    text = DT_TEXT_OVER(summary);
    dt_describe(bus->type, telegram, 0, &(dt_sink){.summary = &text});
}

static void check_value(const dt_node *node, const dt_field *field, const dt_value *value)
{
    char buffer[DT_SHOWN_SIZE];
    dt_text scratch = DT_TEXT_OVER(buffer);
    const dt_node_view view = dt_node_look(node);
    const dt_shown shown = dt_show(&view, field, value, &scratch);
    check_shown(field, &shown);
}

static void on_stop(void *context, const dt_stop *stop)
{
    (void)context;
    g_assert(stop->chain_length > 0);
    fuzz_check_text(stop->inference);
    fuzz_check_text(stop->pointer);
    fuzz_check_text(stop->standing);
    for (size_t i = 0; i < stop->chain_length; i++) {
        fuzz_check_text(stop->chain[i].text);
    }
    for (size_t i = 0; i < stop->observed_count; i++) {
        fuzz_check_text(stop->observed[i].text);
    }
}

static void on_incident(void *context, const dt_incident *incident)
{
    (void)context;
    fuzz_check_text(incident->statement);
}

static void check_event(const dt_event *event)
{
    switch (event->kind) {
    case DT_EVENT_STATE:
        fuzz_check_text(dt_state_name(event->state.to));
        break;
    case DT_EVENT_COMMAND:
        fuzz_check_text(dt_command_name(event->command.command));
        break;
    case DT_EVENT_LINK:
        fuzz_check_text(event->link->text);
        fuzz_check_text(event->link->limit_name);
        break;
    case DT_EVENT_SIGNAL:
        check_value(event->node, event->signal.field, event->signal.value);
        break;
    case DT_EVENT_PARAM: {
        const dt_param *param = event->transaction->param;
        fuzz_check_text(dt_id_text(event->transaction->id).chars);
        fuzz_check_text(event->transaction->error_name);
        check_value(event->node, param != NULL ? &param->field : NULL, &event->transaction->value);
        break;
    }
    case DT_EVENT_FINDING:
        g_assert(dt_catalog_find_rule(dt_catalog_get(), event->finding.rule->name) != NULL);
        fuzz_check_text(event->finding.detail);
        break;
    case DT_EVENT_WARNING:
    case DT_EVENT_FAULT:
    case DT_EVENT_CONTROL:
    case DT_EVENT_DEVICE:
        fuzz_check_text(event->condition.text);
        break;
    case DT_EVENT_BIT:
        fuzz_check_text(event->bit.field->name);
        break;
    case DT_EVENT_INPUT:
        g_assert(event->input.bit < 8);
        break;
    case DT_EVENT_SAMPLE:
        fuzz_touch(event->sample.data);
        break;
    case DT_EVENT_DAMAGE:
    case DT_EVENT_TAKEN_BACK:
        break;
    }
}

typedef struct {
    dt_diagnosis *diagnosis;
    dt_trouble *trouble;
} reasoning;

static void on_event(void *context, const dt_event *event)
{
    const reasoning *with = context;
    check_event(event);
    if (((uint32_t)event->kind & DT_DIAGNOSIS_EVENTS) != 0) {
        dt_diagnosis_see(with->diagnosis, event);
        dt_trouble_see(with->trouble, event);
    }
}

static const dt_settings *examples(void)
{
    static dt_settings *settings;
    if (settings == NULL) {
        g_autoptr(GError) error = NULL;
        settings = dt_settings_new();
        if (!dt_config_load(settings, FUZZ_EXAMPLES "/plant.conf", &error)) {
            g_error("%s", error->message);
        }
    }
    return settings;
}

static const dt_option *option_at(const dt_bus_type *type, const dt_device *device, unsigned key)
{
    const dt_option *lists[] = {device != NULL ? device->options : NULL, type->options,
                                dt_common_options};
    for (size_t i = 0; i < DT_COUNT(lists); i++) {
        for (const dt_option *option = lists[i]; option != NULL && option->key != NULL; option++) {
            if (--key == 0) {
                return option;
            }
        }
    }
    return NULL;
}

/* Offers the value as one of the choices, as a number and as a list; the last valid form stays. */
static void set_option(dt_node_setting *setting, const dt_option *option, dt_bytes value)
{
    const unsigned first = dt_u16(value, 0, DT_LITTLE_ENDIAN);
    const unsigned second = dt_u16(value, 2, DT_LITTLE_ENDIAN);
    g_auto(GStrv) choices = g_strsplit(option->syntax, "|", -1);
    g_autofree char *number = g_strdup_printf("%u", first);
    g_autofree char *list = g_strdup_printf("%u:%u", first, second);
    dt_setting_set_option(setting, option->key, choices[first % g_strv_length(choices)], NULL);
    dt_setting_set_option(setting, option->key, number, NULL);
    if (second != 0) {
        dt_setting_set_option(setting, option->key, list, NULL);
    }
}

static void fill_setting(const dt_bus_type *type, const script_header *header,
                         dt_node_setting *setting)
{
    setting->device = header->model != 0 ? dt_device_at(header->model - 1U) : NULL;
    for (size_t i = 0; i < SCRIPT_OPTION_COUNT; i++) {
        const dt_option *option = option_at(type, setting->device, header->options[i].key);
        if (option != NULL) {
            set_option(setting, option,
                       (dt_bytes){header->options[i].value, sizeof header->options[i].value});
        }
    }
}

static dt_carrier carrier_of(const dt_bus_type *type, uint8_t mode)
{
    if ((type->carriers & DT_CARRIER_CAN) != 0) {
        return DT_CARRIER_CAN;
    }
    const dt_carrier wanted = (mode & SCRIPT_FRAMED) != 0 ? DT_CARRIER_FRAMED : DT_CARRIER_STREAM;
    return (type->carriers & wanted) != 0 ? wanted : (dt_carrier)type->carriers;
}

static void check_survey(const dt_bus *bus)
{
    g_autofree char *description = dt_bus_description(bus);
    fuzz_check_text(description);
    dt_lessons_free(dt_lessons_read(description));
}

/* Gives the survey's lessons if it skims. */
static dt_lessons *play(const dt_bus_type *type, dt_bus_setup setup, uint8_t mode, dt_bytes script)
{
    reasoning with = {dt_diagnosis_new((dt_conclusions){NULL, on_stop, on_incident}),
                      dt_trouble_new()};
    const dt_listener deaf = {.context = &with, .on_event = on_event};
    const dt_listener listener = {
        .context = &with, .wanted = UINT32_MAX, .on_event = on_event, .on_telegram = on_telegram};
    setup.interface = "fuzz";
    setup.carrier = carrier_of(type, mode);
    setup.type = (mode & SCRIPT_RECOGNISE) != 0 ? NULL : type;
    setup.listener = setup.skims ? &deaf : &listener;
    setup.eager = (mode & SCRIPT_EAGER) != 0;
    setup.speculative = (mode & SCRIPT_SPECULATIVE) != 0;
    dt_bus *bus = dt_bus_new(&setup);
    dt_record record = {0};
    while (script.length > 0) {
        uint8_t *bytes = script_read_record(&script, bus->carrier, &record);
        record.time = (mode & SCRIPT_UNTIMED) != 0 ? 0 : record.time;
        if (type->may_start != NULL) {
            type->may_start(record.bytes);
        }
        dt_bus_feed(bus, &record);
        g_free(bytes);
    }
    dt_bus_finish(bus);
    dt_diagnosis_preview(with.diagnosis, true);
    dt_diagnosis_end(with.diagnosis);
    dt_diagnosis_free(with.diagnosis);
    dt_trouble_free(with.trouble);
    dt_lessons *lessons = setup.skims ? dt_survey_conclude(bus) : NULL;
    if (setup.surveyor != NULL && bus->type != NULL && !setup.skims) {
        check_survey(bus);
    }
    dt_bus_free(bus);
    return lessons;
}

static const dt_bus_type *bus_type_at(uint8_t place)
{
    size_t count = 1;
    while (dt_bus_types[count] != NULL) {
        count++;
    }
    return dt_bus_types[place % count];
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    script_header header;
    if (size < sizeof header) {
        return 0;
    }
    memcpy(&header, data, sizeof header);
    const char *target = program_invocation_short_name + strlen("fuzz_");
    const bool surveys = strcmp(target, "survey") == 0;
    const dt_bus_type *type = surveys ? bus_type_at(header.bus) : dt_bus_type_named(target);
    g_assert(type != NULL);

    /* One setting is made, and lent to every address that has one. */
    dt_settings *owner = dt_settings_new();
    dt_node_setting *setting = dt_settings_node(owner, "0", NULL);
    fill_setting(type, &header, setting);
    dt_settings settings = (header.mode & SCRIPT_EXAMPLES) != 0 ? *examples() : *owner;
    for (guint i = 0; i < settings.sheets->len; i++) {
        const dt_datasheet *sheet = settings.sheets->pdata[i];
        if ((sheet->kind == DT_SHEET_EDS) == ((type->carriers & DT_CARRIER_CAN) != 0)) {
            setting->sheet = sheet;
        }
    }
    dt_node_setting copies[DT_NODE_LIMIT];
    settings.nodes = g_ptr_array_sized_new(DT_NODE_LIMIT);
    for (int address = 0; address < DT_NODE_LIMIT; address++) {
        copies[address] = *setting;
        copies[address].address = address;
        if ((header.unset >> address % 8 & 1) == 0) {
            g_ptr_array_add(settings.nodes, &copies[address]);
        }
    }
    const dt_bytes script = dt_from((dt_bytes){data, size}, sizeof header);
    dt_bus_setup setup = {.settings = &settings,
                          .surveyor = surveys ? &dt_surveyor_of_drives : NULL};
    if (surveys && (header.mode & SCRIPT_LOOK_AHEAD) != 0) {
        dt_bus_setup first = setup;
        first.skims = true;
        setup.lessons = play(type, first, header.mode, script);
    }
    memset(described, 0, sizeof described);
    (void)play(type, setup, header.mode, script);
    g_ptr_array_unref(settings.nodes);
    dt_settings_free(owner);
    return 0;
}
