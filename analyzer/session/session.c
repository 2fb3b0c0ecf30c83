#include "analyzer/session/session.h"

#include "analyzer/output/terminal.h"
#include "analyzer/session/outcome.h"
#include "common/diagnosis/unread.h"
#include "survey/survey.h"

#include <string.h>

/* How often the output and the progress bar are looked at. */
enum { RECORDS_A_ROUND = 16384 };

/* A capturing tool takes a moment to stop, which is no silence of the bus. */
#define STOPPING_TIME DT_SECOND

static dt_time bound_time(const dt_session *session, const dt_time_bound *bound, dt_time otherwise)
{
    if (!bound->given) {
        return otherwise;
    }
    return bound->is_date ? bound->time - MAX(session->facts.origin, 0) : bound->time;
}

dt_time dt_session_from(const dt_session *session)
{
    return bound_time(session, &session->options->from, INT64_MIN);
}

dt_time dt_session_to(const dt_session *session)
{
    return bound_time(session, &session->options->to, DT_NEVER);
}

bool dt_session_selects(const dt_session *session, int address, dt_time time)
{
    return dt_options_select_node(session->options, address) && time >= dt_session_from(session) &&
           time <= dt_session_to(session);
}

const dt_part *dt_session_part(const dt_session *session, uint32_t frame)
{
    guint index = session->parts->len - 1;
    while (index > 0 && g_array_index(session->parts, dt_part, index).frames_before >= frame) {
        index--;
    }
    return &g_array_index(session->parts, dt_part, index);
}

static void release_finding(void *context, const dt_finding *finding)
{
    const dt_session *session = context;
    if (session->observer.on_finding != NULL) {
        session->observer.on_finding(session->observer.context, finding);
    } else if (dt_rule_is_about_capture(finding->rule) && !session->skims) {
        dt_session_complain(session, finding);
    }
}

static void on_event(void *context, const dt_event *event)
{
    dt_session *session = context;
    if (event->kind != DT_EVENT_FINDING) {
        dt_finding_queue_see(session->queue, event);
        if (event->kind == DT_EVENT_STATE || event->kind == DT_EVENT_TAKEN_BACK) {
            dt_outcome_count(session, event);
        }
    } else if (!dt_options_ignore(session->options, event->finding.rule) &&
               (dt_rule_is_about_capture(event->finding.rule) ||
                dt_session_selects(session, event->address, event->at.time))) {
        dt_outcome_count(session, event);
        dt_finding_queue_add(session->queue, event);
    }
    if ((session->observer.wanted & (uint32_t)event->kind) != 0) {
        session->observer.on_event(session->observer.context, event);
    }
    dt_trouble_see(session->trouble, event);
}

static void on_telegram(void *context, const dt_bus *bus, const dt_telegram *telegram)
{
    const dt_session *session = context;
    session->observer.on_telegram(session->observer.context, bus, telegram);
}

static void on_foreign(void *context, const dt_bus *bus, const dt_record *record)
{
    const dt_session *session = context;
    if (g_ptr_array_find(session->buses, bus, NULL)) {
        session->observer.on_foreign(session->observer.context, bus, record);
    }
}

static void on_recognised(void *context, dt_bus *bus)
{
    dt_session *session = context;
    dt_bus_enlist(bus, session->buses);
}

static void update_facts(dt_session *session)
{
    const dt_input_facts *facts = dt_input_facts_of(session->input);
    const uint32_t frames_before = dt_session_last_part(session)->frames_before;
    if (frames_before == 0) {
        session->facts = *facts;
    } else if (facts->frames > 0) {
        if (session->facts.frames == frames_before) {
            session->part_offset = dt_input_offset_after(&session->facts, facts);
        }
        session->facts.frames = frames_before + facts->frames;
        session->facts.last_time = session->part_offset + facts->last_time;
        session->facts.end_time = facts->end_time != 0 ? session->part_offset + facts->end_time : 0;
    }
}

static void report(dt_session *session, const dt_bus *bus, dt_core_rule rule, const char *detail)
{
    on_event(session, &(dt_event){.kind = DT_EVENT_FINDING,
                                  .bus = bus,
                                  .address = DT_NO_NODE,
                                  .at = {session->facts.frames, session->facts.last_time},
                                  .finding = {&dt_core_rules[rule], detail}});
}

static void on_problem(void *context, dt_core_rule rule, const char *detail)
{
    dt_session *session = context;
    if (session->input != NULL) {
        update_facts(session);
    }
    report(session, session->buses->len == 1 ? session->buses->pdata[0] : NULL, rule, detail);
}

static void on_wait(void *context)
{
    const dt_session *session = context;
    dt_finding_queue_flush(session->queue);
    dt_output_flush(stdout);
}

