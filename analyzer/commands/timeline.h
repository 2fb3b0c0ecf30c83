/* The rows of the timeline, which `record` prints as well. */
#ifndef DT_COMMANDS_TIMELINE_H
#define DT_COMMANDS_TIMELINE_H

#include "analyzer/commands/command.h"

extern const dt_command_spec dt_timeline_command;

uint32_t dt_timeline_events(void);
/* Fills the cells of the command's columns. False for an event that has no row. */
bool dt_timeline_cells(const dt_event *event, dt_cell *cells, dt_text *message);
/* For an event that has a row: writes its message, and gives the name of its kind. */
const char *dt_timeline_tell(const dt_event *event, dt_text *message);

#endif
