/* States, from a drive's status and from its connection. */
#include "core/drive/parts.h"

static void set_state(dt_node *node, dt_state state)
{
    const dt_state from = node->drive.state;
    if (state != from) {
        node->drive.state = state;
        dt_node_emit(node, &(dt_event){.kind = DT_EVENT_STATE, .state = {from, state}});
    }
}

void dt_drive_take_status(dt_node *node, dt_roles roles, bool cyclic)
{
    dt_drive *drive = &node->drive;
    const dt_roles before = drive->status;
    dt_roles_merge(&drive->status, roles, DT_STATUS_ROLES);
    const dt_roles status = drive->status;

    if (((before.held ^ status.held) & DT_IS_LOCAL) != 0) {
        const bool local = (status.held & DT_IS_LOCAL) != 0;
        dt_node_emit(node, &(dt_event){.kind = DT_EVENT_CONTROL,
                                       .condition = {.active = local, .text = ""}});
    }
    /* "No fault", read on its own, does not say whether the motor turns. */
    const dt_state state = dt_roles_state(status);
    if (state != DT_STATE_UNKNOWN &&
        (cyclic || (status.known & DT_IS_RUNNING) != 0 || state == DT_STATE_FAULTED ||
         drive->state == DT_STATE_FAULTED)) {
        set_state(node, state);
    }
    if ((roles.known & DT_IS_FAULTED) != 0) {
        dt_drive_set_condition(node, DT_FAULT_CODE, (status.held & DT_IS_FAULTED) != 0);
    }
    if ((roles.known & DT_IS_WARNING) != 0) {
        dt_drive_set_condition(node, DT_WARNING_CODE, (status.held & DT_IS_WARNING) != 0);
    }
    if ((roles.known & DT_IS_RUNNING) != 0) {
        dt_drive_check_start(node);
    }
}

void dt_drive_status(dt_node *node, dt_roles roles)
{
    dt_drive_take_status(node, roles, false);
    /* The next cyclic word has the last say, even if it has not changed. */
    node->drive.last[DT_INPUT].layout = NULL;
}

const char *dt_link_change_name(dt_link_change change)
{
    static const char *const names[] = {"opened", "released", "lost", "idle",
                                        "active", "restart",  "step"};
    return names[change];
}

void dt_drive_link(dt_node *node, const dt_link *link)
{
    dt_drive *drive = &node->drive;
    if (link->change == DT_LINK_IDLE || link->change == DT_LINK_ACTIVE) {
        const bool idle = link->change == DT_LINK_IDLE;
        if (idle == drive->idle) {
            return;
        }
        drive->idle = idle;
        drive->start_pending = false;
        drive->command = DT_COMMAND_NONE;
        drive->last[DT_OUTPUT].layout = NULL;
    }
    dt_node_emit(node, &(dt_event){.kind = DT_EVENT_LINK, .link = link});
    const bool ends = link->change == DT_LINK_LOST || link->change == DT_LINK_RELEASED ||
                      link->change == DT_LINK_RESTART;
    if ((ends || link->change == DT_LINK_IDLE) && node->bus->surveyor != NULL) {
        node->bus->surveyor->on_break(node);
    }
    if (ends) {
        node->cadence.paused = true;
        if (drive->state != DT_STATE_UNKNOWN) {
            set_state(node, DT_STATE_OFFLINE);
        }
        drive->status = (dt_roles){.held = drive->status.held & DT_IS_LOCAL};
        drive->start_pending = false;
        dt_drive_forget_data(node);
    }
}

void dt_drive_set_reaction(dt_node *node, dt_occasion occasion, dt_response response,
                           const char *source)
{
    dt_reaction *reaction = &node->drive.reactions[occasion];
    reaction->response = response;
    g_strlcpy(reaction->source, source, sizeof reaction->source);
}
