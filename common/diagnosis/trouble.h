/* Trouble without a stop, or in a series of them. It is reported as findings of the drive's bus. */
#ifndef DT_DIAGNOSIS_TROUBLE_H
#define DT_DIAGNOSIS_TROUBLE_H

#include "core/drive/drive.h"

#define DT_TROUBLE_EVENTS                                                                          \
    ((uint32_t)DT_EVENT_TAKEN_BACK | DT_EVENT_STATE | DT_EVENT_COMMAND | DT_EVENT_PARAM |          \
     DT_EVENT_SAMPLE)

typedef struct dt_trouble dt_trouble;

dt_trouble *dt_trouble_new(void);
void dt_trouble_free(dt_trouble *self);
/* Needs the events of DT_TROUBLE_EVENTS, and passes over others. */
void dt_trouble_see(dt_trouble *self, const dt_event *event);

/* Whether the rule is one of these. */
bool dt_rule_is_trouble(const dt_rule *rule);

#endif
