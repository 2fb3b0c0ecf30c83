#include "common/diagnosis/history.h"

#include "common/diagnosis/node_map.h"

struct dt_history {
    dt_node_map nodes; /* to their dt_past */
    GPtrArray *buses;
    dt_plant_past plant;
};

static void free_past(gpointer data)
{
    dt_past *past = data;
    dt_writes_clear(&past->writes);
    g_free(past);
}

dt_history *dt_history_new(void)
{
    dt_history *history = g_new0(dt_history, 1);
    dt_node_map_init(&history->nodes, free_past);
    history->buses = g_ptr_array_new_with_free_func(g_free);
    return history;
}

void dt_history_free(dt_history *history)
{
    dt_node_map_clear(&history->nodes);
    g_ptr_array_unref(history->buses);
    g_free(history);
}

dt_past *dt_past_of(dt_history *history, const dt_node *node)
{
    dt_past *past = dt_node_map_get(&history->nodes, node, sizeof *past);
    past->node = node;
    return past;
}

G_GNUC_NO_INLINE
dt_bus_past *dt_history_of_bus(dt_history *history, const dt_bus *bus)
{
    for (guint i = 0; i < history->buses->len; i++) {
        if (((const dt_bus_past *)history->buses->pdata[i])->bus == bus) {
            return history->buses->pdata[i];
        }
    }
    dt_bus_past *past = g_new0(dt_bus_past, 1);
    past->bus = bus;
    g_ptr_array_add(history->buses, past);
    return past;
}

const GPtrArray *dt_history_buses(const dt_history *history)
{
    return history->buses;
}

const dt_plant_past *dt_history_of_plant(const dt_history *history)
{
    return &history->plant;
}

static void set_lasting(dt_lasting *lasting, bool active, dt_moment at, const char *text)
{
    if (!active || lasting->at.frame == 0) {
        lasting->at = active ? at : (dt_moment){0};
    }
    g_strlcpy(lasting->text, text, sizeof lasting->text);
}

G_GNUC_NO_INLINE
static void see_link(dt_history *history, dt_past *past, const dt_event *event)
{
    const dt_link *link = event->link;
    if (link->change == DT_LINK_IDLE || link->change == DT_LINK_ACTIVE) {
        set_lasting(&past->idle, link->change == DT_LINK_IDLE, event->at, link->text);
    } else if (link->change == DT_LINK_OPENED) {
        past->is_away = false;
    } else if (link->change != DT_LINK_STEP) {
        past->parted.at.frame = 0;
        set_lasting(&past->parted, true, event->at, link->text);
        past->link = (dt_link){.change = link->change,
                               .silent = link->silent,
                               .last_heard = dt_bus_as_captured(event->bus, link->last_heard),
                               .limit = link->limit};
        g_strlcpy(past->limit_name, link->limit_name != NULL ? link->limit_name : "",
                  sizeof past->limit_name);
        if (!past->is_away && link->change != DT_LINK_RELEASED && link->silent != DT_PARTY_MASTER) {
            dt_plant_see_mishap(
                &history->plant,
                (dt_mishap){
                    event->node, link->last_heard.frame != 0 ? past->link.last_heard : event->at,
                    event->at, link->change == DT_LINK_LOST ? "was lost" : "restarted", false});
        }
        past->is_away = true;
    }
}

G_GNUC_NO_INLINE
static void see_state(dt_history *history, dt_past *past, const dt_event *event)
{
    const bool was_known =
        event->state.from != DT_STATE_UNKNOWN && event->state.from != DT_STATE_OFFLINE;
    if (event->state.to == DT_STATE_RUNNING) {
        past->running_since = event->at;
        past->start_seen = was_known;
        dt_trends_restart(&past->trends);
    }
    if (event->state.from == DT_STATE_RUNNING) {
        past->stopped_at = event->at;
    } else if (event->state.from == DT_STATE_FAULTED) {
        past->fault_ended = event->at;
    }
    if (event->state.to == DT_STATE_FAULTED && was_known) {
        dt_plant_see_mishap(&history->plant,
                            (dt_mishap){event->node, event->at, event->at, "tripped", false});
    }
    if (was_known) {
        dt_disturbance_see_state(dt_history_of_bus(history, event->bus), event);
    }
}

G_GNUC_NO_INLINE
static void see_warning(dt_history *history, dt_past *past, const dt_event *event)
{
    if (event->condition.active && past->warning.at.frame == 0 && past->running_since.frame != 0 &&
        past->running_since.frame < event->at.frame) {
        dt_plant_see_mishap(&history->plant,
                            (dt_mishap){event->node, event->at, event->at, "warned", true});
    }
    set_lasting(&past->warning, event->condition.active, event->at, event->condition.text);
}

G_GNUC_NO_INLINE
static void see_command(dt_history *history, dt_past *past, const dt_event *event)
{
    if (event->command.command == DT_COMMAND_RESET) {
        past->reset = event->at;
        return;
    }
    past->earlier_order = past->order;
    past->order = (dt_order){event->command.command, past->earlier_order.command, event->at,
                             event->command.master};
    if (past->order.replaced != DT_COMMAND_NONE &&
        dt_command_runs(past->order.command) != dt_command_runs(past->order.replaced)) {
        dt_suspects_see_command(&past->suspects, &history->plant, event);
    }
}

/* That its master is idle, or that it is away, the bus itself has shown. */
G_GNUC_NO_INLINE
static void forget_drive(dt_history *history, dt_past *past)
{
    dt_writes_clear(&past->writes);
    *past = (dt_past){.node = past->node, .idle = past->idle, .is_away = past->is_away};
    dt_plant_forget_mishaps(&history->plant, past->node);
}

G_GNUC_NO_INLINE
static void see_node(dt_history *history, const dt_event *event)
{
    dt_past *past = dt_past_of(history, event->node);
    switch (event->kind) {
    case DT_EVENT_STATE:
        see_state(history, past, event);
        break;
    case DT_EVENT_COMMAND:
        see_command(history, past, event);
        break;
    case DT_EVENT_WARNING:
        see_warning(history, past, event);
        break;
    case DT_EVENT_CONTROL:
        set_lasting(&past->local, event->condition.active, event->at, event->condition.text);
        break;
    case DT_EVENT_LINK:
        see_link(history, past, event);
        break;
    case DT_EVENT_PARAM:
        dt_writes_see(&past->writes, event);
        dt_trends_see_read(&past->trends, event);
        break;
    case DT_EVENT_BIT:
        dt_flags_see(&past->flags, event);
        dt_trends_see_data(&past->trends, event);
        break;
    case DT_EVENT_SAMPLE:
        dt_trends_see_data(&past->trends, event);
        break;
    case DT_EVENT_TAKEN_BACK:
        forget_drive(history, past);
        break;
    default:
        break;
    }
}

/* What it says comes as other events. */
static bool is_status_read(const dt_event *event)
{
    return event->kind == DT_EVENT_PARAM && event->transaction->access == DT_READ &&
           event->transaction->param != NULL && event->transaction->param->field.bits != NULL;
}

void dt_history_see(dt_history *history, const dt_event *event)
{
    if (event->kind == DT_EVENT_INPUT) {
        dt_plant_see_input(&history->plant, event);
    } else if (event->kind == DT_EVENT_DAMAGE || event->kind == DT_EVENT_FINDING) {
        if (event->bus != NULL) {
            dt_disturbance_see_error(dt_history_of_bus(history, event->bus), event);
        }
    } else if (event->node != NULL && !is_status_read(event)) {
        see_node(history, event);
    }
}
