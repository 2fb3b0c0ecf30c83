#include "analyzer/story/story.h"

#include "common/diagnosis/unread.h"

static guint hash_group(gconstpointer key)
{
    const dt_finding *finding = key;
    return g_direct_hash(finding->rule) ^ g_direct_hash(finding->bus) ^ (guint)finding->address;
}

static gboolean same_group(gconstpointer left_key, gconstpointer right_key)
{
    const dt_finding *left = left_key;
    const dt_finding *right = right_key;
    return left->rule == right->rule && left->bus == right->bus && left->address == right->address;
}

/* The latest of the least grave stops goes, if it is less grave than this one. */
static bool make_room(dt_story *story, const dt_stop *stop)
{
    if (story->stops->len < story->stop_limit) {
        return true;
    }
    for (dt_severity gravity = DT_NOTE; gravity < dt_cause_gravity(stop->cause); gravity++) {
        for (guint i = story->stops->len; i > 0; i--) {
            if (dt_cause_gravity(((const dt_stop *)story->stops->pdata[i - 1])->cause) == gravity) {
                g_ptr_array_remove_index(story->stops, i - 1);
                return true;
            }
        }
    }
    return false;
}

static bool is_selected(const dt_session *session, const dt_incident *incident)
{
    for (size_t i = 0; i < MAX(incident->hit.count, 1); i++) {
        const int address = i < incident->hit.count ? incident->hit.nodes[i]->address : DT_NO_NODE;
        if (dt_session_selects(session, address, incident->first.time) ||
            dt_session_selects(session, address, incident->last.time)) {
            return true;
        }
    }
    return false;
}

static void keep_if_first(dt_incident firsts[DT_SEVERITY_COUNT], const dt_incident *incident)
{
    dt_incident *first = &firsts[incident->gravity];
    if (incident->bus != NULL &&
        (first->bus == NULL || incident->began.frame < first->began.frame ||
         (incident->began.frame == first->began.frame &&
          incident->first.frame < first->first.frame))) {
        *first = *incident;
    }
}

static void take_incident(void *context, const dt_incident *incident)
{
    dt_story *story = context;
    if (!is_selected(story->session, incident)) {
        return;
    }
    const dt_node *node = incident->hit.count == 1 ? incident->hit.nodes[0] : NULL;
    dt_state_times *times = node != NULL && node->claimed_in != 0
                                ? g_hash_table_lookup(story->state_times, node)
                                : NULL;
    keep_if_first(times != NULL ? times->first_incidents : story->first_incidents, incident);
    if (incident->is_common && story->common_causes->len < DT_COMMON_CAUSE_LIMIT) {
        g_ptr_array_add(story->common_causes, g_memdup2(incident, sizeof *incident));
    }
}

static void free_stop(gpointer stop)
{
    dt_stop_clear(stop);
    g_free(stop);
}

static void take_stop(void *context, const dt_stop *stop)
{
    dt_story *story = context;
    if (story->on_stop != NULL) {
        story->on_stop(story->context, stop);
    }
    if (dt_session_selects(story->session, stop->node->address, stop->at.time)) {
        story->stop_count++;
        story->unplanned_count += stop->cause != DT_CAUSE_COMMANDED;
        dt_state_times *times = g_hash_table_lookup(story->state_times, stop->node);
        if (times != NULL) {
            times->stops++;
            times->unplanned_stops += stop->cause != DT_CAUSE_COMMANDED;
            times->trips += stop->cause == DT_CAUSE_FAULT;
            times->was_told_to_stop = stop->cause == DT_CAUSE_COMMANDED;
        }
        if (make_room(story, stop)) {
            dt_stop *copy = g_memdup2(stop, sizeof *copy);
            dt_stop_hold(copy);
            g_ptr_array_add(story->stops, copy);
        }
    }
}

