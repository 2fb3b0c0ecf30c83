#include "common/diagnosis/diagnosis.h"

#include "common/diagnosis/common_cause.h"
#include "common/diagnosis/node_map.h"
#include "common/diagnosis/standing.h"

enum { WAITING_LIMIT = 256 };

/* A case joins the ones before it if what caused it came no later than this after them. */
#define TOGETHER DT_SECOND

struct dt_diagnosis {
    dt_conclusions takers;
    dt_history *history;
    GQueue waiting;     /* dt_case */
    dt_node_map latest; /* to a pointer to its last waiting case, or NULL */
    dt_time next_look;
};

dt_diagnosis *dt_diagnosis_new(dt_conclusions takers)
{
    dt_diagnosis *self = g_new0(dt_diagnosis, 1);
    self->takers = takers;
    self->history = dt_history_new();
    dt_node_map_init(&self->latest, g_free);
    return self;
}

static dt_case **latest_case(dt_diagnosis *self, const dt_node *node)
{
    return dt_node_map_get(&self->latest, node, sizeof(dt_case *));
}

static void free_case(gpointer each)
{
    dt_stop_clear(&((dt_case *)each)->stop);
    g_free(each);
}

static dt_case *case_at(const GList *link)
{
    return link->data;
}

static const GList *group_end(const GList *first)
{
    const GList *link = first->next;
    while (link != NULL && !case_at(link)->starts_group) {
        link = link->next;
    }
    return link;
}

static void tell_together(const GPtrArray *cases)
{
    const dt_stop *earliest = NULL;
    uint32_t count = 0;
    uint32_t sharing = 0;
    bool several_buses = false;
    for (guint i = 0; i < cases->len; i++) {
        const dt_case *each = cases->pdata[i];
        if (!each->is_stop) {
            continue;
        }
        count++;
        several_buses =
            several_buses || (earliest != NULL && each->stop.node->bus != earliest->node->bus);
        if (earliest == NULL || each->stop.trigger.frame < earliest->trigger.frame) {
            earliest = &each->stop;
            sharing = 0;
        }
        sharing += each->stop.trigger.frame == earliest->trigger.frame;
    }
    for (guint i = 0; i < cases->len && count > 1; i++) {
        dt_stop *stop = &((dt_case *)cases->pdata[i])->stop;
        dt_text text = DT_TEXT_OVER(stop->first);
        stop->together = count;
        dt_text_printf(&text, "%u drives stopped together. First came frame %u, for ", count,
                       earliest->trigger.frame);
        if (sharing == count) {
            dt_text_add(&text, "all of them");
        } else if (sharing > 1) {
            dt_text_printf(&text, "%u of them", sharing);
        } else {
            dt_text_add_node(&text, earliest->node, several_buses);
        }
        dt_text_printf(&text, ": %s.", earliest->trigger_text);
    }
}

/* The cases are used up by this. */
static void conclude(dt_diagnosis *self, GPtrArray *cases, dt_incident_taker *on_incident)
{
    for (guint i = 0; i < cases->len; i++) {
        dt_case_close(cases->pdata[i], self->history);
    }
    tell_together(cases);
    dt_tell_incidents(cases, self->history, on_incident, self->takers.context);
    for (guint i = 0; i < cases->len; i++) {
        const dt_case *each = cases->pdata[i];
        if (each->is_stop) {
            self->takers.on_stop(self->takers.context, &each->stop);
        }
    }
}

static void release_group(dt_diagnosis *self)
{
    g_autoptr(GPtrArray) cases = g_ptr_array_new_with_free_func(free_case);
    do {
        dt_case *each = g_queue_pop_head(&self->waiting);
        g_ptr_array_add(cases, each);
        dt_case **latest = latest_case(self, each->stop.node);
        *latest = *latest != each ? *latest : NULL;
    } while (self->waiting.head != NULL && !case_at(self->waiting.head)->starts_group);
    conclude(self, cases, self->takers.on_incident);
}

