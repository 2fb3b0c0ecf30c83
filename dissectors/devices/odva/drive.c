/* The AC and DC drive profile. */
#include "devices/odva/odva.h"

enum { MOTOR_DATA = 0x28, DRIVE_OBJECT = 0x2A };

/* A scale is a power of two that the drive may be set to. With one, a value has no known unit. */
typedef enum { OF_SPEED, OF_CURRENT, OF_TIME, SCALE_COUNT } scale_kind;

enum { SPEED_SCALE = 22, CURRENT_SCALE = 23, TIME_SCALE = 28 };

static const dt_name scales[SCALE_COUNT] = {
    {SPEED_SCALE, "speed scale"}, {CURRENT_SCALE, "current scale"}, {TIME_SCALE, "time scale"}};

typedef struct {
    bool scaled[SCALE_COUNT];
} drive_state;

/* clang-format off */

#define ROW(attribute, filter_, name_, ...) .number = (attribute), .field = {.filter = "odva." filter_, .name = (name_), .type = __VA_ARGS__}

static const dt_param motor_rows[] = {
    {ROW(3, "motor.type", "Motor type", DT_U8)},
    {ROW(6, "motor.rated_current", "Rated current", DT_U16, .scale = {1, 10}, .unit = "A")},
    {ROW(7, "motor.rated_voltage", "Rated voltage", DT_U16, .unit = "V")},
    {ROW(9, "motor.rated_frequency", "Rated frequency", DT_U16, .unit = "Hz")},
};

enum { SPEED = 3, SPEED_REFERENCE, CURRENT, TORQUE = 7, TORQUE_REFERENCE, RAMP_UP = 12, RAMP_DOWN };

static const dt_param drive_rows[] = {
    {ROW(3, "ac_drive.at_reference", "At reference", DT_BOOL, .when_set = DT_IS_AT_SETPOINT), .read_only = true},
    {ROW(4, "ac_drive.network_reference", "Network reference", DT_BOOL)},
    {ROW(6, "ac_drive.mode", "Drive mode", DT_U8, .names = (const dt_name[]){{0, "vendor specific"}, {1, "open-loop speed"}, {2, "closed-loop speed"}, {3, "torque"}, {4, "process"}, {5, "position"}, DT_END})},
    [SPEED] =
    {ROW(7, "speed", "Actual speed", DT_I16, .unit = "rpm", .quantity = DT_SPEED), .read_only = true},
    [SPEED_REFERENCE] =
    {ROW(8, "speed_reference", "Speed reference", DT_I16, .unit = "rpm", .quantity = DT_SETPOINT)},
    [CURRENT] =
    {ROW(9, "current", "Motor current", DT_I16, .scale = {1, 10}, .unit = "A", .quantity = DT_CURRENT), .read_only = true},
    {ROW(10, "ac_drive.current_limit", "Current limit", DT_I16)},
    [TORQUE] =
    {ROW(11, "torque", "Actual torque", DT_I16, .quantity = DT_PROCESS), .read_only = true},
    [TORQUE_REFERENCE] =
    {ROW(12, "torque_reference", "Torque reference", DT_I16, .quantity = DT_PROCESS)},
    {ROW(15, "power", "Actual power", DT_I16, .quantity = DT_PROCESS), .read_only = true},
    {ROW(16, "input_voltage", "Input voltage", DT_I16, .quantity = DT_PROCESS), .read_only = true},
    {ROW(17, "output_voltage", "Output voltage", DT_I16, .quantity = DT_PROCESS), .read_only = true},
    [RAMP_UP] =
    {ROW(18, "ac_drive.acceleration_time", "Acceleration time", DT_U16)},
    [RAMP_DOWN] =
    {ROW(19, "ac_drive.deceleration_time", "Deceleration time", DT_U16)},
    {ROW(20, "ac_drive.low_speed_limit", "Low speed limit", DT_U16)},
    {ROW(21, "ac_drive.high_speed_limit", "High speed limit", DT_U16)},
    {ROW(SPEED_SCALE, "ac_drive.speed_scale", "Speed scale", DT_I8)},
    {ROW(CURRENT_SCALE, "ac_drive.current_scale", "Current scale", DT_I8)},
    {ROW(TIME_SCALE, "ac_drive.time_scale", "Time scale", DT_I8)},
    {ROW(29, "ac_drive.reference_from_network", "Reference from the network", DT_BOOL), .read_only = true},
};

