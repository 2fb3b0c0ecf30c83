#include "common/diagnosis/following.h"

#include <math.h>

#define LIMIT_TIME (3 * DT_SECOND)
#define GAP_TIME (4 * DT_SECOND)
#define RECOVERY_TIME (10 * DT_SECOND)
/* As parts of the setpoint. */
#define WIDE_GAP 0.2
#define CLOSED_GAP 0.05
#define PROGRESS 0.003

G_GNUC_NO_INLINE
static void report(const dt_following *self, const dt_event *event, bool is_limiting,
                   bool can_compare)
{
    const dt_node *node = event->node;
    const dt_reading *speed = &node->drive.readings[DT_SPEED].latest;
    const dt_reading *setpoint = &node->drive.readings[DT_SETPOINT].latest;
    char values[2 * DT_PHRASE_SIZE];
    dt_text text = DT_TEXT_OVER(values);
    if (speed->field != NULL && fabs(speed->number) < (1 - CLOSED_GAP) * self->speed_then) {
        dt_text_printf(&text, " Its speed has fallen from %s to %s",
                       dt_number(dt_field_round(speed->field, self->speed_then)).chars,
                       dt_value_text_of(speed->field, fabs(speed->number)).chars);
    } else if (speed->field != NULL) {
        dt_text_printf(&text, " Its speed is %s",
                       dt_value_text_of(speed->field, speed->number).chars);
    }
    if (can_compare) {
        dt_text_printf(&text, ", against a setpoint of %s",
                       dt_value_text_of(setpoint->field, setpoint->number).chars);
    }
    dt_report(node->bus, &dt_core_rules[is_limiting ? DT_RULE_LIMITING : DT_RULE_SETPOINT_MISSED],
              node->address, "The drive has %s for %s, since frame %u.%s%s",
              is_limiting ? "run at its current limit" : "been far from its setpoint",
              dt_about(event->at.time - self->since.time).chars, self->since.frame, values,
              text.length > 0 ? "." : "");
}

G_GNUC_NO_INLINE
void dt_following_look(dt_following *self, const dt_event *event)
{
    const dt_drive *drive = &event->node->drive;
    const dt_reading *speed = &drive->readings[DT_SPEED].latest;
    const dt_reading *setpoint = &drive->readings[DT_SETPOINT].latest;
    const uint32_t status = drive->status.held;
    const double wanted = fabs(setpoint->number);
    const double gap = fabs(fabs(speed->number) - wanted);
    const bool runs =
        drive->state == DT_STATE_RUNNING && !dt_command_stops(drive->command) && !drive->idle;
    const bool can_compare = speed->field != NULL && setpoint->field != NULL && wanted > 0 &&
                             dt_command_runs(drive->command) && drive->command != DT_COMMAND_JOG &&
                             (status & DT_IS_LOCAL) == 0 &&
                             (drive->control.held & DT_DO_OWN_SETPOINT) == 0 &&
                             (speed->field->unit == setpoint->field->unit ||
                              g_strcmp0(speed->field->unit, setpoint->field->unit) == 0);
    const bool says_so = (drive->status.known & DT_IS_AT_SETPOINT) != 0
                             ? (status & DT_IS_AT_SETPOINT) == 0
                             : self->has_tracked && fabs(speed->number) < wanted;
    const bool is_limiting = runs && (status & DT_IS_LIMITING) != 0;
    const double last_speed = self->last_speed;
    self->last_speed = fabs(speed->number);
    self->has_tracked = self->has_tracked || (runs && can_compare && gap <= CLOSED_GAP * wanted);
    if (!is_limiting && !(runs && can_compare && says_so && gap > CLOSED_GAP * wanted)) {
        self->well_since = self->since.frame != 0 ? event->at.time : self->well_since;
        self->is_reported = self->is_reported && event->at.time - self->well_since < RECOVERY_TIME;
        self->since.frame = 0;
        return;
    }
    if (self->since.frame == 0 ||
        (!is_limiting && fabs(wanted - self->setpoint) > CLOSED_GAP * wanted)) {
        *self = (dt_following){event->at,
                               event->at.time,
                               MAX(last_speed, self->last_speed),
                               wanted,
                               gap,
                               self->last_speed,
                               self->has_tracked,
                               self->is_reported,
                               0};
    }
    /* A heavy load is brought up to speed at the limit, and a long ramp takes its time. */
    if (can_compare && gap < self->least_gap - PROGRESS * wanted) {
        self->least_gap = gap;
        self->progress = event->at.time;
    }
    const dt_time stuck = event->at.time - self->progress - event->bus->resolution;
    if (!self->is_reported &&
        (is_limiting ? stuck >= LIMIT_TIME : stuck >= GAP_TIME && gap > WIDE_GAP * wanted)) {
        self->is_reported = true;
        report(self, event, is_limiting, can_compare);
    }
}
