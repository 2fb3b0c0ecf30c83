/* The attributes in which the LTMR adds to the standard objects or departs from them. */
#include "devices/ltmr/ltmr.h"

/* clang-format off */
const dt_name dt_ltmr_classes[] = {
    {DT_LTMR_SUPERVISOR, "Control Supervisor"},
    {DT_LTMR_OVERLOAD, "Overload"},
    {0x64, "Identification registers"},
    {0x65, "Statistics registers"},
    {0x66, "Trip record registers"},
    {0x67, "Trip record extension registers"},
    {0x68, "Monitoring registers"},
    {0x69, "Configuration registers 1"},
    {0x6A, "Configuration registers 2"},
    {0x6B, "Setting registers"},
    {0x6C, "Command registers"},
    {0x71, "Custom logic registers"},
    {DT_LTMR_PKW, "Periodic Registers Service (PKW)"},
    {DT_LTMR_INTERFACE, "DeviceNet Interface"},
    DT_END,
};

#define SET(attribute, filter, name, type, ...) {attribute, {DT_FIELD("ltmr." filter, name, type), __VA_ARGS__}, false, false}
#define GET(attribute, filter, name, type, ...) {attribute, {DT_FIELD("ltmr." filter, name, type), __VA_ARGS__}, true, false}
#define PLAIN .unit = NULL
#define PERCENT .unit = "%"
#define SECONDS .unit = "s"
#define TENTHS(unit_) .scale = {1, 10}, .unit = (unit_)
#define PROCESS .quantity = DT_PROCESS

static const dt_name products[] = {
    {0x030, "configured by network"},
    {0x031, "configured by network, with expansion module"},
    {0x130, "configured locally"},
    {0x131, "configured locally, with expansion module"},
    DT_END,
};

static const dt_field identity_status[] = {
    {DT_BIT("ltmr.identity.status.owned", "Owned by a master", 0)},
    {DT_BIT("ltmr.identity.status.configured", "Configured", 2)},
    {DT_BIT("ltmr.identity.status.alarm", "Alarm", 4)},
    {DT_BIT("ltmr.identity.status.trip", "Trip", 5)},
    {DT_BIT("ltmr.identity.status.contactor", "Contactor closed", 6)},
    {DT_BIT("ltmr.identity.status.reverser", "Reversing contactor closed", 7)},
    {DT_BIT("ltmr.identity.status.minor_recoverable", "Minor recoverable trip", 8)},
    {DT_BIT("ltmr.identity.status.minor_unrecoverable", "Minor unrecoverable trip", 9)},
    {DT_BIT("ltmr.identity.status.major_recoverable", "Major recoverable trip", 10)},
    {DT_BIT("ltmr.identity.status.major_unrecoverable", "Major unrecoverable trip", 11)},
    DT_END,
};

static const dt_param identity[] = {
    GET(3, "identity.product_code", "Product code", DT_U16, .names = products),
    GET(5, "identity.status", "Status", DT_U16, .bits = identity_status),
};

static const dt_name states[] = {
    {0, "vendor specific"}, {1, "start-up"}, {2, "not ready"}, {3, "ready"},
    {4, "enabled"}, {5, "stopping"}, {6, "trip stop"}, {7, "tripped"}, DT_END,
};

static const dt_name trip_modes[] = {
    {0, "trip and stop"}, {1, "ignore"}, {2, "frozen"}, {3, "swap"},
    {4, "force forward"}, {5, "force reverse"}, DT_END,
};

static const dt_param supervisor[] = {
    SET(3, "supervisor.run_forward", "Run forward", DT_BOOL, .when_set = DT_DO_RUN_FORWARD),
    SET(4, "supervisor.run_reverse", "Run reverse", DT_BOOL, .when_set = DT_DO_RUN_REVERSE),
    SET(5, "supervisor.net_control", "Network control requested", DT_BOOL, .when_clear = DT_DO_YIELD),
    GET(DT_LTMR_STATE, "supervisor.state", "State", DT_U8, .names = states),
    GET(DT_LTMR_RUNNING_FORWARD, "supervisor.running_forward", "Running forward", DT_BOOL, PLAIN),
    GET(DT_LTMR_RUNNING_REVERSE, "supervisor.running_reverse", "Running reverse", DT_BOOL, PLAIN),
    GET(9, "supervisor.ready", "Ready", DT_BOOL, .when_set = DT_IS_READY),
    GET(10, "supervisor.trip", "Trip", DT_BOOL, .when_set = DT_IS_FAULTED),
    GET(11, "supervisor.alarm", "Alarm", DT_BOOL, .when_set = DT_IS_WARNING),
    SET(12, "supervisor.trip_reset", "Trip reset", DT_BOOL, .when_set = DT_DO_RESET),
    GET(13, "supervisor.trip_code", "Trip code", DT_U16, .names = dt_ltmr_trip_codes, .quantity = DT_FAULT_CODE),
    GET(14, "supervisor.alarm_code", "Alarm code", DT_U16, .names = dt_ltmr_alarm_codes, .quantity = DT_WARNING_CODE),
    GET(15, "supervisor.control_from_net", "Control from network", DT_BOOL, PLAIN),
    SET(DT_LTMR_TRIP_MODE, "supervisor.trip_mode", "Action on network loss", DT_U16, .names = trip_modes),
    SET(17, "supervisor.force_trip", "Force trip", DT_BOOL, .when_set = DT_DO_TRIP),
};