static dt_lessons *lessons_for(dt_session *session, const dt_channel *channel)
{
    const guint line = session->lines->len;
    return line < session->lessons->len ? g_steal_pointer(&session->lessons->pdata[line])
                                        : dt_input_lessons(session->input, channel);
}

static dt_bus *bus_for(dt_session *session, const dt_channel *channel,
                       const GPtrArray *in_this_file)
{
    for (guint i = 0; session->parts->len > 1 && i < session->lines->len; i++) {
        dt_bus *bus = session->lines->pdata[i];
        if (bus->carrier == channel->carrier &&
            g_strcmp0(bus->interface, channel->interface) == 0 &&
            !g_ptr_array_find((GPtrArray *)in_this_file, bus, NULL)) {
            return bus;
        }
    }
    const dt_bus_type *forced = session->options->bus_type;
    dt_bus *bus = dt_bus_new(&(dt_bus_setup){
        .interface = channel->interface,
        .carrier = channel->carrier,
        .type = forced != NULL && (forced->carriers & (uint32_t)channel->carrier) != 0
                    ? forced
                    : channel->type,
        .settings = session->settings,
        .listener = &session->listener,
        .speculative = channel->speculative,
        .surveyor = &dt_surveyor_of_drives,
        .lessons = lessons_for(session, channel),
        .skims = session->skims,
    });
    g_ptr_array_add(session->lines, bus);
    if (bus->type == NULL && !channel->speculative) {
        g_ptr_array_add(session->buses, bus);
    }
    return bus;
}

/* A pass that looks ahead ends when there is nothing left to learn. */
static bool has_seen_enough(const dt_session *session)
{
    bool is_open = !session->skims || session->buses->len == 0;
    for (guint i = 0; i < session->buses->len && !is_open; i++) {
        is_open = dt_survey_is_open(session->buses->pdata[i]);
    }
    return !is_open || dt_output_failed(stdout);
}

/* A conversation may end and give way to another, so only a line can be silent. */
static void watch_to_the_end(const dt_session *session, const GPtrArray *buses)
{
    for (guint channel = 0; channel < buses->len; channel++) {
        dt_bus *bus = buses->pdata[channel];
        const dt_time end = dt_input_end_of(session->input, channel);
        if (bus != NULL && !bus->speculative && end != 0 &&
            session->part_offset + end - bus->record.time > STOPPING_TIME) {
            dt_bus_advance(bus, session->part_offset + end);
        }
    }
}

static bool read_records(dt_session *session)
{
    g_autoptr(GPtrArray) buses = g_ptr_array_new(); /* by channel */
    const uint32_t frames_before = dt_session_last_part(session)->frames_before;
    dt_progress progress =
        dt_progress_start(dt_session_last_part(session)->name, session->shows_progress);
    dt_record record;
    uint32_t channel = 0;
    bool goes_on = true;
    for (uint32_t count = 1; goes_on && dt_input_next(session->input, &record, &channel); count++) {
        if (G_UNLIKELY(channel >= buses->len || buses->pdata[channel] == NULL)) {
            update_facts(session);
            g_ptr_array_set_size(buses, (gint)MAX(buses->len, channel + 1));
            buses->pdata[channel] =
                bus_for(session, dt_input_channel(session->input, channel), buses);
        }
        if (frames_before != 0) {
            record.frame += frames_before;
            record.time = CLAMP(record.time + session->part_offset, -DT_TIME_LIMIT, DT_TIME_LIMIT);
        }
        if (G_UNLIKELY(session->observer.on_record != NULL)) {
            session->observer.on_record(session->observer.context, buses->pdata[channel], &record);
        }
        dt_bus_feed(buses->pdata[channel], &record);
        if (G_LIKELY(count % RECORDS_A_ROUND != 0 && session->facts.size != 0)) {
            continue;
        }
        goes_on = !has_seen_enough(session);
        if (count % RECORDS_A_ROUND == 0) {
            dt_progress_show(&progress, dt_input_position(session->input),
                             dt_input_facts_of(session->input)->size);
        }
    }
    dt_progress_end(&progress);
    if (goes_on && session->parts->len == session->path_count && !session->ends_at_last_frame) {
        watch_to_the_end(session, buses);
    }
    return goes_on;
}

/* False if the files after it need not be read. */
static bool read_file(dt_session *session, const char *path)
{
    const dt_part part = {dt_printable(path), session->facts.frames};
    g_array_append_val(session->parts, part);
    const dt_input_listener listener = {session, on_problem, on_wait};
    g_autoptr(GError) error = NULL;
    session->input = dt_input_open(path, session->options->input, &listener, &error);
    if (session->input == NULL) {
        dt_outcome_fail(session, error->message);
        return true;
    }
    const bool goes_on = read_records(session);
    update_facts(session);
    if (dt_input_failure(session->input) != NULL) {
        dt_outcome_fail(session, dt_input_failure(session->input));
    }
    dt_input_close(g_steal_pointer(&session->input));
    return goes_on;
}