void dt_story_init(dt_story *story, const dt_session *session, size_t stop_limit)
{
    *story = (dt_story){
        .session = session,
        .stop_limit = stop_limit,
        .diagnosis = dt_diagnosis_new((dt_conclusions){story, take_stop, take_incident}),
        .common_causes = g_ptr_array_new_with_free_func(g_free),
        .stirs = g_hash_table_new_full(NULL, NULL, NULL, g_free),
        .state_times = g_hash_table_new_full(NULL, NULL, NULL, g_free),
        .stops = g_ptr_array_new_with_free_func(free_stop),
        .groups = g_ptr_array_new_with_free_func(g_free),
        .group_index = g_hash_table_new(hash_group, same_group),
    };
}

static void count_time(const dt_story *story, dt_state_times *times, dt_time until)
{
    const dt_time start = MAX(times->since.time, dt_session_from(story->session));
    const dt_time end = MIN(until, dt_session_to(story->session));
    if (end > start) {
        times->time_in[times->state] =
            MIN(times->time_in[times->state] + (end - start), DT_TIME_LIMIT);
    }
}

G_GNUC_NO_INLINE
static void take_back(dt_story *story, const dt_node *node)
{
    const dt_state_times *times = g_hash_table_lookup(story->state_times, node);
    if (times != NULL) {
        story->stop_count -= times->stops;
        story->unplanned_count -= times->unplanned_stops;
        g_hash_table_remove(story->state_times, node);
    }
    for (guint i = story->stops->len; i-- > 0;) {
        if (((const dt_stop *)story->stops->pdata[i])->node == node) {
            g_ptr_array_remove_index(story->stops, i);
        }
    }
    for (guint i = story->groups->len; i-- > 0;) {
        const dt_finding *first = &((const dt_finding_group *)story->groups->pdata[i])->first;
        if (dt_finding_is_void(first)) {
            g_hash_table_remove(story->group_index, first);
            g_ptr_array_remove_index(story->groups, i);
        }
    }
}

void dt_story_see(void *context, const dt_event *event)
{
    dt_story *story = context;
    dt_diagnosis_see(story->diagnosis, event);
    if (event->kind == DT_EVENT_TAKEN_BACK) {
        take_back(story, event->node);
    }
    if (event->kind == DT_EVENT_INPUT && dt_stirs_after_rest(event) &&
        !g_hash_table_contains(story->stirs, event->node) &&
        dt_session_selects(story->session, event->address, event->at.time)) {
        const dt_stir stir = {event->at, event->input.byte, event->input.steady_for};
        g_hash_table_insert(story->stirs, (gpointer)event->node, g_memdup2(&stir, sizeof stir));
    }
    if (event->kind != DT_EVENT_STATE || event->at.time > dt_session_to(story->session)) {
        return;
    }
    dt_state_times *times = g_hash_table_lookup(story->state_times, event->node);
    if (times == NULL) {
        times = g_new0(dt_state_times, 1);
        g_hash_table_insert(story->state_times, (gpointer)event->node, times);
    }
    count_time(story, times, event->at.time);
    times->state = event->state.to;
    times->since = event->at;
}

/* Whether it only gives a code that the listed fault or warning has in its own message. */
static bool repeats_a_code(const dt_story *story, const dt_finding *finding)
{
    const bool of_fault = finding->rule == &dt_core_rules[DT_RULE_FAULT_CODE];
    if (!of_fault && finding->rule != &dt_core_rules[DT_RULE_WARNING_CODE]) {
        return false;
    }
    const dt_finding key = {.bus = finding->bus,
                            .address = finding->address,
                            .rule = &dt_core_rules[of_fault ? DT_RULE_FAULT : DT_RULE_WARNING]};
    const dt_finding_group *group = g_hash_table_lookup(story->group_index, &key);
    return group != NULL && group->first.code_frame == finding->at.frame;
}

void dt_story_take_finding(void *context, const dt_finding *finding)
{
    dt_story *story = context;
    if (repeats_a_code(story, finding)) {
        return;
    }
    dt_finding_group *group = g_hash_table_lookup(story->group_index, finding);
    if (group == NULL) {
        group = g_new0(dt_finding_group, 1);
        group->first = *finding;
        g_ptr_array_add(story->groups, group);
        g_hash_table_insert(story->group_index, &group->first, group);
    }
    group->last = finding->at;
    group->count++;
}

