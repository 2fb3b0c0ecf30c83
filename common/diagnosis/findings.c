#include "common/diagnosis/findings.h"

#include <string.h>

enum { QUEUE_LIMIT = 256 };

typedef struct {
    dt_finding finding;
    dt_event_kind awaited; /* 0 once it may go */
    size_t own_length;     /* of its message, before a later code */
} entry;

struct dt_finding_queue {
    dt_finding_taker *take;
    void *context;
    size_t first;
    size_t count;
    entry entries[QUEUE_LIMIT];
};

bool dt_rule_is_about_capture(const dt_rule *rule)
{
    return g_str_has_prefix(rule->name, "capture.");
}

dt_finding_queue *dt_finding_queue_new(dt_finding_taker *take, void *context)
{
    dt_finding_queue *queue = g_new0(dt_finding_queue, 1);
    queue->take = take;
    queue->context = context;
    return queue;
}

void dt_finding_queue_free(dt_finding_queue *queue)
{
    g_free(queue);
}

static entry *entry_at(dt_finding_queue *queue, size_t index)
{
    return &queue->entries[(queue->first + index) % QUEUE_LIMIT];
}

/* Gives out what no longer waits, and more if that is needed to leave at most `keep`. */
static void release(dt_finding_queue *queue, size_t keep)
{
    while (queue->count > 0 && (queue->count > keep || entry_at(queue, 0)->awaited == 0)) {
        if (!dt_finding_is_void(&entry_at(queue, 0)->finding)) {
            queue->take(queue->context, &entry_at(queue, 0)->finding);
        }
        queue->count--;
        queue->first = queue->count > 0 ? (queue->first + 1) % QUEUE_LIMIT : 0;
    }
}

static dt_event_kind awaited_by(const dt_event *event)
{
    const dt_rule *rule = event->finding.rule;
    if (rule == &dt_core_rules[DT_RULE_FAULT] && event->node->drive.fault.rank != DT_RANK_EXACT) {
        return DT_EVENT_FAULT;
    }
    if (rule == &dt_core_rules[DT_RULE_WARNING] && event->node->drive.warning.name[0] == '\0') {
        return DT_EVENT_WARNING;
    }
    return 0;
}

void dt_finding_queue_add(dt_finding_queue *queue, const dt_event *finding)
{
    entry *fresh = entry_at(queue, queue->count++);
    fresh->awaited = awaited_by(finding);
    fresh->finding.bus = finding->bus;
    fresh->finding.address = finding->address;
    fresh->finding.code_frame = 0;
    fresh->finding.at = finding->at;
    fresh->finding.rule = finding->finding.rule;
    dt_text text = DT_TEXT_OVER(fresh->finding.message);
    dt_finding_message(finding, &text);
    fresh->own_length = text.length;
    release(queue, QUEUE_LIMIT - 1);
}

static void settle(entry *waiting, const dt_event *event)
{
    if (event->kind == DT_EVENT_STATE) {
        const bool fault_is_over =
            event->state.to != DT_STATE_FAULTED && event->state.to != DT_STATE_OFFLINE;
        waiting->awaited =
            waiting->awaited == DT_EVENT_FAULT && fault_is_over ? 0 : waiting->awaited;
    } else if (event->kind == DT_EVENT_TAKEN_BACK ||
               (event->kind == waiting->awaited && !event->condition.active)) {
        waiting->awaited = 0;
    } else if (event->kind == waiting->awaited && event->condition.text[0] != '\0' &&
               event->at.frame != waiting->finding.at.frame) {
        char *message = waiting->finding.message;
        dt_text text = {message, waiting->own_length, sizeof waiting->finding.message};
        dt_text_printf(&text, " Frame %u gives its code: %s.", event->at.frame,
                       event->condition.text);
        waiting->finding.code_frame = event->at.frame;
        waiting->awaited = event->kind == DT_EVENT_FAULT && event->condition.rank != DT_RANK_EXACT
                               ? DT_EVENT_FAULT
                               : 0;
    }
}

void dt_finding_queue_see(dt_finding_queue *queue, const dt_event *event)
{
    if (((uint32_t)event->kind & DT_FINDING_QUEUE_EVENTS) == 0) {
        return;
    }
    for (size_t i = 0; i < queue->count; i++) {
        entry *each = entry_at(queue, i);
        if (each->awaited != 0 && each->finding.bus == event->bus &&
            each->finding.address == event->address) {
            settle(each, event);
        }
    }
    release(queue, QUEUE_LIMIT);
}

void dt_finding_queue_flush(dt_finding_queue *queue)
{
    release(queue, 0);
}
