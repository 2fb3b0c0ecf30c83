/* A drive's state, kept the same way on every bus. Decoders report; this decides what changed. */
#ifndef DT_CORE_DRIVE_H
#define DT_CORE_DRIVE_H

#include "core/bus/describe.h"

/* As it was before the present telegram, whose values are from after any stop that it reports. */
const dt_reading *dt_drive_earlier_reading(const dt_node *node, dt_quantity quantity);

/*
 * One cycle's data, already checked. State, commands, codes and signals all follow from the
 * layout's rows. Only what has changed is read.
 */
void dt_drive_cyclic(dt_node *node, dt_side side, const dt_layout *layout, dt_bytes data,
                     int master);
/* Gives out the transaction; if it succeeded, its value counts as reported or commanded. */
void dt_drive_transaction(dt_node *node, const dt_transaction *transaction);
/* Only the second half: for a value that comes with no request of its own. */
void dt_drive_value(dt_node *node, const dt_transaction *transaction);
void dt_drive_link(dt_node *node, const dt_link *link);

/* The parts of the above, for what no row can say. */
void dt_drive_status(dt_node *node, dt_roles roles);
void dt_drive_control(dt_node *node, dt_roles roles, int master);
/*
 * A field whose quantity is DT_FAULT_CODE or DT_WARNING_CODE. Report it before the status. It names
 * the condition by its enumeration, by those of its bits that are set, or by its text.
 */
void dt_drive_code(dt_node *node, const dt_field *field, const dt_value *value);
/* For device->learn. `source` names the setting: "P414 = 1 (hold)". */
void dt_drive_set_reaction(dt_node *node, dt_occasion occasion, dt_response response,
                           const char *source);

static inline bool dt_result_is_failure(dt_result result)
{
    return result != DT_RESULT_OK && result != DT_RESULT_BROADCAST && result != DT_RESULT_PENDING;
}

const char *dt_result_name(dt_result result);
const char *dt_link_change_name(dt_link_change change);

#endif