static const dt_name phases[] = {{0, "single-phase"}, {1, "three-phase"}, DT_END};

/* An attribute is PLAIN where its unit in the manual contradicts that of the register behind it. */
static const dt_param overload[] = {
    GET(1, "overload.attribute_count", "Number of attributes", DT_U16, PLAIN),
    SET(3, "overload.trip_flc", "Trip FLC setting (of FLCmax)", DT_U16, PERCENT),
    SET(4, "overload.trip_class", "Trip class", DT_U8, PLAIN),
    GET(5, "overload.average_current", "Average current", DT_I16, TENTHS("A"), .quantity = DT_CURRENT),
    GET(6, "overload.imbalance", "Phase imbalance", DT_U8, PERCENT, PROCESS),
    GET(7, "overload.thermal", "Thermal capacity", DT_U8, PERCENT, PROCESS),
    GET(8, "overload.l1_current", "L1 current", DT_I16, TENTHS("A"), PROCESS),
    GET(9, "overload.l2_current", "L2 current", DT_I16, TENTHS("A"), PROCESS),
    GET(10, "overload.l3_current", "L3 current", DT_I16, TENTHS("A"), PROCESS),
    GET(11, "overload.ground_current", "Ground current", DT_I16, PLAIN, PROCESS),
    GET(101, "overload.l1_current_101", "L1 current", DT_I16, TENTHS("A"), PROCESS),
    GET(102, "overload.l2_current_102", "L2 current", DT_I16, TENTHS("A"), PROCESS),
    GET(103, "overload.l3_current_103", "L3 current", DT_I16, TENTHS("A"), PROCESS),
    GET(104, "overload.ground_current_104", "Ground current", DT_I16, PLAIN, PROCESS),
    GET(105, "overload.l1_ratio", "L1 current ratio (of FLC)", DT_U16, PERCENT, PROCESS),
    GET(106, "overload.l2_ratio", "L2 current ratio (of FLC)", DT_U16, PERCENT, PROCESS),
    GET(107, "overload.l3_ratio", "L3 current ratio (of FLC)", DT_U16, PERCENT, PROCESS),
    GET(108, "overload.average_ratio", "Average current ratio (of FLC)", DT_U16, PERCENT, .quantity = DT_CURRENT),
    GET(109, "overload.thermal_level", "Thermal capacity level (of trip level)", DT_U16, PERCENT, PROCESS),
    GET(110, "overload.ground_current_110", "Ground current", DT_I16, PLAIN, PROCESS),
    GET(111, "overload.current_imbalance", "Current phase imbalance", DT_U16, PERCENT, PROCESS),
    GET(112, "overload.time_to_trip", "Time to trip", DT_U16, SECONDS, PROCESS),
    SET(113, "overload.time_to_reset", "Time to reset", DT_U16, SECONDS),
    SET(127, "overload.phases", "Single-phase or three-phase", DT_U8, .names = phases),
    SET(128, "overload.flc", "FLC setting (of FLCmax)", DT_U16, PERCENT),
    SET(129, "overload.load_class", "Load class", DT_U16, SECONDS),
    SET(132, "overload.thermal_alarm_level", "Thermal alarm level (of trip level)", DT_U16, PERCENT),
    SET(133, "overload.phase_loss_inhibit", "Phase loss inhibit time", DT_U8, PLAIN),
    SET(134, "overload.phase_loss_delay", "Phase loss trip delay", DT_U8, PLAIN),
    SET(136, "overload.ground_delay", "Ground current trip delay", DT_U8, TENTHS("s")),
    SET(137, "overload.ground_trip_level", "Ground current trip level", DT_U8, PLAIN),
    SET(138, "overload.ground_alarm_level", "Ground current alarm level", DT_U8, PLAIN),
    SET(139, "overload.stall_time", "Stall (long start) enabled time", DT_U8, SECONDS),
    SET(140, "overload.stall_trip_level", "Stall (long start) trip level (of FLC)", DT_U16, PERCENT),
    SET(142, "overload.jam_delay", "Jam trip delay", DT_U8, PLAIN),
    SET(143, "overload.jam_trip_level", "Jam trip level (of FLC)", DT_U16, PERCENT),
    SET(144, "overload.jam_alarm_level", "Jam alarm level (of FLC)", DT_U16, PERCENT),
    SET(146, "overload.underload_delay", "Underload trip delay", DT_U8, PLAIN),
    SET(147, "overload.underload_trip_level", "Underload trip level (of FLC)", DT_U8, PERCENT),
    SET(148, "overload.underload_alarm_level", "Underload alarm level (of FLC)", DT_U8, PERCENT),
    SET(149, "overload.imbalance_inhibit", "Current imbalance inhibit time", DT_U8, PLAIN),
    SET(150, "overload.imbalance_delay", "Current imbalance trip delay", DT_U8, TENTHS("s")),
    SET(151, "overload.imbalance_trip_level", "Current imbalance trip level", DT_U8, PERCENT),
    SET(152, "overload.imbalance_alarm_level", "Current imbalance alarm level", DT_U8, PERCENT),
    GET(178, "overload.ct_ratio", "CT ratio", DT_U8, PLAIN),
};

