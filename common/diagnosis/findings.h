/* Findings in order, each fault and warning held back until its code is read or will not be. */
#ifndef DT_DIAGNOSIS_FINDINGS_H
#define DT_DIAGNOSIS_FINDINGS_H

#include "core/bus/bus.h"

typedef struct {
    const dt_bus *bus; /* NULL for a finding about the file */
    int address;
    dt_moment at;
    const dt_rule *rule;
    uint32_t code_frame; /* where a code that is part of the message was read later, or 0 */
    char message[DT_MESSAGE_SIZE];
} dt_finding;

typedef struct dt_finding_queue dt_finding_queue;
typedef void dt_finding_taker(void *context, const dt_finding *finding);

#define DT_FINDING_QUEUE_EVENTS                                                                    \
    ((uint32_t)DT_EVENT_STATE | DT_EVENT_FAULT | DT_EVENT_WARNING | DT_EVENT_TAKEN_BACK)

dt_finding_queue *dt_finding_queue_new(dt_finding_taker *take, void *context);
void dt_finding_queue_free(dt_finding_queue *queue);
void dt_finding_queue_add(dt_finding_queue *queue, const dt_event *finding);
/* Needs the events of DT_FINDING_QUEUE_EVENTS, and passes over others. */
void dt_finding_queue_see(dt_finding_queue *queue, const dt_event *event);
void dt_finding_queue_flush(dt_finding_queue *queue);

static inline bool dt_finding_is_void(const dt_finding *finding)
{
    return dt_finding_is_disowned(finding->bus, finding->address, finding->rule, finding->at.frame);
}

bool dt_rule_is_about_capture(const dt_rule *rule);

#endif