static const struct {
    scale_kind kind;
    dt_param row;
} unscaled[] = {
    {OF_SPEED, {ROW(7, "speed_raw", "Actual speed", DT_I16, .quantity = DT_SPEED), .read_only = true}},
    {OF_SPEED, {ROW(8, "speed_reference_raw", "Speed reference", DT_I16, .quantity = DT_SETPOINT)}},
    {OF_CURRENT, {ROW(9, "current_raw", "Motor current", DT_I16, .quantity = DT_CURRENT), .read_only = true}},
};

static const dt_param ramps_in_ms[] = {
    {.number = 18, .field = {.name = "Acceleration time", .type = DT_U16, .unit = "ms", .filtered_as = &drive_rows[RAMP_UP].field}},
    {.number = 19, .field = {.name = "Deceleration time", .type = DT_U16, .unit = "ms", .filtered_as = &drive_rows[RAMP_DOWN].field}},
};

#define ITEM DT_ODVA_ITEM
static const dt_item basic_control[] = {ITEM(RUN_FORWARD), ITEM(RESET)};
static const dt_item control[] = {ITEM(RUN_FORWARD), ITEM(RUN_REVERSE), ITEM(RESET), ITEM(NET_CONTROL), ITEM(NET_REFERENCE)};
static const dt_item basic_status[] = {ITEM(FAULTED), ITEM(RUNNING_FORWARD)};
static const dt_item status[] = {
    ITEM(FAULTED), ITEM(WARNING), ITEM(RUNNING_FORWARD), ITEM(RUNNING_REVERSE), ITEM(READY),
    ITEM(CONTROL_FROM_NET), ITEM(REFERENCE_FROM_NET), ITEM(AT_REFERENCE), {1, &dt_odva_bits[DT_ODVA_STATE]},
};

/* Speed and torque are the variable part, since their rows hang on the scale. */
#define WORDS(name_, length_, items_) .layout = &(const dt_layout){.name = (name_), .length = (length_), DT_ITEMS(items_)}, \
    .is_default = true, .is_variable = true, .variable_offset = 2

static const dt_cip_assembly assemblies[] = {
    {20, DT_OUTPUT, WORDS("Basic speed control", 4, basic_control)},
    {21, DT_OUTPUT, WORDS("Extended speed control", 4, control)},
    {22, DT_OUTPUT, WORDS("Speed and torque control", 6, basic_control)},
    {23, DT_OUTPUT, WORDS("Extended speed and torque control", 6, control)},
    {70, DT_INPUT, WORDS("Basic speed status", 4, basic_status)},
    {71, DT_INPUT, WORDS("Extended speed status", 4, status)},
    {72, DT_INPUT, WORDS("Speed and torque status", 6, basic_status)},
    {73, DT_INPUT, WORDS("Extended speed and torque status", 6, status)},
};

/* clang-format on */

static const dt_param_table objects[] = {
    {"ODVA Motor Data object", DT_CIP_OBJECT(MOTOR_DATA, 1), DT_ROWS(motor_rows)},
    {"ODVA AC/DC Drive object", DT_CIP_OBJECT(DRIVE_OBJECT, 1), DT_ROWS(drive_rows)},
};

static const dt_param *find_param(dt_param_id id)
{
    for (size_t i = 0; i < DT_COUNT(objects); i++) {
        if (dt_id_equal(id, dt_id_cip(objects[i].first.number, 1, id.sub))) {
            return dt_param_find(&objects[i], id.sub);
        }
    }
    return dt_odva_find_supervisor(id);
}

