/* What the drive and the motor starter have in common. */
#include "devices/odva/odva.h"

enum { SUPERVISOR = 0x29, STATE_ATTRIBUTE = 6, LOSS_ATTRIBUTE = 16 };

const dt_protocol dt_odva_protocol = {"odva", "ODVA", "ODVA drive and motor starter profiles"};

/* clang-format off */

static const dt_name states[] = {
    {0, "vendor specific"}, {1, "start-up"}, {2, "not ready"}, {3, "ready"}, {4, "enabled"},
    {5, "stopping"}, {6, "fault stop"}, {7, "faulted"},
    DT_END,
};

const dt_field dt_odva_bits[DT_ODVA_BIT_COUNT] = {
    [DT_ODVA_RUN_FORWARD] = {DT_BIT("odva.control.run_forward", "Run forward", 0), .when_set = DT_DO_RUN_FORWARD},
    [DT_ODVA_RUN_REVERSE] = {DT_BIT("odva.control.run_reverse", "Run reverse", 1), .when_set = DT_DO_RUN_REVERSE},
    [DT_ODVA_RESET] = {DT_BIT("odva.control.reset", "Fault reset", 2), .when_set = DT_DO_RESET},
    [DT_ODVA_NET_CONTROL] = {DT_BIT("odva.control.network_control", "Network control", 5), .when_clear = DT_DO_YIELD},
    [DT_ODVA_NET_REFERENCE] = {DT_BIT("odva.control.network_reference", "Network reference", 6), .when_clear = DT_DO_OWN_SETPOINT},
    [DT_ODVA_FAULTED] = {DT_BIT("odva.status.faulted", "Faulted", 0), .when_set = DT_IS_FAULTED},
    [DT_ODVA_WARNING] = {DT_BIT("odva.status.warning", "Warning", 1), .when_set = DT_IS_WARNING},
    [DT_ODVA_RUNNING_FORWARD] = {DT_BIT("odva.status.running_forward", "Running forward", 2), .when_set = DT_IS_RUNNING},
    [DT_ODVA_RUNNING_REVERSE] = {DT_BIT("odva.status.running_reverse", "Running in reverse", 3), .when_set = DT_IS_RUNNING},
    [DT_ODVA_READY] = {DT_BIT("odva.status.ready", "Ready", 4), .when_set = DT_IS_READY},
    [DT_ODVA_CONTROL_FROM_NET] = {DT_BIT("odva.status.control_from_network", "Control from the network", 5), .when_clear = DT_IS_LOCAL},
    [DT_ODVA_REFERENCE_FROM_NET] = {DT_BIT("odva.status.reference_from_network", "Reference from the network", 6)},
    [DT_ODVA_AT_REFERENCE] = {DT_BIT("odva.status.at_reference", "At reference", 7), .when_set = DT_IS_AT_SETPOINT},
    [DT_ODVA_STATE] = {DT_FIELD("odva.status.state", "Drive state", DT_U8), .names = states},
};

#define ROW(attribute, filter_, name_, ...) .number = (attribute), .field = {.filter = "odva.supervisor." filter_, .name = (name_), .type = __VA_ARGS__}

/* The same names, but not the list that a user's table of faults adds to. */
#define WARNINGS (dt_odva_faults + 1)