static void report_unrecognised(dt_session *session)
{
    for (guint i = 0; i < session->buses->len; i++) {
        const dt_bus *bus = session->buses->pdata[i];
        if (bus->type == NULL) {
            g_autofree char *detail = g_strdup_printf(
                "The %" G_GUINT64_FORMAT
                " %s of %s do not show which bus they are, so they are not decoded.",
                bus->records, bus->carrier == DT_CARRIER_CAN ? "CAN frames" : "serial records",
                bus->interface);
            report(session, bus, DT_RULE_UNRECOGNISED, detail);
        }
    }
}

static void free_bus(gpointer bus)
{
    dt_bus_free(bus);
}

static void free_lessons(gpointer lessons)
{
    dt_lessons_free(lessons);
}

static void clear_part(gpointer part)
{
    g_free(((dt_part *)part)->name);
}

void dt_session_init(dt_session *session, const dt_options *options, char *const *paths,
                     size_t count)
{
    *session = (dt_session){
        .options = options,
        .paths = paths,
        .path_count = count,
        .shows_progress = true,
        .settings = options->settings,
        .lessons = g_ptr_array_new_with_free_func(free_lessons),
        .parts = g_array_new(FALSE, FALSE, sizeof(dt_part)),
        .buses = g_ptr_array_new(),
        .lines = g_ptr_array_new_with_free_func(free_bus),
        .trouble = dt_trouble_new(),
        .queue = dt_finding_queue_new(release_finding, session),
    };
    dt_node_map_init(&session->shares, g_free);
    g_array_set_clear_func(session->parts, clear_part);
}

static void read_files(dt_session *session, const dt_observer *observer)
{
    uint32_t own_events = DT_EVENT_FINDING | DT_FINDING_QUEUE_EVENTS;
    own_events |= DT_TROUBLE_EVENTS;
    session->observer = *observer;
    session->listener = (dt_listener){
        .context = session,
        .wanted = session->skims ? 0 : observer->wanted | own_events,
        .on_event = on_event,
        .on_telegram = observer->on_telegram != NULL ? on_telegram : NULL,
        .on_foreign = observer->on_foreign != NULL ? on_foreign : NULL,
        .on_recognised = on_recognised,
    };
    bool goes_on = true;
    for (size_t i = 0; i < session->path_count && goes_on && !dt_output_failed(stdout); i++) {
        goes_on = read_file(session, session->paths[i]);
    }
    for (guint i = 0; i < session->lines->len; i++) {
        dt_bus_finish(session->lines->pdata[i]);
    }
}

static bool can_be_read_twice(const dt_session *session)
{
    bool all = true;
    for (size_t i = 0; i < session->path_count; i++) {
        const char *path = session->paths[i];
        all = all && strcmp(path, "-") != 0 &&
              (g_file_test(path, G_FILE_TEST_IS_REGULAR) || !g_file_test(path, G_FILE_TEST_EXISTS));
    }
    return all;
}

/* The survey reads the whole capture first, so that its lessons hold from the first frame. */
static void look_ahead(dt_session *session)
{
    g_auto(dt_session) ahead = {0};
    dt_session_init(&ahead, session->options, session->paths, session->path_count);
    ahead.skims = true;
    ahead.shows_progress = session->shows_progress;
    read_files(&ahead, &(dt_observer){0});
    for (guint i = 0; i < ahead.lines->len; i++) {
        g_ptr_array_add(session->lessons, dt_survey_conclude(ahead.lines->pdata[i]));
    }
}

bool dt_session_run(dt_session *session, const dt_observer *observer)
{
    if (!session->settings->no_inference && can_be_read_twice(session)) {
        look_ahead(session);
    }
    read_files(session, observer);
    for (guint i = 0; i < session->buses->len; i++) {
        dt_report_unread(session->buses->pdata[i]);
    }
    report_unrecognised(session);
    dt_finding_queue_flush(session->queue);
    if (session->parts->len > 0) {
        dt_outcome_check(session);
    }
    session->outcome.frames = session->facts.frames;
    return session->buses->len > 0;
}

void dt_session_clear(dt_session *session)
{
    dt_finding_queue_free(session->queue);
    dt_trouble_free(session->trouble);
    dt_node_map_clear(&session->shares);
    g_ptr_array_unref(session->buses);
    g_ptr_array_unref(session->lines);
    g_ptr_array_unref(session->lessons);
    g_array_unref(session->parts);
}
