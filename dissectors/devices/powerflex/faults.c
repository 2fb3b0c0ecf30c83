/* The fault object: a queue whose instance 1 is the newest fault. */
#include "devices/powerflex/powerflex.h"

enum { FAULT_OBJECT = 0x97, TRIP_INSTANCE = 4, FULL_ENTRY = 0, BASIC_ENTRY = 1 };
enum { FIRST_ADAPTER_INSTANCE = 0x4000, TEXT_AT = 4, TEXT_SIZE = 16, SHORTEST_ENTRY = 4 };

/* clang-format off */

/* Of the 4, 40, 40P, 400 and 525. Code 94 differs among them, and is left out. */
const dt_name dt_powerflex_faults[] = {
    {2, "auxiliary input"}, {3, "power loss"}, {4, "undervoltage"}, {5, "overvoltage"},
    {6, "motor stalled"}, {7, "motor overload"}, {8, "heat sink too hot"}, {9, "control module too hot"},
    {12, "hardware overcurrent"}, {13, "ground fault"}, {15, "load loss"}, {21, "output phase loss"},
    {29, "analog input lost"}, {33, "restart tries used up"},
    {38, "phase U to ground"}, {39, "phase V to ground"}, {40, "phase W to ground"},
    {41, "short circuit U-V"}, {42, "short circuit U-W"}, {43, "short circuit V-W"},
    {48, "parameters set to defaults"}, {59, "safety inputs open"}, {63, "software overcurrent"},
    {64, "drive overload"}, {70, "power unit failure"}, {71, "network lost"},
    {72, "option card's network lost"}, {73, "built-in Ethernet's network lost"}, {80, "autotune failed"},
    {81, "communication lost"}, {82, "communication with the option card lost"},
    {83, "communication with the built-in Ethernet lost"}, {91, "encoder lost"},
    {100, "parameter checksum"}, {101, "external storage"}, {105, "control module disconnected"},
    {106, "control and power module incompatible"}, {107, "control or power module replaced"},
    {109, "control and power module mismatched"}, {110, "keypad membrane"}, {111, "safety or enable hardware"},
    {114, "processor failure"}, {122, "I/O board failure"}, {125, "firmware update needed"},
    {126, "non-recoverable error"}, {127, "DSI firmware update needed"},
    DT_END,
};

/* clang-format on */

/* Padded with spaces. Only the full entry has it. */
static dt_bytes text_of(dt_bytes entry)
{
    dt_bytes text =
        dt_has(entry, TEXT_AT, TEXT_SIZE) ? dt_slice(entry, TEXT_AT, TEXT_SIZE) : DT_NOWHERE;
    while (text.length > 0 && dt_u8(text, text.length - 1) <= ' ') {
        text.length--;
    }
    return text;
}

static void format_basic_entry(const dt_value *value, dt_text *out)
{
    if (value->bytes.length < SHORTEST_ENTRY) {
        dt_text_add(out, "bytes ");
        dt_text_add_bytes(out, value->bytes);
        return;
    }
    dt_text_printf(out, "code %u from port %u", dt_u16(value->bytes, 0, DT_LITTLE_ENDIAN),
                   dt_u8(value->bytes, 2));
}

static void format_full_entry(const dt_value *value, dt_text *out)
{
    format_basic_entry(value, out);
    dt_text_add(out, text_of(value->bytes).length > 0 ? ": " : "");
    dt_text_add_escaped(out, text_of(value->bytes));
}

/* clang-format off */

#define ROW(attribute, filter_, name_, ...) .number = (attribute), .field = {.filter = "powerflex.fault." filter_, .name = (name_), .type = __VA_ARGS__}

static const dt_param queue_rows[] = {
    {ROW(2, "queue_size", "Size of the fault queue", DT_U16), .read_only = true},
    {ROW(3, "command", "Fault command", DT_U8, .by_value = (const dt_value_roles[]){{1, DT_DO_RESET}, DT_END},
         .names = (const dt_name[]){{0, "none"}, {1, "clear the fault"}, {2, "clear the queue"}, {3, "reset the device"}, DT_END})},
    {ROW(TRIP_INSTANCE, "trip_instance", "Entry that tripped the drive", DT_U16), .read_only = true},
    {ROW(6, "recorded", "Faults in the queue", DT_U16), .read_only = true},
};

