/* The two LECOM status words: whether the motor runs, and why the drive has tripped. */
#include "core/bus/bus.h"
#include "devices/smv/rows.h"

/* Of C0150. */
enum {
    ENERGISED = 0x0002,
    AT_SETPOINT = 0x0010,
    ABOVE_THRESHOLD = 0x0020,
    STANDSTILL = 0x0040,
    INHIBITED = 0x0080,
    TRIP_CAUSES = 0x3000,
};
enum { C0068_ENERGISED = 0x0800 };

static const dt_rule communication_error = {
    "smv.communication_error", DT_WARNING, "Communication error reported by the drive",
    "Look at the telegrams to this drive just before.", true};

static const dt_field trip_cause = {
    .type = DT_U16,
    .hex = true,
    .quantity = DT_FAULT_CODE,
    .rank = DT_RANK_COARSE,
    CHOICES({0x1000, "overtemperature, by bit 12 of C0150"},
            {0x2000, "DC bus overvoltage, by bit 13 of C0150"},
            {0x3000, "overtemperature and DC bus overvoltage, by C0150"})};
static const dt_field fault_group = {.type = DT_U8,
                                     .quantity = DT_FAULT_CODE,
                                     .rank = DT_RANK_GROUP,
                                     CHOICES({5, "overtemperature (OH), by bits 0-3 of C0068"})};
/* The SMVector's manual names only group 5. These are from the fault numbers of Lenze's 9200. */
static const dt_field other_group = {
    .name = "C0068 fault group",
    .type = DT_U8,
    .quantity = DT_FAULT_CODE,
    .rank = DT_RANK_HINT,
    CHOICES({1, "C0068 fault group 1, which on other Lenze drives is overcurrent"},
            {2, "C0068 fault group 2, which on other Lenze drives is overvoltage"},
            {9, "C0068 fault group 9, which on other Lenze drives is an external fault"})};

static void offer_name(dt_node *node, const dt_field *field, uint32_t code)
{
    const dt_value value = dt_value_integer(code);
    if (code != 0) {
        dt_drive_code(node, field, &value);
    }
}

static void take_operating_state(dt_node *node, uint16_t word, dt_roles *roles)
{
    dt_smv_state *state = node->device_state;
    const uint8_t error = (uint8_t)((word & DT_SMV_COMMUNICATION_ERROR) >> 4);
    if (error != 0 && error != state->communication_error) {
        dt_report(node->bus, &communication_error, node->address,
                  "C0068 gives the drive's last communication error as %u: %s.", error,
                  dt_name_or(dt_smv_communication_errors, error, "not in the tables"));
    }
    state->communication_error = error;
    const uint32_t group = word & DT_SMV_FAULT_GROUP;
    if ((roles->held & DT_IS_FAULTED) != 0) {
        offer_name(node, dt_name_find(fault_group.names, group) ? &fault_group : &other_group,
                   group);
    }
    if (!state->energised_in_doubt) {
        roles->known |= DT_IS_RUNNING;
        roles->held |= (word & C0068_ENERGISED) != 0 ? DT_IS_RUNNING : 0;
    }
}

/* Bit 1 is "energised" in the LECOM manual, and "pulses inhibited" in Lenze's PROFIBUS guide. */
static void take_status_word(dt_node *node, uint16_t word, dt_roles *roles)
{
    dt_smv_state *state = node->device_state;
    const bool faulted = (roles->held & DT_IS_FAULTED) != 0;
    const bool energised = (word & ENERGISED) != 0;
    const bool sets_off =
        energised && !state->energised_in_doubt && dt_command_runs(node->drive.command);
    const bool stands = faulted || (word & (sets_off ? INHIBITED : STANDSTILL | INHIBITED)) != 0;
    const bool turns = !stands && (word & (AT_SETPOINT | ABOVE_THRESHOLD)) != 0;
    if (faulted) {
        offer_name(node, &trip_cause, word & TRIP_CAUSES);
    } else if (energised ? stands : turns) {
        state->energised_in_doubt = true;
    } else if (energised) {
        state->energised_in_doubt = false;
    }
    roles->known |= DT_IS_RUNNING;
    roles->held |= !stands && (energised || state->energised_in_doubt) ? DT_IS_RUNNING : 0;
}

void dt_smv_take_status(dt_node *node, uint16_t code, uint16_t word)
{
    dt_roles roles =
        dt_roles_of(&dt_smv_find_code(dt_id(DT_SPACE_CODE, code))->field, word, &node->drive.words);
    if (code == DT_SMV_OPERATING_STATE) {
        take_operating_state(node, word, &roles);
    } else {
        take_status_word(node, word, &roles);
    }
    dt_drive_status(node, roles);
}

void dt_smv_list_rules(dt_catalog *catalog)
{
    dt_catalog_add_rules(catalog, &communication_error, 1);
}
