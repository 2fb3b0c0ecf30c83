#include "analyzer/report/material.h"

#include "common/diagnosis/writes.h"
#include "core/bus/describe.h"

#include <math.h>

dt_time dt_material_position(const dt_material *material, dt_moment at)
{
    return material->session->facts.timed ? at.time
                                          : MIN(at.frame, DT_TIME_LIMIT / DT_SECOND) * DT_SECOND;
}

dt_span dt_material_extent(const dt_material *material)
{
    const dt_session *session = material->session;
    const dt_time end = dt_material_position(
        material,
        (dt_moment){session->facts.frames, MAX(session->facts.last_time, session->facts.end_time)});
    if (!session->facts.timed) {
        return (dt_span){0, end};
    }
    const dt_time start = CLAMP(dt_session_from(session), 0, MAX(end, 0));
    return (dt_span){start, MAX(MIN(end, dt_session_to(session)), start + 1000)};
}

static void clear_lane(dt_lane *lane)
{
    for (size_t i = 0; i < DT_STATE_COUNT; i++) {
        dt_spans_clear(&lane->states[i]);
    }
    for (size_t i = 0; i < DT_SEVERITY_COUNT; i++) {
        dt_spans_clear(&lane->findings[i]);
    }
    dt_spans_clear(&lane->writes);
    for (size_t i = 0; i < DT_COUNT(lane->plots); i++) {
        dt_trace_clear(&lane->plots[i].trace);
    }
    *lane = (dt_lane){.bus = lane->bus, .node = lane->node};
}

static void free_lane(gpointer lane)
{
    clear_lane(lane);
    g_free(lane);
}

/* NULL past the limit. */
static dt_lane *lane_of(dt_material *material, const dt_bus *bus, const dt_node *node)
{
    gconstpointer key = node != NULL ? (gconstpointer)node : bus;
    dt_lane *lane = g_hash_table_lookup(material->lane_index, key);
    if (lane == NULL && material->lanes->len == DT_REPORT_LANES) {
        material->lanes_left_out = true;
    } else if (lane == NULL) {
        lane = g_new0(dt_lane, 1);
        lane->bus = bus;
        lane->node = node;
        g_ptr_array_add(material->lanes, lane);
        g_hash_table_insert(material->lane_index, (gpointer)key, lane);
    }
    return lane;
}

static void close_state(const dt_material *material, dt_lane *lane, dt_time until)
{
    if (lane->state != DT_STATE_UNKNOWN && until >= dt_session_from(material->session)) {
        dt_spans_add(&lane->states[lane->state], (dt_span){lane->since, MAX(until, lane->since)});
    }
}

static void see_state(dt_material *material, dt_lane *lane, const dt_event *event)
{
    const dt_time position = dt_material_position(material, event->at);
    close_state(material, lane, position);
    lane->state = event->state.to;
    lane->since = position;
    /* Ordinary stops get half of the pins at most, so that a late trip still has its detail. */
    const bool troubled = event->state.to != DT_STATE_READY;
    if (event->state.from == DT_STATE_RUNNING &&
        material->pins < (troubled ? 2U : 1U) * DT_REPORT_STOPS) {
        material->pins++;
        for (size_t i = 0; i < DT_COUNT(lane->plots); i++) {
            dt_trace_pin(&lane->plots[i].trace);
        }
    }
}

static void see_signal(const dt_material *material, dt_lane *lane, const dt_event *event)
{
    const dt_field *field = event->signal.field;
    dt_plot *plot = &lane->plots[field->quantity];
    plot->field = plot->field != NULL ? plot->field : field;
    if (g_strcmp0(plot->field->unit, field->unit) != 0 || !isfinite(event->signal.value->number)) {
        return;
    }
    /* Before --from, only the value that is in force when it begins matters. */
    if (event->at.time < dt_session_from(material->session)) {
        dt_trace_clear(&plot->trace);
        plot->trace = (dt_trace){0};
    }
    const dt_time position = dt_material_position(material, event->at);
    plot->read_on_request = plot->read_on_request && position == plot->last_read;
    dt_trace_add(&plot->trace, (dt_sample){position, event->signal.value->number});
}

static void see_read(dt_material *material, const dt_event *event)
{
    const dt_transaction *transaction = event->transaction;
    const dt_field *field = transaction->param != NULL ? &transaction->param->field : NULL;
    if (event->node == NULL || field == NULL || transaction->result != DT_RESULT_OK ||
        !dt_quantity_is_reading(field->quantity) || field->quantity == DT_SETPOINT) {
        return;
    }
    dt_lane *lane = lane_of(material, event->bus, event->node);
    dt_plot *plot = lane != NULL ? &lane->plots[field->quantity] : NULL;
    if (plot != NULL && (plot->field == NULL || plot->field == field)) {
        plot->read_on_request = true;
        plot->last_read = dt_material_position(material, event->at);
    }
}