/* One direction's bit, read alone, cannot say that the motor stands still: they have no role. */
static const dt_param supervisor_rows[] = {
    {ROW(3, "run_forward", "Run forward", DT_BOOL, .when_set = DT_DO_RUN_FORWARD)},
    {ROW(4, "run_reverse", "Run reverse", DT_BOOL, .when_set = DT_DO_RUN_REVERSE)},
    {ROW(5, "network_control", "Network control", DT_BOOL, .when_clear = DT_DO_YIELD)},
    {ROW(STATE_ATTRIBUTE, "state", "State", DT_U8, .names = states), .read_only = true},
    {ROW(7, "running_forward", "Running forward", DT_BOOL), .read_only = true},
    {ROW(8, "running_reverse", "Running in reverse", DT_BOOL), .read_only = true},
    {ROW(9, "ready", "Ready", DT_BOOL, .when_set = DT_IS_READY), .read_only = true},
    {ROW(10, "faulted", "Faulted", DT_BOOL, .when_set = DT_IS_FAULTED), .read_only = true},
    {ROW(11, "warning", "Warning", DT_BOOL, .when_set = DT_IS_WARNING), .read_only = true},
    {ROW(12, "reset", "Fault reset", DT_BOOL, .when_set = DT_DO_RESET)},
    {ROW(13, "fault_code", "Fault code", DT_U16, .hex = true, .names = dt_odva_faults, .quantity = DT_FAULT_CODE), .read_only = true},
    {ROW(14, "warning_code", "Warning code", DT_U16, .hex = true, .names = WARNINGS, .quantity = DT_WARNING_CODE), .read_only = true},
    {ROW(15, "control_from_network", "Control from the network", DT_BOOL, .when_clear = DT_IS_LOCAL), .read_only = true},
    {ROW(LOSS_ATTRIBUTE, "loss_action", "Action on loss of DeviceNet", DT_U8, .names = (const dt_name[]){{0, "fault and stop"}, {1, "ignore"}, DT_END})},
    {ROW(17, "force_trip", "Force a trip", DT_BOOL, .when_set = DT_DO_TRIP)},
};

/* clang-format on */

static const dt_param_table supervisor = {"ODVA Control Supervisor object",
                                          DT_CIP_OBJECT(SUPERVISOR, 1), DT_ROWS(supervisor_rows)};

const dt_param *dt_odva_find_supervisor(dt_param_id id)
{
    return dt_id_equal(id, dt_id_cip(SUPERVISOR, 1, id.sub)) ? dt_param_find(&supervisor, id.sub)
                                                             : NULL;
}

static void learn_reaction(dt_node *node, const dt_value *action)
{
    static const char *const sources[] = {"0x29/1/16 = 0 (fault and stop)",
                                          "0x29/1/16 = 1 (ignore)"};
    const bool is_known = action->raw == 0 || action->raw == 1;
    dt_drive_set_reaction(node, DT_ON_TIME_OUT,
                          !is_known          ? DT_RESPONSE_UNKNOWN
                          : action->raw == 0 ? DT_TRIPS
                                             : DT_RUNS_ON,
                          is_known ? sources[action->raw] : "");
}

void dt_odva_learn_state(dt_node *node, const dt_transaction *transaction)
{
    static const uint32_t roles_of_state[] = {
        [3] = DT_IS_READY,
        [4] = DT_IS_READY | DT_IS_RUNNING,
        [5] = DT_IS_READY | DT_IS_RUNNING,
        [6] = DT_IS_FAULTED,
        [7] = DT_IS_FAULTED,
    };
    const dt_value *state = &transaction->value;
    if (dt_id_equal(transaction->id, dt_id_cip(SUPERVISOR, 1, STATE_ATTRIBUTE)) &&
        transaction->access == DT_READ && state->kind == DT_VALUE_INTEGER && state->raw > 0 &&
        state->raw < (int64_t)DT_COUNT(roles_of_state)) {
        dt_drive_status(node, (dt_roles){.known = DT_IS_READY | DT_IS_RUNNING | DT_IS_FAULTED,
                                         .held = roles_of_state[state->raw]});
    }
}

void dt_odva_learn_supervisor(dt_node *node, const dt_transaction *transaction)
{
    dt_odva_learn_state(node, transaction);
    if (dt_id_equal(transaction->id, dt_id_cip(SUPERVISOR, 1, LOSS_ATTRIBUTE)) &&
        transaction->value.kind == DT_VALUE_INTEGER) {
        learn_reaction(node, &transaction->value);
    }
}

static void list(dt_catalog *catalog)
{
    dt_catalog_add_protocol(catalog, &dt_odva_protocol);
    dt_catalog_add_fields(catalog, dt_odva_bits, DT_ODVA_BIT_COUNT);
    dt_catalog_add_params(catalog, &supervisor);
    dt_odva_list_drive(catalog);
}

const dt_family dt_family_odva = {
    .devices = (const dt_device *const[]){&dt_odva_drive, &dt_odva_starter, NULL}, .list = list};
