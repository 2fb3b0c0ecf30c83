#include "analyzer/session/outcome.h"

#include "analyzer/output/terminal.h"

typedef struct {
    uint32_t drives;
    uint64_t stops;
    uint64_t findings[DT_SEVERITY_COUNT];
} share;

static share *share_of(dt_session *session, const dt_node *node)
{
    return dt_node_map_get(&session->shares, node, sizeof(share));
}

static void count_finding(dt_session *session, const dt_event *event)
{
    const dt_rule *rule = event->finding.rule;
    session->outcome.findings[rule->severity]++;
    if (event->node != NULL && event->node->claimed_in != 0 &&
        dt_rule_rests_on_model(rule, event->bus)) {
        share_of(session, event->node)->findings[rule->severity]++;
    }
}

static void count_state(dt_session *session, const dt_event *event)
{
    const bool is_new = event->state.from == DT_STATE_UNKNOWN;
    const bool stops = event->state.from == DT_STATE_RUNNING &&
                       dt_session_selects(session, event->address, event->at.time);
    share *own = share_of(session, event->node);
    session->outcome.drives += is_new;
    session->outcome.stops += stops;
    own->drives += is_new;
    own->stops += stops;
}

static void take_back(dt_outcome *outcome, share *own)
{
    outcome->drives -= own->drives;
    outcome->stops -= own->stops;
    for (size_t severity = 0; severity < DT_SEVERITY_COUNT; severity++) {
        outcome->findings[severity] -= own->findings[severity];
    }
    *own = (share){0};
}

void dt_outcome_count(dt_session *session, const dt_event *event)
{
    if (event->kind == DT_EVENT_FINDING) {
        count_finding(session, event);
    } else if (event->kind == DT_EVENT_TAKEN_BACK) {
        take_back(&session->outcome, share_of(session, event->node));
    } else if (dt_options_select_node(session->options, event->address)) {
        count_state(session, event);
    }
}

void dt_outcome_fail(dt_session *session, const char *reason)
{
    dt_text text = DT_TEXT_OVER(session->outcome.failure);
    dt_text_add_escaped(&text, dt_string_bytes(reason));
    session->outcome.failed = true;
    if (!session->skims) {
        dt_complain("%s: %s", dt_session_last_part(session)->name, reason);
    }
}

void dt_session_complain(const dt_session *session, const dt_finding *finding)
{
    dt_complain("%s: %s: %s", dt_session_last_part(session)->name,
                dt_severity_name(finding->rule->severity), finding->message);
}

void dt_outcome_check(dt_session *session)
{
    const dt_options *options = session->options;
    bool forced_bus_found = options->bus_type == NULL;
    for (guint i = 0; i < session->buses->len; i++) {
        forced_bus_found = forced_bus_found ||
                           ((const dt_bus *)session->buses->pdata[i])->type == options->bus_type;
    }
    g_autofree char *reason = NULL;
    if (session->facts.frames == 0) {
        reason = g_strdup("the capture holds no frames");
    } else if (session->buses->len == 0) {
        reason = g_strdup_printf("read as %s, but it holds no traffic of a known bus; if you know "
                                 "the bus, name it with --bus",
                                 session->facts.format);
    } else if (!forced_bus_found) {
        reason =
            g_strdup_printf("--bus %s does not fit: no line of this capture can carry that bus",
                            options->bus_type->name);
    } else if ((options->from.is_date || options->to.is_date) && !session->facts.dated) {
        reason = g_strdup("the capture has no dates: give --from and --to in seconds");
    }
    if (reason != NULL && !session->outcome.failed) {
        dt_outcome_fail(session, reason);
    }
}