static void see_write(dt_material *material, const dt_event *event)
{
    const dt_transaction *transaction = event->transaction;
    if (event->node == NULL || !dt_transaction_is_setting(transaction) ||
        event->at.time < dt_session_from(material->session)) {
        return;
    }
    dt_lane *lane = lane_of(material, event->bus, event->node);
    if (lane != NULL) {
        const dt_time position = dt_material_position(material, event->at);
        dt_spans_add(&lane->writes, (dt_span){position, position});
    }
    if (++material->change_count > DT_REPORT_CHANGES) {
        return;
    }
    dt_change change = {event->node, dt_bus_as_captured(event->bus, transaction->asked),
                        event->at.frame, transaction->result, ""};
    dt_text text = DT_TEXT_OVER(change.text);
    dt_text_add_transaction(&text, event->node, transaction);
    g_array_append_val(material->changes, change);
}

static void take_back(const dt_material *material, const dt_node *node)
{
    dt_lane *lane = g_hash_table_lookup(material->lane_index, node);
    if (lane != NULL) {
        clear_lane(lane);
    }
    for (guint i = material->findings->len; i-- > 0;) {
        if (dt_finding_is_void(material->findings->pdata[i])) {
            g_ptr_array_remove_index(material->findings, i);
        }
    }
}

static bool is_plotted(const dt_event *event)
{
    return event->kind == DT_EVENT_SIGNAL && dt_quantity_is_reading(event->signal.field->quantity);
}

static void on_event(void *context, const dt_event *event)
{
    dt_material *material = context;
    if (event->kind != DT_EVENT_SIGNAL) {
        dt_story_see(&material->story, event);
    }
    if (event->kind == DT_EVENT_TAKEN_BACK) {
        take_back(material, event->node);
    }
    if (event->at.time <= dt_session_to(material->session)) {
        dt_evidence_see(&material->evidence, event, dt_material_position(material, event->at));
    }
    if (!dt_options_select_node(material->session->options, event->address) ||
        event->at.time > dt_session_to(material->session)) {
        return;
    }
    dt_lane *lane = event->kind == DT_EVENT_STATE || is_plotted(event)
                        ? lane_of(material, event->bus, event->node)
                        : NULL;
    if (lane != NULL && event->kind == DT_EVENT_STATE) {
        see_state(material, lane, event);
    } else if (lane != NULL) {
        see_signal(material, lane, event);
    } else if (event->kind == DT_EVENT_PARAM && event->transaction->access == DT_READ) {
        see_read(material, event);
    } else if (event->kind == DT_EVENT_PARAM) {
        see_write(material, event);
    }
}

static void on_finding(void *context, const dt_finding *finding)
{
    dt_material *material = context;
    dt_story_take_finding(&material->story, finding);
    const dt_finding_group *group = g_hash_table_lookup(material->story.group_index, finding);
    if (group == NULL || finding->rule == &dt_core_rules[DT_RULE_NOT_READ]) {
        return;
    }
    if (group->count > 1 && group->count <= DT_REPORT_FINDINGS_A_GROUP &&
        material->findings->len < DT_REPORT_FINDINGS) {
        g_ptr_array_add(material->findings, g_memdup2(finding, sizeof *finding));
    }
    const dt_node *node = finding->bus != NULL && finding->address >= 0
                              ? finding->bus->nodes[finding->address]
                              : NULL;
    dt_lane *lane = lane_of(material, finding->bus, node);
    if (lane != NULL) {
        const dt_time position = dt_material_position(material, finding->at);
        dt_spans_add(&lane->findings[finding->rule->severity], (dt_span){position, position});
    }
}

static int compare_lanes(gconstpointer left_entry, gconstpointer right_entry)
{
    const dt_lane *left = *(const dt_lane *const *)left_entry;
    const dt_lane *right = *(const dt_lane *const *)right_entry;
    if (left->bus != right->bus) {
        return g_strcmp0(left->bus != NULL ? left->bus->name : NULL,
                         right->bus != NULL ? right->bus->name : NULL);
    }
    return (left->node != NULL ? left->node->address : DT_NO_NODE) -
           (right->node != NULL ? right->node->address : DT_NO_NODE);
}

bool dt_material_gather(dt_material *material, dt_session *session)
{
    *material = (dt_material){
        .session = session,
        .lanes = g_ptr_array_new_with_free_func(free_lane),
        .lane_index = g_hash_table_new(NULL, NULL),
        .findings = g_ptr_array_new_with_free_func(g_free),
        .changes = g_array_new(FALSE, FALSE, sizeof(dt_change)),
    };
    dt_evidence_init(&material->evidence);
    dt_story_init(&material->story, session, DT_REPORT_STOPS);
    const bool read =
        dt_session_run(session, &(dt_observer){.context = material,
                                               .wanted = DT_DIAGNOSIS_EVENTS | DT_EVENT_SIGNAL,
                                               .on_event = on_event,
                                               .on_finding = on_finding});
    dt_story_end(&material->story);
    for (guint i = 0; i < material->lanes->len; i++) {
        close_state(material, material->lanes->pdata[i], dt_material_extent(material).end);
    }
    material->cited = dt_evidence_cited(&material->evidence, material->story.stops,
                                        dt_material_extent(material).end);
    g_ptr_array_sort(material->lanes, compare_lanes);
    return read;
}

void dt_material_clear(dt_material *material)
{
    dt_story_clear(&material->story);
    g_ptr_array_unref(material->cited);
    dt_evidence_clear(&material->evidence);
    g_ptr_array_unref(material->lanes);
    g_hash_table_unref(material->lane_index);
    g_ptr_array_unref(material->findings);
    g_array_unref(material->changes);
}
