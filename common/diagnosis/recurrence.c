#include "common/diagnosis/recurrence.h"

enum { LOOP_TRIPS = 3, REFUSALS = 3 };

#define CHATTER_TIME (5 * DT_SECOND)
#define CALM_TIME (30 * DT_SECOND)
#define LOOP_TIME (300 * DT_SECOND)
/* A start that is taken back sooner may not have had its chance. */
#define CHANCE_TO_START (500 * DT_MILLISECOND)

#define REPORT(event, rule, ...)                                                                   \
    dt_report((event)->node->bus, &dt_core_rules[rule], (event)->address, __VA_ARGS__)

/* Gives how many there are now. */
static uint32_t count_in(dt_series_of *series, dt_moment at, dt_time longest_pause)
{
    if (series->count == 0 || at.time - series->last > longest_pause) {
        *series = (dt_series_of){.first = at};
    }
    series->last = at.time;
    return series->count += series->count < UINT32_MAX;
}

static dt_moment last_start(const dt_recurrence *self)
{
    return self->starts[(self->start_count + DT_CHATTER_STARTS - 1) % DT_CHATTER_STARTS];
}

static void see_start(dt_recurrence *self, const dt_event *event)
{
    self->chatters = self->chatters && event->at.time - last_start(self).time < CALM_TIME;
    self->starts[self->start_count++ % DT_CHATTER_STARTS] = event->at;
    const dt_moment first = self->starts[self->start_count % DT_CHATTER_STARTS];
    const dt_time span = event->at.time - first.time;
    if (!self->chatters && first.frame != 0 && span > 0 &&
        span + event->bus->resolution <= CHATTER_TIME) {
        self->chatters = true;
        REPORT(event, DT_RULE_CHATTER,
               "The run command chatters: it has come %d times in %s, since frame %u.",
               DT_CHATTER_STARTS, dt_about(span).chars, first.frame);
    }
}

static void see_refusal(dt_recurrence *self, const dt_event *event, const char *how)
{
    if (count_in(&self->refusals, event->at, LOOP_TIME) == REFUSALS) {
        REPORT(event, DT_RULE_START_REFUSED,
               "The drive has refused %d starts in a row, since frame %u: %s.", REFUSALS,
               self->refusals.first.frame, how);
    }
}

static void see_command(dt_recurrence *self, const dt_event *event)
{
    const dt_command command = event->command.command;
    const dt_drive *drive = &event->node->drive;
    if (command == DT_COMMAND_RESET) {
        self->was_reset = true;
        self->resetter = event->command.master;
        return;
    }
    if (dt_command_runs(command) && command != DT_COMMAND_JOG && dt_command_stops(self->command)) {
        self->has_run = drive->state == DT_STATE_RUNNING;
        see_start(self, event);
    } else if (!dt_command_runs(command) && dt_command_runs(self->command) &&
               self->start_count > 0 && !self->has_run &&
               event->at.time - last_start(self).time >= CHANCE_TO_START &&
               drive->last[DT_INPUT].layout != NULL && (drive->status.known & DT_IS_RUNNING) != 0) {
        see_refusal(self, event, "it did not run before the master took the command back");
    }
    self->command = command;
}

static void see_trip(dt_recurrence *self, const dt_event *event)
{
    if (count_in(&self->trips, event->at, LOOP_TIME) == LOOP_TRIPS) {
        REPORT(event, DT_RULE_RESET_LOOP,
               "The drive has tripped %d times since frame %u, and was reset in between %s%s.",
               LOOP_TRIPS, self->trips.first.frame,
               self->was_reset ? "by " : "with no command from the bus",
               self->was_reset ? dt_master_text(self->resetter).chars : "");
    }
    self->was_reset = false;
}

static void see_write(dt_recurrence *self, const dt_event *event)
{
    const dt_transaction *transaction = event->transaction;
    if (transaction->result != DT_RESULT_REJECTED || transaction->param == NULL ||
        transaction->value.kind != DT_VALUE_INTEGER ||
        event->node->drive.state == DT_STATE_RUNNING) {
        return;
    }
    const dt_roles roles =
        dt_roles_of(&transaction->param->field, (uint32_t)transaction->value.raw, NULL);
    if (dt_command_runs(dt_roles_command(roles))) {
        char how[DT_PHRASE_SIZE];
        dt_text text = DT_TEXT_OVER(how);
        dt_text_printf(&text, "it rejects each write of %s (%s)", dt_id_text(transaction->id).chars,
                       transaction->param->field.name);
        see_refusal(self, event, how);
    }
}

G_GNUC_NO_INLINE
void dt_recurrence_see(dt_recurrence *self, const dt_event *event)
{
    if (event->kind == DT_EVENT_COMMAND) {
        see_command(self, event);
    } else if (event->kind == DT_EVENT_PARAM) {
        see_write(self, event);
    } else if (event->state.to == DT_STATE_RUNNING) {
        self->has_run = true;
        self->refusals.count = 0;
    } else if (event->state.to == DT_STATE_FAULTED && event->state.from != DT_STATE_UNKNOWN &&
               event->state.from != DT_STATE_OFFLINE) {
        see_trip(self, event);
    }
}