static int compare_groups(gconstpointer left_entry, gconstpointer right_entry)
{
    const dt_finding *left = &(*(const dt_finding_group *const *)left_entry)->first;
    const dt_finding *right = &(*(const dt_finding_group *const *)right_entry)->first;
    if (left->rule->severity != right->rule->severity) {
        return left->rule->severity > right->rule->severity ? -1 : 1;
    }
    return (left->at.frame > right->at.frame) - (left->at.frame < right->at.frame);
}

bool dt_incident_explains(const dt_incident *incident, const dt_finding *finding)
{
    const dt_node *node = finding->bus != NULL && finding->address >= 0
                              ? finding->bus->nodes[finding->address]
                              : NULL;
    const bool is_hit = node != NULL && dt_node_set_has(&incident->hit, node);
    const bool is_of_bus =
        finding->bus == incident->bus &&
        (node == NULL || node->is_master || (incident->has_errors && finding->rule->bus_error));
    const bool is_of_drive = finding->rule >= &dt_core_rules[DT_RULE_FAULT] &&
                             finding->rule <= &dt_core_rules[DT_RULE_WARNING_CODE];
    const bool is_at_once =
        finding->at.frame >= incident->began.frame && finding->at.frame <= incident->first.frame;
    const bool follows =
        finding->rule->bus_error || is_of_drive ||
        (finding->rule->severity == DT_NOTE && finding->rule != &dt_core_rules[DT_RULE_NOT_READ]) ||
        (is_at_once && !dt_rule_is_trouble(finding->rule));
    return (is_hit || is_of_bus) && follows && !dt_rule_is_about_capture(finding->rule) &&
           finding->at.time >= incident->began.time - DT_REACTION &&
           finding->at.time <= MAX(incident->last.time, incident->began.time) + DT_LONG_RAMP;
}

static int compare_incidents(gconstpointer left_entry, gconstpointer right_entry)
{
    const uint32_t left = (*(const dt_incident *const *)left_entry)->began.frame;
    const uint32_t right = (*(const dt_incident *const *)right_entry)->began.frame;
    return (left > right) - (left < right);
}

static void fold_findings(const dt_story *story)
{
    g_ptr_array_sort(story->common_causes, compare_incidents);
    for (guint i = 0; i < story->groups->len; i++) {
        dt_finding_group *group = story->groups->pdata[i];
        for (guint k = 0; k < story->common_causes->len && group->folded_under == NULL; k++) {
            group->folded_under =
                dt_incident_explains(story->common_causes->pdata[k], &group->first)
                    ? story->common_causes->pdata[k]
                    : NULL;
        }
    }
}

void dt_story_end(dt_story *story)
{
    dt_diagnosis_end(story->diagnosis);
    g_ptr_array_sort(story->groups, compare_groups);
    fold_findings(story);
    GHashTableIter each;
    gpointer times = NULL;
    g_hash_table_iter_init(&each, story->state_times);
    while (g_hash_table_iter_next(&each, NULL, &times)) {
        for (size_t gravity = 0; gravity < DT_SEVERITY_COUNT; gravity++) {
            keep_if_first(story->first_incidents,
                          &((const dt_state_times *)times)->first_incidents[gravity]);
        }
        count_time(story, times,
                   MAX(story->session->facts.last_time,
                       ((const dt_state_times *)times)->state == DT_STATE_OFFLINE
                           ? story->session->facts.end_time
                           : 0));
    }
}

void dt_story_clear(dt_story *story)
{
    dt_diagnosis_free(story->diagnosis);
    g_ptr_array_unref(story->common_causes);
    g_hash_table_unref(story->stirs);
    g_hash_table_unref(story->state_times);
    g_hash_table_unref(story->group_index);
    g_ptr_array_unref(story->stops);
    g_ptr_array_unref(story->groups);
}

const dt_state_times *dt_story_times(const dt_story *story, const dt_node *node)
{
    return g_hash_table_lookup(story->state_times, node);
}
