#include "analyzer/commands/timeline.h"

enum { EVENT, STATE, PREVIOUS, COMMAND, MASTER, CONNECTION, ACTIVE, CODE, MESSAGE, COLUMN_COUNT };

static const dt_column columns[COLUMN_COUNT + 1] = {
    [EVENT] = {"event", 10},    [STATE] = {"state", 0},   [PREVIOUS] = {"previous", 0},
    [COMMAND] = {"command", 0}, [MASTER] = {"master", 0}, [CONNECTION] = {"connection", 0},
    [ACTIVE] = {"active", 0},   [CODE] = {"code", 0},     [MESSAGE] = {"message", 1},
};

static dt_tone fill_state(const dt_event *event, dt_cell *cells, dt_text *message)
{
    cells[STATE] = dt_cell_text(dt_state_name(event->state.to));
    dt_text_add(message, cells[STATE].text);
    if (event->state.from != DT_STATE_UNKNOWN) {
        cells[PREVIOUS] = dt_cell_text(dt_state_name(event->state.from));
        dt_text_printf(message, " (was %s)", cells[PREVIOUS].text);
    }
    return dt_state_tone(event->state.to);
}

static dt_tone fill_command(const dt_event *event, dt_cell *cells, dt_text *message)
{
    cells[COMMAND] = dt_cell_text(dt_command_name(event->command.command));
    dt_text_add(message, cells[COMMAND].text);
    if (event->command.master >= 0) {
        cells[MASTER] = dt_cell_number(event->command.master);
        dt_text_printf(message, ", from master %d", event->command.master);
    }
    return DT_TONE_PLAIN;
}

static dt_tone fill_link(const dt_event *event, dt_cell *cells, dt_text *message)
{
    const dt_link_change change = event->link->change;
    cells[CONNECTION] = dt_cell_text(dt_link_change_name(change));
    dt_text_add(message, event->link->text);
    if (change == DT_LINK_LOST) {
        return DT_TONE_BAD;
    }
    return change == DT_LINK_IDLE || change == DT_LINK_RESTART ? DT_TONE_DOUBTFUL : DT_TONE_PLAIN;
}

static dt_tone fill_condition(const dt_event *event, dt_cell *cells, dt_text *message)
{
    const bool active = event->condition.active;
    const bool named = event->condition.text[0] != '\0';
    cells[ACTIVE] = dt_cell_json(active ? "true" : "false");
    cells[CODE] = dt_cell_if(active && named, dt_cell_number(event->condition.code));
    if (!active) {
        dt_text_add(message, "cleared");
        return DT_TONE_PLAIN;
    }
    dt_text_add(message, named ? event->condition.text : "set");
    return event->kind == DT_EVENT_FAULT ? DT_TONE_BAD : DT_TONE_DOUBTFUL;
}

static dt_tone fill_control(const dt_event *event, dt_cell *cells, dt_text *message)
{
    cells[ACTIVE] = dt_cell_json(event->condition.active ? "true" : "false");
    dt_text_add(message, event->condition.active ? "local: not controlled from the bus"
                                                 : "controlled from the bus");
    return DT_TONE_PLAIN;
}

static dt_tone fill_device(const dt_event *event, dt_cell *cells G_GNUC_UNUSED, dt_text *message)
{
    dt_text_add(message, event->condition.text);
    return DT_TONE_FAINT;
}

static const struct {
    dt_event_kind kind;
    const char *name;
    dt_tone (*fill)(const dt_event *event, dt_cell *cells, dt_text *message);
} kinds[] = {
    {DT_EVENT_STATE, "state", fill_state},         {DT_EVENT_COMMAND, "command", fill_command},
    {DT_EVENT_WARNING, "warning", fill_condition}, {DT_EVENT_FAULT, "fault", fill_condition},
    {DT_EVENT_CONTROL, "control", fill_control},   {DT_EVENT_LINK, "connection", fill_link},
    {DT_EVENT_DEVICE, "device", fill_device},
};

uint32_t dt_timeline_events(void)
{
    uint32_t events = 0;
    for (size_t i = 0; i < DT_COUNT(kinds); i++) {
        events |= (uint32_t)kinds[i].kind;
    }
    return events;
}

bool dt_timeline_cells(const dt_event *event, dt_cell *cells, dt_text *message)
{
    for (size_t i = 0; i < DT_COUNT(kinds); i++) {
        if (kinds[i].kind == event->kind) {
            const dt_tone tone = kinds[i].fill(event, cells, message);
            cells[EVENT] = dt_cell_text(kinds[i].name);
            cells[MESSAGE] = dt_cell_toned(message->chars, tone);
            return true;
        }
    }
    return false;
}

const char *dt_timeline_tell(const dt_event *event, dt_text *message)
{
    dt_cell cells[COLUMN_COUNT] = {0};
    return dt_timeline_cells(event, cells, message) ? cells[EVENT].text : "";
}

static void on_event(void *table, const dt_event *event)
{
    char buffer[DT_MESSAGE_SIZE];
    dt_text message = DT_TEXT_OVER(buffer);
    dt_cell cells[COLUMN_COUNT] = {0};
    if (dt_timeline_cells(event, cells, &message)) {
        dt_table_offer(table, dt_event_place(event), cells);
    }
}

static void analyse(dt_session *session, dt_table *table)
{
    const dt_observer observer = {
        .context = table, .wanted = dt_timeline_events(), .on_event = on_event};
    if (dt_session_run(session, &observer)) {
        dt_table_say_if_empty(table, "No changes");
    }
}

const dt_command_spec dt_timeline_command = {
    .name = "timeline",
    .help = "Each change of state, command, warning and connection",
    DT_BATCH_COMMAND,
    .takes = DT_TAKES_BATCH,
    .columns = columns,
    .analyse = analyse,
};