static const dt_param *adapt(const dt_node *node, const dt_param *row)
{
    const drive_state *state = node->device_state;
    for (size_t i = 0; i < DT_COUNT(unscaled); i++) {
        if (state->scaled[unscaled[i].kind] &&
            row == find_param(dt_id_cip(DRIVE_OBJECT, 1, unscaled[i].row.number))) {
            return &unscaled[i].row;
        }
    }
    for (size_t i = 0; i < DT_COUNT(ramps_in_ms) && !state->scaled[OF_TIME]; i++) {
        if (&row->field == ramps_in_ms[i].field.filtered_as) {
            return &ramps_in_ms[i];
        }
    }
    return row;
}

static void lay_out(dt_node *node)
{
    const dt_item outputs[] = {{0, &adapt(node, &drive_rows[SPEED_REFERENCE])->field},
                               {2, &drive_rows[TORQUE_REFERENCE].field}};
    const dt_item inputs[] = {{0, &adapt(node, &drive_rows[SPEED])->field},
                              {2, &drive_rows[TORQUE].field}};
    dt_cip_set_variable_part(node, DT_OUTPUT, outputs, DT_COUNT(outputs));
    dt_cip_set_variable_part(node, DT_INPUT, inputs, DT_COUNT(inputs));
}

static void start(dt_node *node)
{
    drive_state *state = node->device_state;
    const char *units = dt_node_option(node, "units");
    state->scaled[OF_TIME] = state->scaled[OF_SPEED] = state->scaled[OF_CURRENT] =
        g_strcmp0(units, "raw") == 0;
    lay_out(node);
    if (units == NULL) {
        dt_node_explain(node, "units", DT_ORIGIN_ASSUMED,
                        "rpm, 0.1 A and ms, as with scales of 0; option units=raw leaves them off");
    }
}

static void learn(dt_node *node, const dt_transaction *transaction)
{
    drive_state *state = node->device_state;
    const dt_value *value = &transaction->value;
    dt_odva_learn_supervisor(node, transaction);
    for (size_t kind = 0; kind < SCALE_COUNT; kind++) {
        if (dt_id_equal(transaction->id,
                        dt_id_cip(DRIVE_OBJECT, 1, (uint16_t)scales[kind].value)) &&
            value->kind == DT_VALUE_INTEGER && dt_node_option(node, "units") == NULL) {
            state->scaled[kind] = value->raw != 0;
            lay_out(node);
            dt_node_explain(node, scales[kind].name, DT_ORIGIN_BUS, "%d%s", (int)value->raw,
                            value->raw != 0 ? ", so its values are left raw" : "");
        }
    }
}

void dt_odva_list_drive(dt_catalog *catalog)
{
    for (size_t i = 0; i < DT_COUNT(objects); i++) {
        dt_catalog_add_params(catalog, &objects[i]);
    }
    for (size_t i = 0; i < DT_COUNT(unscaled); i++) {
        dt_catalog_add_fields(catalog, &unscaled[i].row.field, 1);
    }
}

static const dt_option options[] = {
    {"units", "standard|raw", "raw for a drive whose speed, current or time scale is not 0", NULL,
     0, 0},
    DT_END,
};

static const dt_cip_device cip = {
    .device_types = (const uint16_t[]){0x02, 0x13, 0},
    .protocol = &dt_odva_protocol,
    DT_ASSEMBLIES(assemblies),
    .adapt = adapt,
};

const dt_device dt_odva_drive = {
    .model = "acdrive",
    .title = "ODVA AC or DC drive",
    .options = options,
    .faults = dt_odva_faults,
    .kind_of_code = dt_odva_kind_of_code,
    .start_needs_edge = true,
    .find_param = find_param,
    .state_size = sizeof(drive_state),
    .start = start,
    .learn = learn,
    .cip = &cip,
};