/* A group stays open for a drive that is still ramping down. */
static bool group_is_settled(const GList *first, dt_time now)
{
    const GList *end = group_end(first);
    for (const GList *link = first; link != end; link = link->next) {
        if (now - case_at(link)->stop.at.time <= DT_LONG_RAMP ||
            dt_case_awaits_more(case_at(link))) {
            return false;
        }
    }
    return true;
}

static bool joins_last_group(const dt_diagnosis *self, const dt_case *fresh)
{
    const dt_stop *stop = &fresh->stop;
    const GList *link = self->waiting.tail;
    /* Without times, nothing says that two stops were close. */
    if (link == NULL || stop->at.time == 0 ||
        stop->at.time - case_at(link)->stop.at.time > DT_LONG_RAMP ||
        (stop->trigger.time - case_at(link)->stop.at.time > TOGETHER &&
         fresh->mishap.node == NULL)) {
        return false;
    }
    for (; case_at(link)->stop.node != stop->node; link = link->prev) {
        if (case_at(link)->starts_group) {
            return true;
        }
    }
    return false;
}

/* A loss may be found only after the master has acted on it, and an episode goes on after a loss.
 */
static void catch_up(dt_diagnosis *self, dt_case *each)
{
    const dt_stop *stop = &each->stop;
    dt_episode *episode = &dt_history_of_bus(self->history, stop->node->bus)->episode;
    if (stop->cause == DT_CAUSE_COMMANDED && each->mishap.node == NULL &&
        dt_command_stops(each->order.command) &&
        (dt_command_runs(each->order.replaced) ||
         (each->order.replaced == DT_COMMAND_NONE &&
          each->order.at.frame > each->running_since.frame))) {
        each->mishap =
            dt_plant_mishap_before(dt_history_of_plant(self->history), stop->node, each->order.at);
    } else if (each->episode.first.frame != 0 ? each->episode.first.frame == episode->first.frame
                                              : dt_episode_covers(episode, stop->trigger)) {
        episode->is_told = episode->is_told || stop->cause == DT_CAUSE_COMMUNICATION_LOST;
        each->episode = *episode;
    }
}

static void catch_all_up(dt_diagnosis *self)
{
    for (const GList *link = self->waiting.head; link != NULL; link = link->next) {
        catch_up(self, case_at(link));
    }
}

static void open_case(dt_diagnosis *self, const dt_event *event)
{
    dt_case *fresh = g_new0(dt_case, 1);
    dt_case *earlier = *latest_case(self, event->node);
    if (earlier != NULL) {
        earlier->open = false;
    }
    dt_case_open(fresh, event, self->history);
    catch_up(self, fresh);
    fresh->starts_group = !joins_last_group(self, fresh);
    g_queue_push_tail(&self->waiting, fresh);
    *latest_case(self, event->node) = fresh;
}

/* A running drive's loss is a stop, which its state event opens. */
static bool is_loss(dt_diagnosis *self, const dt_event *event)
{
    const dt_node *node = event->node;
    const bool was_heard = node->cadence.heard.frame != 0 || node->drive.state != DT_STATE_UNKNOWN;
    return (event->link->change == DT_LINK_LOST || event->link->change == DT_LINK_RESTART) &&
           was_heard && node->drive.state != DT_STATE_RUNNING &&
           node->drive.state != DT_STATE_OFFLINE && !dt_past_of(self->history, node)->is_away;
}

static void tell_episode(const dt_diagnosis *self, const dt_bus *bus, dt_episode *episode)
{
    dt_incident incident;
    if (self->takers.on_incident != NULL && dt_episode_conclude(episode, bus, &incident)) {
        self->takers.on_incident(self->takers.context, &incident);
    }
    *episode = (dt_episode){0};
}

G_GNUC_NO_INLINE
static void see_damage(dt_diagnosis *self, const dt_event *event)
{
    dt_bus_past *past = dt_history_of_bus(self->history, event->bus);
    if (past->episode.first.frame != 0 &&
        event->at.time - past->episode.last.time > DT_ERROR_WINDOW) {
        catch_all_up(self);
        tell_episode(self, event->bus, &past->episode);
    }
    dt_history_see(self->history, event);
}

