/* A rule is the table row behind a finding. Its name is also its Wireshark filter. */
#ifndef DT_CORE_RULE_H
#define DT_CORE_RULE_H

#include <stdbool.h>

typedef enum { DT_NOTE, DT_WARNING, DT_ERROR, DT_SEVERITY_COUNT } dt_severity;

typedef struct {
    const char *name;
    dt_severity severity;
    const char *title;  /* a few words, no full stop */
    const char *advice; /* what to check, in whole sentences; ends every message */
    bool bus_error;     /* disturbed communication: listed beside a stop that follows it */
} dt_rule;

const char *dt_severity_name(dt_severity severity);

typedef enum {
    DT_RULE_FAULT,
    DT_RULE_FAULT_CODE,
    DT_RULE_WARNING,
    DT_RULE_WARNING_CODE,
    DT_RULE_BOTH_DIRECTIONS,
    DT_RULE_START_FAILED,
    DT_RULE_START_IGNORED,
    DT_RULE_START_INHIBITED,
    DT_RULE_START_REFUSED,
    DT_RULE_CHATTER,
    DT_RULE_RESET_LOOP,
    DT_RULE_LIMITING,
    DT_RULE_SETPOINT_MISSED,
    DT_RULE_MASTER_SILENT,
    DT_RULE_NODE_SILENT,
    DT_RULE_NOT_POLLED,
    DT_RULE_NOT_READ,
    DT_RULE_TAKEN_BACK,
    DT_RULE_TRUNCATED,
    DT_RULE_CORRUPT,
    DT_RULE_SKIPPED_LINES,
    DT_RULE_TIME_ORDER,
    DT_RULE_UNRECOGNISED,
    DT_RULE_LIMIT,
    DT_RULE_ASSUMPTION,
    DT_RULE_SOURCE_LOST,
    DT_RULE_LOST_FRAMES,
    DT_RULE_MAYBE_LOST,
    DT_RULE_COARSE_CLOCK,
    DT_RULE_WRONG_TIME,
    DT_RULE_STRAY_REPLIES,
    DT_CORE_RULE_COUNT
} dt_core_rule;

/* The rules that belong to no one bus. */
extern const dt_rule dt_core_rules[DT_CORE_RULE_COUNT];

#endif
