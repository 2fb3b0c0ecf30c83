/*
 * Does the status follow the command, and the speed the setpoint? Valves and controllers follow
 * their outputs too, so no one sign is proof, and what no drive would do refutes the candidate.
 */
#include "survey/trial.h"

#include <math.h>

#define STEADY_TIME (300 * DT_MILLISECOND)
#define TWITCH_TIME (100 * DT_MILLISECOND)
#define START_TIME (2 * DT_SECOND)
/* A drive that should stand must get slower within this; at speed 0 it may brake for longer. */
#define SLOWING_TIME DT_SECOND
#define BRAKING_TIME (5 * DT_SECOND)
/* As parts of the setpoint, and of the highest speed or setpoint so far. */
#define TRACKING_ERROR 0.05
#define STILL 0.02
#define PROGRESS 0.003
#define RISE 0.1
#define LEAP 1.5

enum { LEAST_SETPOINT = 16, WHIM_LIMIT = 6, TRACKED_FOR_CREDIT = 200 };

/* In the row's unit, and without its sign. */
static double speed_in(const dt_candidate_side *side, dt_bytes data)
{
    return side->speed == NULL
               ? 0
               : fabs(dt_value_of_bytes(side->speed->field, dt_item_bytes(side->speed, data),
                                        side->layout.order)
                          .number);
}

static bool has_speed(const dt_trial *trial)
{
    return trial->candidate->sides[DT_INPUT].speed != NULL;
}

static bool is_moving(const dt_trial *trial, double speed)
{
    return speed > STILL * trial->peak;
}

static void see_control(dt_trial *trial, dt_bytes data, const dt_trial_clock *clock)
{
    const dt_candidate_side *side = &trial->candidate->sides[DT_OUTPUT];
    dt_conduct *conduct = &trial->conduct;
    if (!conduct->has_control || !clock->same_roles) {
        conduct->control = dt_layout_roles(&side->layout, data, NULL);
        conduct->has_control = true;
    }
    dt_roles roles = conduct->control;
    const bool yields = (roles.held & DT_DO_YIELD) != 0;
    roles.held &= ~(uint32_t)DT_DO_YIELD;
    const dt_command command = dt_roles_command(roles);
    const bool obeys =
        !yields || (conduct->status.known & ~conduct->status.held & DT_IS_LOCAL) != 0;
    /* After a momentary start, the word says nothing until it says stop. */
    const bool holds = command == DT_COMMAND_NONE && (roles.known & DT_DO_START) != 0;
    const bool runs = holds ? !conduct->tells_stop && (conduct->status.held & DT_IS_RUNNING) != 0
                            : dt_command_runs(command) && obeys;
    const bool stops =
        holds ? conduct->tells_stop
              : dt_command_stops(command) && (obeys || conduct->tells_run || conduct->tells_stop);
    const bool resets = (roles.held & DT_DO_RESET) != 0;
    if (runs != conduct->tells_run || stops != conduct->tells_stop ||
        (resets && !conduct->resets)) {
        conduct->told_at = clock->now;
        conduct->speed_when_told = conduct->speed;
        conduct->ramps = stops && command == DT_COMMAND_STOP;
        trial->digest = dt_digest(trial->digest, (uint64_t)clock->inputs << 2 | 2U * runs | stops);
    }
    conduct->tells_run =
        runs || (holds && conduct->tells_run && clock->now - conduct->told_at < START_TIME);
    conduct->tells_stop = stops;
    conduct->resets = resets || (conduct->resets && clock->now - conduct->told_at < START_TIME);
    conduct->setpoint = speed_in(side, data);
    trial->peak = MAX(trial->peak, conduct->setpoint);
}

/* How many named bits with a meaning are set: one or two may be any device's chance. */
static unsigned meaningful_bits(const dt_layout *layout, dt_bytes data)
{
    unsigned count = 0;
    for (const dt_item *item = layout->items; item < layout->items + layout->count; item++) {
        const dt_field *field = item->field;
        const uint32_t raw =
            (uint32_t)dt_value_of_bytes(field, dt_item_bytes(item, data), layout->order).raw;
        count += field->type == DT_BOOL && dt_field_has_own_roles(field) && raw != 0;
        for (const dt_field *bit = field->bits; bit != NULL && bit->name != NULL; bit++) {
            count += bit->type == DT_BOOL && dt_field_has_own_roles(bit) && (raw & bit->mask) != 0;
        }
    }
    return count;
}

static bool is_clear(dt_roles roles, uint32_t role)
{
    return (roles.known & ~roles.held & role) != 0;
}

static bool is_hindered(dt_roles status)
{
    return (status.held & (DT_IS_FAULTED | DT_IS_BLOCKED | DT_IS_INHIBITED)) != 0 ||
           is_clear(status, DT_IS_READY);
}

