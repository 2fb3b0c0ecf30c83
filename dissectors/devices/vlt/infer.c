#include "devices/vlt/infer.h"

/* The drive takes 2 ms to see a control word, so this leaves room for any bus cycle. */
#define REACTION_LIMIT (500 * DT_MILLISECOND)

static void assume_ppo(dt_node *node, unsigned number, const char *why)
{
    const dt_vlt_state *state = node->device_state;
    if (state->ppo->number != number) {
        dt_vlt_set_ppo(node, dt_ppo_take(node, number, DT_ORIGIN_ASSUMED, why));
    }
}

/*
 * The first word is the parameter channel's in PPO 1, and the control or status word in PPO 4.
 * Parameter numbers end at 992, so there a valid control word's bit 10 is never set.
 */
void dt_vlt_infer_ppo(dt_node *node, dt_side side, dt_bytes data)
{
    enum { CODE = 0xF000, NUMBER = 0x07FF, BIT_10 = 0x0400 };
    static const char why[] = ", by its length and its first word; option ppo= sets it";
    dt_vlt_state *state = node->device_state;
    const uint16_t first = dt_u16(data, 0, DT_BIG_ENDIAN);
    const bool has_code = (first & CODE) != 0;
    const bool valid_in_4 = (first & BIT_10) != 0;
    const bool valid_in_1 = (dt_u16(data, DT_PKW_LENGTH, DT_BIG_ENDIAN) & BIT_10) != 0;
    if (side == DT_OUTPUT && (valid_in_1 || valid_in_4)) {
        state->ppo_in_doubt = false;
        assume_ppo(node, valid_in_4 && !(valid_in_1 && has_code) ? 4 : 1, why);
    } else if (side == DT_INPUT && !has_code && (first & NUMBER) != 0) {
        assume_ppo(node, 4, why);
    }
}

/* In the FC profile, bits 4 to 6 are reserved, and only a trip clears "control ready". */
static bool rules_out_fc(uint16_t status)
{
    return (status & DT_VLT_TRIP) == 0 &&
           ((status & DT_VLT_OFF_OR_INHIBITED) != 0 ||
            (status & (DT_VLT_CONTROL_READY | DT_VLT_BUS_CONTROL)) == DT_VLT_BUS_CONTROL);
}

/* 047E is a start in FC, and OFF 1 in PROFIdrive. */
static bool obeys_off_1(const dt_node *node, uint16_t status)
{
    enum { JOG_AND_ON_BITS = 0x0107, OFF_1 = 0x0006 };
    const uint16_t reasons = DT_VLT_TRIP | DT_VLT_BUS_CONTROL | DT_VLT_RUNNING | DT_VLT_AUTOSTART;
    const dt_vlt_state *state = node->device_state;
    return (state->control & JOG_AND_ON_BITS) == OFF_1 &&
           (status & reasons) == DT_VLT_BUS_CONTROL && dt_command_runs(node->drive.command) &&
           ((state->status & DT_VLT_RUNNING) != 0 ||
            dt_bus_is_past(node->bus, state->control_since + REACTION_LIMIT));
}

static bool starts_in_spite_of_off(const dt_node *node, uint16_t status)
{
    enum { FC_START = 0x005C, ON_1_AND_2 = 0x0003 };
    const uint16_t started = DT_VLT_CONTROL_READY | DT_VLT_BUS_CONTROL | DT_VLT_RUNNING;
    const dt_vlt_state *state = node->device_state;
    return (state->status & DT_VLT_RUNNING) == 0 && (status & started) == started &&
           (state->control & FC_START) == FC_START && (state->control & ON_1_AND_2) != ON_1_AND_2 &&
           node->drive.command != DT_COMMAND_IGNORED;
}

/* The control word that stands has another meaning now, which the status word is judged by. */
static void assume_profile(dt_node *node, dt_vlt_profile profile, const char *why)
{
    const dt_vlt_state *state = node->device_state;
    const uint8_t word[] = {(uint8_t)(state->control >> 8), (uint8_t)state->control};
    dt_vlt_set_profile(node, profile, DT_ORIGIN_ASSUMED, why);
    if (node->drive.command != DT_COMMAND_NONE) {
        const dt_layout *layout = &state->words[DT_OUTPUT].layout;
        dt_drive_control(node, dt_layout_roles(layout, (dt_bytes){word, sizeof word}, NULL),
                         state->master);
    }
}

void dt_vlt_infer_profile(dt_node *node, uint16_t status)
{
    dt_vlt_state *state = node->device_state;
    if (state->formats[DT_OUTPUT].profile == DT_VLT_PROFIDRIVE) {
        if (starts_in_spite_of_off(node, status)) {
            state->fc_proven = true;
            assume_profile(node, DT_VLT_FC,
                           ", as the drive starts on a word that PROFIdrive reads as OFF; option "
                           "profile= sets it");
        }
    } else if (!state->fc_proven && rules_out_fc(status)) {
        assume_profile(
            node, DT_VLT_PROFIDRIVE,
            ", by a status word that the FC profile cannot give; option profile= sets it");
    } else if (!state->fc_proven && obeys_off_1(node, status)) {
        assume_profile(
            node, DT_VLT_PROFIDRIVE,
            ", as the drive stands while control bit 0 is clear; option profile= sets it");
    }
}