G_GNUC_NO_INLINE
static void revise(dt_diagnosis *self, const dt_event *event)
{
    const bool opens = event->kind == DT_EVENT_STATE
                           ? event->state.from == DT_STATE_RUNNING
                           : event->kind == DT_EVENT_LINK && is_loss(self, event);
    dt_history_see(self->history, event);
    dt_case *latest = *latest_case(self, event->node);
    if (opens) {
        open_case(self, event);
    } else if (latest != NULL) {
        dt_case_revise(latest, event, self->history);
    }
    if (event->kind == DT_EVENT_LINK && event->link->change != DT_LINK_STEP) {
        catch_all_up(self);
    }
    if (event->kind != DT_EVENT_BIT) {
        self->next_look = 0;
        dt_diagnosis_advance(self, event->at.time);
    }
}

G_GNUC_NO_INLINE
static void take_back(dt_diagnosis *self, const dt_event *event)
{
    for (GList *link = self->waiting.head, *next = NULL; link != NULL; link = next) {
        dt_case *each = case_at(link);
        next = link->next;
        each->mishap = each->mishap.node != event->node ? each->mishap : (dt_mishap){0};
        if (each->stop.node != event->node) {
            continue;
        }
        if (next != NULL && each->starts_group) {
            case_at(next)->starts_group = true;
        }
        g_queue_delete_link(&self->waiting, link);
        free_case(each);
    }
    *latest_case(self, event->node) = NULL;
    dt_history_see(self->history, event);
}

void dt_diagnosis_see(dt_diagnosis *self, const dt_event *event)
{
    const uint32_t revising = DT_EVENT_STATE | DT_EVENT_FAULT | DT_EVENT_BIT | DT_EVENT_LINK;
    if (event->kind == DT_EVENT_DAMAGE) {
        see_damage(self, event);
    } else if (((uint32_t)event->kind & revising) != 0) {
        revise(self, event);
    } else if (event->kind == DT_EVENT_TAKEN_BACK) {
        take_back(self, event);
    } else {
        dt_history_see(self->history, event);
    }
}

void dt_diagnosis_advance(dt_diagnosis *self, dt_time now)
{
    const GQueue *waiting = &self->waiting;
    if (now < self->next_look) {
        return;
    }
    self->next_look = now + DT_SAMPLE_TIME;
    while (waiting->head != NULL &&
           (waiting->length > WAITING_LIMIT || group_is_settled(waiting->head, now))) {
        for (const GList *link = waiting->head; link != group_end(waiting->head);
             link = link->next) {
            catch_up(self, case_at(link));
        }
        release_group(self);
    }
}

void dt_diagnosis_preview(dt_diagnosis *self, bool only_latest)
{
    const GList *first = only_latest ? self->waiting.tail : self->waiting.head;
    while (first != NULL && first->prev != NULL && !case_at(first)->starts_group) {
        first = first->prev;
    }
    for (; first != NULL; first = group_end(first)) {
        g_autoptr(GPtrArray) copies = g_ptr_array_new_with_free_func(free_case);
        for (const GList *link = first; link != group_end(first); link = link->next) {
            catch_up(self, case_at(link));
            dt_case *copy = g_memdup2(case_at(link), sizeof *copy);
            dt_stop_hold(&copy->stop);
            g_ptr_array_add(copies, copy);
        }
        conclude(self, copies, NULL);
    }
}

void dt_diagnosis_end(dt_diagnosis *self)
{
    const GPtrArray *buses = dt_history_buses(self->history);
    catch_all_up(self);
    while (self->waiting.head != NULL) {
        release_group(self);
    }
    for (guint i = 0; i < buses->len; i++) {
        dt_bus_past *past = buses->pdata[i];
        tell_episode(self, past->bus, &past->episode);
    }
}

void dt_diagnosis_free(dt_diagnosis *self)
{
    if (self != NULL) {
        g_queue_clear_full(&self->waiting, free_case);
        dt_node_map_clear(&self->latest);
        dt_history_free(self->history);
        g_free(self);
    }
}

dt_phrase dt_diagnosis_why_it_stands(dt_diagnosis *self, const dt_node *node)
{
    return dt_why_it_stands(dt_past_of(self->history, node));
}
