/* The parameter object, and the drive profile's objects, in which the SMVector has its own ways. */
#include "devices/smv/rows.h"

/* clang-format off */

static const dt_param motor_rows[] = {
    {ROW(1, "motor.attribute_count", "Number of attributes", DT_U8), READ_ONLY},
    {ROW(2, "motor.attributes", "Attribute list", DT_BYTES), READ_ONLY},
    {ROW(3, "motor.type", "Motor type", DT_U8, .names = dt_smv_motor_types)},
    {ROW(6, "motor.rated_current", "Rated current", DT_U16, TENTHS, .unit = "A")},
    {ROW(7, "motor.rated_voltage", "Rated voltage", DT_U16, .unit = "V")},
    {ROW(9, "motor.rated_frequency", "Rated frequency", DT_U16, .unit = "Hz")},
    {ROW(11, "motor.rated_speed", "Rated speed", DT_U16, .unit = "rpm")},
};

/* The directions have no role, since one alone cannot say that the drive stands: see the learning. */
static const dt_param supervisor_rows[] = {
    {ROW(1, "supervisor.attribute_count", "Number of attributes", DT_U8), READ_ONLY},
    {ROW(2, "supervisor.attributes", "Attribute list", DT_BYTES), READ_ONLY},
    {ROW(3, "supervisor.run_forward", "Run forward", DT_BOOL, .when_set = DT_DO_RUN_FORWARD)},
    {ROW(4, "supervisor.run_reverse", "Run reverse", DT_BOOL, .when_set = DT_DO_RUN_REVERSE)},
    {ROW(5, "supervisor.network_control", "Network control", DT_BOOL, .when_clear = DT_DO_YIELD)},
    {ROW(DT_SMV_SUPERVISOR_STATE, "supervisor.state", "State", DT_U8, CHOICES({3, "ready"}, {4, "enabled"}, {5, "faulted"})), READ_ONLY},
    {ROW(7, "supervisor.running_forward", "Running forward", DT_BOOL), READ_ONLY},
    {ROW(8, "supervisor.running_reverse", "Running in reverse", DT_BOOL), READ_ONLY},
    {ROW(9, "supervisor.ready", "Ready", DT_BOOL, .when_set = DT_IS_READY), READ_ONLY},
    {ROW(10, "supervisor.faulted", "Faulted", DT_BOOL, .when_set = DT_IS_FAULTED), READ_ONLY},
    {ROW(11, "supervisor.warning", "Warning (not supported)", DT_U8), READ_ONLY},
    {ROW(12, "supervisor.reset", "Fault reset", DT_BOOL, .when_set = DT_DO_RESET)},
    {ROW(13, "supervisor.fault_code", "Fault code", DT_U16, .hex = true, .names = dt_smv_fault_codes, .quantity = DT_FAULT_CODE, .rank = DT_RANK_COARSE), READ_ONLY},
    {ROW(15, "supervisor.control_from_network", "Control from the network", DT_U8, .when_clear = DT_IS_LOCAL), READ_ONLY},
    {ROW(16, "supervisor.loss_action", "Action on loss of DeviceNet", DT_U8, .names = dt_smv_loss_actions)},
    {ROW(17, "supervisor.force_trip", "Force a trip", DT_BOOL, .when_set = DT_DO_TRIP)},
};

const dt_param dt_smv_drive_rows[] = {
    {ROW(1, "ac_drive.attribute_count", "Number of attributes", DT_U8), READ_ONLY},
    {ROW(2, "ac_drive.attributes", "Attribute list", DT_BYTES), READ_ONLY},
    {ROW(3, "ac_drive.at_reference", "At reference", DT_BOOL, .when_set = DT_IS_AT_SETPOINT), READ_ONLY},
    {ROW(4, "ac_drive.network_reference", "Network reference", DT_BOOL, .when_clear = DT_DO_OWN_SETPOINT)},
    {ROW(6, "ac_drive.mode", "Drive mode", DT_U8, CHOICES({1, "open-loop speed"}, {2, "vector"}, {3, "torque"}, {4, "PID"})), READ_ONLY},
    [DT_SMV_SPEED] =
    {ROW(7, "speed", "Actual speed", DT_I16, .unit = "rpm", .quantity = DT_SPEED), READ_ONLY},
    [DT_SMV_SPEED_REFERENCE] =
    {ROW(8, "speed_reference", "Speed reference", DT_I16, .unit = "rpm", .quantity = DT_SETPOINT)},
    {ROW(9, "current", "Motor current", DT_I16, TENTHS, .unit = "A", .quantity = DT_CURRENT), READ_ONLY},
    {ROW(15, "power", "Actual power", DT_I16, .unit = "W", .quantity = DT_PROCESS), READ_ONLY},
    {ROW(16, "input_voltage", "Input voltage", DT_I16, .unit = "V", .quantity = DT_PROCESS), READ_ONLY},
    {ROW(17, "output_voltage", "Output voltage", DT_I16, .unit = "V", .quantity = DT_PROCESS), READ_ONLY},
    {ROW(29, "ac_drive.reference_from_network", "Reference from the network", DT_U8, CHOICES({0, "local"}, {1, "network"})), READ_ONLY},
};

/* clang-format on */

static const dt_param_table objects[] = {
    {"SMVector Motor Data object", DT_CIP_OBJECT(0x28, 1), DT_ROWS(motor_rows)},
    {"SMVector Control Supervisor object", DT_CIP_OBJECT(DT_SMV_SUPERVISOR_CLASS, 1),
     DT_ROWS(supervisor_rows)},
    {"SMVector AC/DC Drive object", DT_CIP_OBJECT(0x2A, 1), DT_ROWS(dt_smv_drive_rows)},
};

static const dt_param_table *const parameter_tables[] = {
    &dt_smv_devicenet_parameters, &dt_smv_parameters, &dt_smv_raw_parameters};

bool dt_smv_cip_parameter(dt_param_id id, uint16_t *number)
{
    *number = id.instance;
    return id.instance != 0 &&
           dt_id_equal(id, dt_id_cip(DT_SMV_PARAMETER_CLASS, id.instance, DT_SMV_PARAMETER_VALUE));
}

const dt_param *dt_smv_find_attribute(dt_param_id id)
{
    uint16_t number = 0;
    const dt_param *row = NULL;
    if (dt_smv_cip_parameter(id, &number)) {
        for (size_t i = 0; row == NULL && i < DT_COUNT(parameter_tables); i++) {
            row = dt_param_find(parameter_tables[i], number);
        }
    }
    for (size_t i = 0; i < DT_COUNT(objects); i++) {
        if (id.number == objects[i].first.number && id.instance == objects[i].first.instance) {
            row = dt_param_find(&objects[i], id.sub);
        }
    }
    return row;
}

void dt_smv_list_objects(dt_catalog *catalog)
{
    for (size_t i = 0; i < DT_COUNT(parameter_tables); i++) {
        dt_catalog_add_params(catalog, parameter_tables[i]);
    }
    for (size_t i = 0; i < DT_COUNT(objects); i++) {
        dt_catalog_add_params(catalog, &objects[i]);
    }
}