static const dt_param entry_rows[] = {
    {ROW(FULL_ENTRY, "entry", "Fault queue entry", DT_BYTES, .format = format_full_entry), .read_only = true},
    {ROW(BASIC_ENTRY, "basic_entry", "Fault queue entry, without text", DT_BYTES, .format = format_basic_entry), .read_only = true},
};

static const dt_param_table queue = {"PowerFlex Fault class", DT_CIP_OBJECT(FAULT_OBJECT, 0), DT_ROWS(queue_rows)};
static const dt_param_table entries = {"PowerFlex Fault object, any entry", DT_CIP_OBJECT(FAULT_OBJECT, 1), DT_ROWS(entry_rows)};

/* The parts of an entry that name a fault: of the newest one, and of the one that tripped the drive. */
#define PART(name_, ...) { \
    {.name = (name_), .quantity = DT_FAULT_CODE, .rank = DT_RANK_HISTORY, __VA_ARGS__}, \
    {.name = (name_), .quantity = DT_FAULT_CODE, .rank = DT_RANK_EXACT, __VA_ARGS__}}

static const dt_field listed_code[] = PART("Fault code", .type = DT_U16, .names = dt_powerflex_faults);
static const dt_field unlisted_code[] = PART("Fault code", .type = DT_U16, .names = dt_powerflex_no_faults);
static const dt_field own_text[] = PART("Fault text", .type = DT_TEXT);

/* clang-format on */

const dt_name dt_powerflex_no_faults[] = {DT_END};

const dt_param *dt_powerflex_find_fault_row(dt_param_id id)
{
    if (id.space != DT_SPACE_CIP || id.number != FAULT_OBJECT ||
        id.instance >= FIRST_ADAPTER_INSTANCE) {
        return NULL;
    }
    return dt_param_find(id.instance == 0 ? &queue : &entries, id.sub);
}

/* By our list or the user's, else in the drive's own words, else by number. */
static void name_fault(dt_node *node, dt_bytes entry, bool has_text, bool tripped)
{
    const dt_node_view view = dt_node_look(node);
    const dt_field *row =
        &(node->device->faults == dt_powerflex_faults ? listed_code : unlisted_code)[tripped];
    const dt_value code = dt_value_integer(dt_u16(entry, 0, DT_LITTLE_ENDIAN));
    const dt_value text = dt_value_text(has_text ? text_of(entry) : DT_NOWHERE);
    if (code.raw != 0 && text.bytes.length > 0 && dt_view_meaning(&view, row, &code) == NULL) {
        dt_drive_code(node, &own_text[tripped], &text);
    } else {
        dt_drive_code(node, row, &code);
    }
}

void dt_powerflex_learn_fault(dt_node *node, const dt_transaction *transaction)
{
    dt_powerflex_state *state = node->device_state;
    const dt_param_id id = transaction->id;
    const dt_value *value = &transaction->value;
    if (transaction->access != DT_READ || dt_powerflex_find_fault_row(id) == NULL) {
        return;
    }
    if (id.instance == 0 && id.sub == TRIP_INSTANCE && value->kind == DT_VALUE_INTEGER) {
        *state = (dt_powerflex_state){(uint16_t)value->raw, dt_bus_now(node->bus).frame};
    } else if (id.instance != 0 && value->bytes.length >= SHORTEST_ENTRY) {
        const bool tripped = id.instance == state->tripped_by && node->drive.fault.active &&
                             state->read_in >= node->drive.fault.since;
        if (tripped || id.instance == 1) {
            name_fault(node, value->bytes, id.sub == FULL_ENTRY, tripped);
        }
    }
}

void dt_powerflex_list_faults(dt_catalog *catalog)
{
    dt_catalog_add_params(catalog, &queue);
    dt_catalog_add_params(catalog, &entries);
}