/* The interface object chooses an assembly by its place in one of these lists. */
#define INPUTS(ROW) ROW(0, 50) ROW(1, 51) ROW(2, 52) ROW(3, 53) ROW(4, 54) ROW(5, 110) ROW(6, 111) ROW(7, 112) ROW(8, 113)
#define OUTPUTS(ROW) ROW(0, 2) ROW(1, 3) ROW(2, 4) ROW(3, 5) ROW(4, 5) ROW(5, 100) ROW(6, 101) ROW(7, 102) ROW(8, 103)
#define NAME(choice, instance) {choice, "assembly " #instance},
#define INSTANCE(choice, instance) [choice] = (instance),

static const dt_name inputs[] = {INPUTS(NAME) DT_END};
static const dt_name outputs[] = {OUTPUTS(NAME) DT_END};
static const uint16_t instances[][9] = {[DT_INPUT] = {INPUTS(INSTANCE)}, [DT_OUTPUT] = {OUTPUTS(INSTANCE)}};

static const dt_param interface[] = {
    SET(DT_LTMR_POLL_PRODUCED, "interface.poll_produced", "Poll-produced assembly", DT_U8, .names = inputs),
    SET(DT_LTMR_POLL_CONSUMED, "interface.poll_consumed", "Poll-consumed assembly", DT_U8, .names = outputs),
    SET(DT_LTMR_COS_PRODUCED, "interface.cos_produced", "COS-produced assembly", DT_U8, .names = inputs),
    SET(4, "interface.autobaud", "Automatic baud rate enabled", DT_BOOL, PLAIN),
    SET(DT_LTMR_FIRST_WORD, "interface.word0", "Register of monitoring word 0", DT_U16, PLAIN),
    SET(6, "interface.word1", "Register of monitoring word 1", DT_U16, PLAIN),
    SET(7, "interface.word2", "Register of monitoring word 2", DT_U16, PLAIN),
    SET(8, "interface.word3", "Register of monitoring word 3", DT_U16, PLAIN),
};

static const dt_param_table objects[] = {
    {"TeSys T LTMR Identity object", DT_CIP_OBJECT(DT_LTMR_IDENTITY, 1), DT_ROWS(identity)},
    {"TeSys T LTMR Control Supervisor object", DT_CIP_OBJECT(DT_LTMR_SUPERVISOR, 1), DT_ROWS(supervisor)},
    {"TeSys T LTMR Overload object", DT_CIP_OBJECT(DT_LTMR_OVERLOAD, 1), DT_ROWS(overload)},
    {"TeSys T LTMR DeviceNet Interface object", DT_CIP_OBJECT(DT_LTMR_INTERFACE, 1), DT_ROWS(interface)},
};
/* clang-format on */

const dt_param *dt_ltmr_attribute(dt_param_id id)
{
    for (size_t i = 0; id.space == DT_SPACE_CIP && i < DT_COUNT(objects); i++) {
        if (objects[i].first.number == id.number && objects[i].first.instance == id.instance) {
            return dt_param_find(&objects[i], id.sub);
        }
    }
    return NULL;
}

uint16_t dt_ltmr_chosen_assembly(dt_side side, int64_t choice)
{
    return (uint64_t)choice < DT_COUNT(instances[side]) ? instances[side][choice] : 0;
}

void dt_ltmr_list_objects(dt_catalog *catalog)
{
    for (size_t i = 0; i < DT_COUNT(objects); i++) {
        dt_catalog_add_params(catalog, &objects[i]);
    }
}
