/* How a session went: its counts, and why it failed. */
#ifndef DT_ANALYZER_OUTCOME_H
#define DT_ANALYZER_OUTCOME_H

#include "analyzer/session/session.h"

/* For a finding that is wanted, a change of state, or a node that is taken back. */
void dt_outcome_count(dt_session *session, const dt_event *event);
void dt_outcome_fail(dt_session *session, const char *reason);
/* At the end: fails if there was nothing to read, or if the options do not fit it. */
void dt_outcome_check(dt_session *session);

#endif
