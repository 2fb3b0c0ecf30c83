#include "common/diagnosis/disturbance.h"

enum { LEAST_DAMAGE = 5, SHARE_ELSEWHERE = 10 };

static void see_finding(dt_recent_error *errors, const dt_event *event)
{
    dt_recent_error *oldest = &errors[0];
    for (dt_recent_error *each = errors; each < errors + DT_RECENT_ERRORS; each++) {
        if (each->rule == event->finding.rule && each->address == event->address &&
            event->at.time - each->last.time <= DT_ERROR_WINDOW) {
            each->last = event->at;
            each->count++;
            return;
        }
        oldest = each->last.frame < oldest->last.frame ? each : oldest;
    }
    *oldest = (dt_recent_error){event->finding.rule, event->address, event->at, event->at, 1};
}

static void begin_episode(dt_bus_past *past, dt_moment at)
{
    /* Unless the bus was seen to be quiet before it, a start shows nothing. */
    const bool follows_start = past->last_started != NULL &&
                               past->last_started->drive.state == DT_STATE_RUNNING && at.time > 0 &&
                               at.time - past->last_start.time <= DT_REACTION &&
                               past->last_start.time >= DT_SECOND;
    past->episode = (dt_episode){.first = at,
                                 .address = DT_NO_NODE,
                                 .drive = follows_start ? past->last_started : NULL,
                                 .started = past->last_start};
}

G_GNUC_NO_INLINE
void dt_disturbance_see_error(dt_bus_past *past, const dt_event *event)
{
    dt_episode *episode = &past->episode;
    if (event->kind == DT_EVENT_FINDING) {
        if (event->finding.rule->bus_error) {
            see_finding(past->errors, event);
        }
        return;
    }
    if (episode->first.frame == 0 || event->at.time - episode->last.time > DT_ERROR_WINDOW) {
        begin_episode(past, event->at);
    }
    episode->last = event->at;
    episode->count++;
    episode->address = episode->address == DT_NO_NODE ? event->address : episode->address;
    episode->at_address += event->address >= 0 && event->address == episode->address;
    episode->elsewhere = episode->count - episode->at_address;
}

void dt_disturbance_see_state(dt_bus_past *past, const dt_event *event)
{
    if (event->state.to == DT_STATE_RUNNING) {
        past->last_started = event->node;
        past->last_start = event->at;
    }
    if (event->node == past->episode.drive && event->state.to != DT_STATE_OFFLINE) {
        if (event->state.to == DT_STATE_RUNNING) {
            past->episode.stopped = (dt_moment){0};
        } else if (past->episode.stopped.frame == 0) {
            past->episode.stopped = event->at;
        }
    }
}

void dt_disturbance_observe(dt_stop *stop, const dt_bus_past *past)
{
    for (const dt_recent_error *error = past->errors; error < past->errors + DT_RECENT_ERRORS;
         error++) {
        /* A finding in the stop's own frame is the loss itself, which has its own line. */
        if (error->rule == NULL || error->first.frame >= stop->at.frame ||
            stop->trigger.time - error->last.time > DT_ERROR_WINDOW) {
            continue;
        }
        char buffer[DT_OBSERVATION_SIZE];
        dt_text text = DT_TEXT_OVER(buffer);
        if (error->address >= 0) {
            dt_text_printf(&text, ", node %d", error->address);
        }
        if (error->count > 1) {
            dt_text_printf(&text, ", %u times up to frame %u", error->count, error->last.frame);
        }
        dt_stop_observe(stop, error->first.frame, "bus error: %s (%s)%s", error->rule->title,
                        error->rule->name, buffer);
    }
}

bool dt_episode_covers(const dt_episode *episode, dt_moment moment)
{
    return episode->first.frame != 0 && episode->first.time <= moment.time + DT_SECOND &&
           moment.time - episode->last.time <= DT_REACTION;
}

static bool points_at_address(const dt_episode *episode, const dt_bus *bus)
{
    size_t answering = 0;
    for (int address = 0; address < DT_NODE_LIMIT; address++) {
        const dt_node *node = bus->nodes[address];
        answering += node != NULL && address != episode->address &&
                     node->cadence.heard.frame > episode->first.frame;
    }
    return episode->at_address >= LEAST_DAMAGE &&
           episode->elsewhere * SHARE_ELSEWHERE <= episode->count && answering > 0;
}

static bool points_at_drive(const dt_episode *episode)
{
    const bool outlasts_run =
        episode->stopped.frame != 0 && episode->last.time - episode->stopped.time > DT_REACTION;
    return episode->drive != NULL && episode->count >= LEAST_DAMAGE && !outlasts_run;
}

static void add_pointer(dt_text *text, const dt_episode *episode, const dt_bus *bus)
{
    if (points_at_address(episode, bus)) {
        dt_text_sentence(text,
                         "%s %u damaged telegrams stand where node %d's reply is due, while the "
                         "others answer well. That points at two stations with the same address, "
                         "or else at that node's own connector or transceiver.",
                         episode->elsewhere == 0 ? "all" : "nearly all", episode->count,
                         episode->address);
    } else if (points_at_drive(episode)) {
        const dt_phrase drive = dt_node_text(episode->drive, bus);
        const bool ends_with_run = episode->stopped.frame != 0 &&
                                   episode->stopped.time - episode->last.time <= DT_REACTION;
        dt_text_sentence(text,
                         "the %u bus errors began when %s started%s that drive as their source: "
                         "check its motor cable's shield and route.",
                         episode->count, drive.chars,
                         ends_with_run ? " and ended when it stopped, which points at"
                                       : ", which suggests");
    }
}

void dt_episode_link(dt_stop *stop, const dt_episode *episode)
{
    const dt_bus *bus = stop->node->bus;
    const bool has_source = !points_at_address(episode, bus) && points_at_drive(episode);
    if (episode->count < LEAST_DAMAGE) {
        return;
    }
    if (has_source) {
        dt_stop_link(stop, episode->started, episode->drive, "%s started",
                     dt_node_text(episode->drive, bus).chars);
        dt_stop_observe(stop, episode->started.frame, "%s reports running%s",
                        dt_node_text(episode->drive, bus).chars,
                        dt_stop_lead(stop, episode->started).chars);
    }
    dt_stop_link(stop, episode->first, NULL, "errors began on the bus");
    dt_stop_observe(stop, episode->first.frame, "the first of %u damaged telegrams, up to frame %u",
                    episode->count, episode->last.frame);
    dt_text text = {stop->pointer, strlen(stop->pointer), sizeof stop->pointer};
    add_pointer(&text, episode, bus);
    if (!has_source && !points_at_address(episode, bus)) {
        dt_text_sentence(&text,
                         "%u telegrams were damaged around that time, which suggests interference "
                         "or a poor contact.",
                         episode->count);
    }
}

bool dt_episode_conclude(const dt_episode *episode, const dt_bus *bus, dt_incident *incident)
{
    if (episode->first.frame == 0 || episode->is_told ||
        !(points_at_address(episode, bus) || points_at_drive(episode))) {
        return false;
    }
    *incident = (dt_incident){.bus = bus,
                              .has_errors = true,
                              .began = episode->first,
                              .first = episode->first,
                              .last = episode->last,
                              .gravity = DT_WARNING,
                              .is_common = true};
    const dt_node *node = points_at_address(episode, bus) ? bus->nodes[episode->address] : NULL;
    if (node != NULL) {
        dt_node_set_add(&incident->hit, node);
    }
    dt_text text = DT_TEXT_OVER(incident->statement);
    dt_text_add(&text, "errors began on the bus.");
    add_pointer(&text, episode, bus);
    return true;
}
