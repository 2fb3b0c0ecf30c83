#include "analyzer/commands/command.h"

enum { SIGNAL, VALUE, UNIT, MEANING, FILTER, COLUMN_COUNT };

static const dt_column columns[COLUMN_COUNT + 1] = {
    [SIGNAL] = {"signal", 36},  [VALUE] = {"value", -12}, [UNIT] = {"unit", 4},
    [MEANING] = {"meaning", 1}, [FILTER] = {"filter", 0},
};

static void on_event(void *table, const dt_event *event)
{
    const dt_field *field = event->signal.field;
    const dt_node_view view = dt_node_look(event->node);
    dt_cell cells[COLUMN_COUNT] = {
        [SIGNAL] = dt_cell_text(field->name),
        [VALUE] = dt_cell_number(event->signal.value->number),
        [UNIT] = dt_cell_text(field->unit),
        [MEANING] = dt_cell_text(dt_view_meaning(&view, field, event->signal.value)),
        [FILTER] = dt_cell_text(field->filter),
    };
    dt_word word = {{0}};
    if (dt_table_is_text(table)) {
        dt_text text = DT_TEXT_OVER(word.chars);
        dt_text_add_shown(&text, field, &(dt_shown){.value = *event->signal.value});
        cells[VALUE] = dt_cell_text(word.chars);
    }
    dt_table_offer(table, dt_event_place(event), cells);
}

static void analyse(dt_session *session, dt_table *table)
{
    if (dt_session_run(
            session,
            &(dt_observer){.context = table, .wanted = DT_EVENT_SIGNAL, .on_event = on_event})) {
        dt_table_say_if_empty(table, "No process values");
    }
}

const dt_command_spec dt_signals_command = {
    .name = "signals",
    .help = "Each process value, when it first shows or changes",
    DT_BATCH_COMMAND,
    .takes = DT_TAKES_BATCH,
    .columns = columns,
    .analyse = analyse,
};