static bool is_at_setpoint(const dt_trial *trial, dt_roles status)
{
    const dt_item *asked = trial->candidate->sides[DT_OUTPUT].speed;
    const dt_item *actual = trial->candidate->sides[DT_INPUT].speed;
    const dt_conduct *conduct = &trial->conduct;
    return asked != NULL && actual != NULL &&
           g_strcmp0(asked->field->unit, actual->field->unit) == 0 &&
           !is_clear(status, DT_IS_AT_SETPOINT) &&
           conduct->setpoint >= fabs(dt_value_of_word(asked->field, LEAST_SETPOINT).number) &&
           fabs(conduct->speed - conduct->setpoint) <= TRACKING_ERROR * conduct->setpoint;
}

static void see_steady(dt_trial *trial, dt_roles status, dt_bytes data, const dt_trial_clock *clock)
{
    dt_conduct *conduct = &trial->conduct;
    const dt_layout *layout = &trial->candidate->sides[DT_INPUT].layout;
    const bool obeys = (status.held & DT_IS_LOCAL) == 0 && !is_hindered(status);
    const bool running = (status.held & DT_IS_RUNNING) != 0;
    const bool moving = is_moving(trial, conduct->speed);
    const bool runs = obeys && running && conduct->tells_run && (moving || !has_speed(trial));
    if (dt_spell_lasts(&conduct->runs, runs, STEADY_TIME - clock->slack, clock) &&
        trial->points[DT_PROOF_RUNS] < 2) {
        trial->points[DT_PROOF_RUNS] = meaningful_bits(layout, data) >= 3 ? 2 : 1;
    }
    if (dt_spell_lasts(&conduct->tracks, runs && is_at_setpoint(trial, status),
                       STEADY_TIME - clock->slack, clock)) {
        trial->points[DT_PROOF_TRACKS] = 4;
        trial->followed += conduct->tracks.inputs % TRACKED_FOR_CREDIT == 0;
    }
    const bool stands =
        obeys && !running && !moving && conduct->tells_stop && (status.held & DT_IS_READY) != 0;
    if (dt_spell_lasts(&conduct->stands, stands, -clock->slack, clock) &&
        trial->points[DT_PROOF_STANDS] < 2) {
        trial->points[DT_PROOF_STANDS] = meaningful_bits(layout, data) >= 2 ? 2 : 1;
    }
}

static void see_start(dt_trial *trial, const dt_trial_clock *clock)
{
    dt_conduct *conduct = &trial->conduct;
    const dt_time delay = clock->now - conduct->told_at;
    if (conduct->tells_run && delay <= START_TIME + clock->slack) {
        /* With a speed that stays at 0, it is only one bit that follows another. */
        if (!has_speed(trial) || conduct->setpoint > 0) {
            trial->points[DT_PROOF_STARTS] = 2;
        }
        trial->followed++;
        conduct->awaits_speed = has_speed(trial) && conduct->speed < trial->peak / 2;
    } else if (conduct->tells_stop && delay > SLOWING_TIME + clock->slack) {
        dt_trial_object(trial, "it starts while it is told to stop");
    } else {
        trial->whims++;
    }
}

static void see_halt(dt_trial *trial, dt_roles before, dt_roles status, dt_bytes data)
{
    dt_conduct *conduct = &trial->conduct;
    const bool trips = (status.held & DT_IS_FAULTED) != 0;
    const bool has_turned = !has_speed(trial) || trial->peak > 0;
    if (trips && has_turned &&
        ((before.held & ~status.held & DT_IS_READY) != 0 || has_speed(trial))) {
        const bool is_rich = trial->points[DT_PROOF_RUNS] == 2 &&
                             meaningful_bits(&trial->candidate->sides[DT_INPUT].layout, data) >= 2;
        trial->points[DT_PROOF_TRIPS] =
            MAX(trial->points[DT_PROOF_TRIPS], is_rich && !has_speed(trial) ? 4 : 2);
    } else if (!trips && conduct->tells_stop) {
        trial->points[DT_PROOF_STOPS] = has_turned ? 2 : 0;
        trial->followed++;
    } else {
        trial->whims++;
        return;
    }
    conduct->awaits_rest =
        has_speed(trial) && is_moving(trial, trips ? conduct->lowest : conduct->speed_when_told);
}

static void see_changes(dt_trial *trial, dt_roles before, dt_roles status, dt_bytes data,
                        const dt_trial_clock *clock)
{
    const dt_conduct *conduct = &trial->conduct;
    const uint32_t rises = status.held & ~before.held;
    const uint32_t falls = before.held & ~status.held;
    if ((falls & DT_IS_FAULTED) != 0 && conduct->resets) {
        trial->points[DT_PROOF_RESETS] = 4;
        trial->followed++;
    } else if ((falls & DT_IS_FAULTED) != 0) {
        /* A person or the drive itself may reset it, but a sensor's bit looks the same. */
        trial->doubts += !has_speed(trial);
        trial->whims++;
    }
    trial->whims += ((rises | falls) & DT_IS_LOCAL) != 0;
    if (((before.held | status.held) & DT_IS_LOCAL) != 0) {
        return;
    }
    if ((rises & DT_IS_RUNNING) != 0 && !is_hindered(status)) {
        see_start(trial, clock);
    } else if ((falls & DT_IS_RUNNING) != 0) {
        see_halt(trial, before, status, data);
    }
}

static void see_ramps(dt_trial *trial, bool running)
{
    dt_conduct *conduct = &trial->conduct;
    if (conduct->awaits_speed && running && conduct->speed > trial->peak / 2) {
        trial->points[DT_PROOF_STARTS] = trial->points[DT_PROOF_SPEEDS_UP] = 2;
    }
    if (conduct->awaits_rest && !running && !is_moving(trial, conduct->speed)) {
        trial->points[DT_PROOF_SLOWS_DOWN] = 2;
    }
    conduct->awaits_speed = conduct->awaits_speed && running;
    conduct->awaits_rest = conduct->awaits_rest && !running;
}

/* Once it is stopped, hindered or told to stop, it must get slower until it stands. */
static void see_halting(dt_trial *trial, dt_roles status, const dt_trial_clock *clock)
{
    dt_conduct *conduct = &trial->conduct;
    const bool running = (status.held & DT_IS_RUNNING) != 0;
    const bool moving = is_moving(trial, conduct->speed);
    const bool told = conduct->tells_stop && (status.held & DT_IS_LOCAL) == 0;
    const bool halting =
        (status.known & DT_IS_RUNNING) != 0 && (running ? told || is_hindered(status) : moving);
    if (!halting || conduct->halting.inputs == 0 ||
        conduct->speed < conduct->lowest - PROGRESS * trial->peak) {
        conduct->lowest = conduct->speed;
        conduct->halting.inputs = 0;
    }
    const dt_time patience = has_speed(trial) && !moving ? BRAKING_TIME : SLOWING_TIME;
    const char *objection = NULL;
    if (dt_spell_lasts(&conduct->halting, halting, patience, clock)) {
        objection = running ? "it runs on where a drive would stop"
                            : "its speed stays up while it says that it stands";
    }
    if (dt_spell_lasts(&conduct->rising,
                       halting && conduct->speed > conduct->lowest + RISE * trial->peak,
                       -clock->slack, clock)) {
        objection = "its speed rises where a drive's would fall";
    }
    /* A drive ramps down while it runs, or else cuts its output at once. */
    if (dt_spell_lasts(&conduct->coasting,
                       told && conduct->ramps && !running && moving && !is_hindered(status) &&
                           conduct->awaits_rest,
                       STEADY_TIME, clock)) {
        objection = "it says that it stands before its ramp is over";
    }
    if (objection != NULL) {
        conduct->halting.inputs = conduct->rising.inputs = conduct->coasting.inputs = 0;
        dt_trial_object(trial, objection);
    }
}

static void see_status(dt_trial *trial, dt_bytes data, const dt_trial_clock *clock)
{
    const dt_candidate_side *side = &trial->candidate->sides[DT_INPUT];
    dt_conduct *conduct = &trial->conduct;
    const dt_roles before = conduct->status;
    const dt_roles status = conduct->has_status && clock->same_roles
                                ? before
                                : dt_layout_roles(&side->layout, data, NULL);
    const double speed = speed_in(side, data);
    /* No ramp takes a drive that far past all that it was ever told, from one cycle to the next. */
    if (conduct->tracks.inputs > 0 && speed > LEAP * trial->peak) {
        dt_trial_object(trial, "its speed leaps as no motor's can");
    }
    conduct->speed = speed;
    trial->peak = MAX(trial->peak, conduct->speed);
    conduct->state.inputs++;
    if (!conduct->has_status || dt_roles_state(status) != dt_roles_state(before)) {
        trial->changes++;
        trial->twitches += conduct->has_status && conduct->state.inputs <= 2 &&
                           clock->now - conduct->state.since < TWITCH_TIME;
        conduct->state = (dt_spell){clock->now, 0};
        trial->digest =
            dt_digest(trial->digest, (uint64_t)clock->inputs << 8 | dt_roles_state(status));
    }
    if (conduct->has_status && status.held != before.held) {
        see_changes(trial, before, status, data, clock);
    }
    conduct->status = status;
    conduct->has_status = true;
    see_steady(trial, status, data, clock);
    see_ramps(trial, (status.held & DT_IS_RUNNING) != 0);
    see_halting(trial, status, clock);
    if (trial->whims > WHIM_LIMIT + 2 * trial->followed) {
        trial->refuted = "its state keeps changing with no command";
    } else if (trial->twitches > WHIM_LIMIT && trial->twitches > trial->changes / 8) {
        trial->refuted = "its status flickers like a measured value";
    }
}

void dt_trial_see_conduct(dt_trial *trial, dt_side side, dt_bytes data, const dt_trial_clock *clock)
{
    if (side == DT_OUTPUT) {
        see_control(trial, data, clock);
    } else {
        see_status(trial, data, clock);
    }
}
