/* All that the summary and the report say of a capture, in memory that does not grow with it. */
#ifndef DT_ANALYSIS_STORY_H
#define DT_ANALYSIS_STORY_H

#include "analyzer/session/places.h"
#include "common/diagnosis/diagnosis.h"

typedef struct {
    dt_state state;
    dt_moment since;
    dt_time time_in[DT_STATE_COUNT]; /* within --from and --to */
    uint64_t stops;
    uint64_t unplanned_stops;
    uint64_t trips;
    /* As the story's, of those that hit it alone. It may yet turn out to be no drive. */
    dt_incident first_incidents[DT_SEVERITY_COUNT];
    bool was_told_to_stop; /* the last time that it stopped */
} dt_state_times;

/* The first change of an input byte that had been steady, in a node that is not read. */
typedef struct {
    dt_moment at;
    uint16_t byte;
    dt_time rest;
} dt_stir;

/* The findings of one rule for one node. */
typedef struct {
    dt_finding first;
    dt_moment last;
    uint64_t count;
    const dt_incident *folded_under; /* at the end; may be NULL */
} dt_finding_group;

enum { DT_COMMON_CAUSE_LIMIT = 10, DT_VERDICT_SIZE = 4096 };

typedef struct {
    const dt_session *session;
    size_t stop_limit;
    /* Optional, and set after dt_story_init: gets every stop, kept or not. */
    void (*on_stop)(void *context, const dt_stop *stop);
    void *context;
    dt_diagnosis *diagnosis;
    GHashTable *state_times; /* a node to its dt_state_times */
    GPtrArray *stops;        /* dt_stop. Past the limit, less grave stops make room */
    dt_incident first_incidents[DT_SEVERITY_COUNT]; /* at the end: by gravity, or without a bus */
    GPtrArray *common_causes;                       /* dt_incident: the first few */
    GHashTable *stirs;                              /* a node to its dt_stir */
    uint64_t stop_count;
    uint64_t unplanned_count;
    GPtrArray *groups; /* dt_finding_group; at the end, the worst first */
    GHashTable *group_index;
} dt_story;

void dt_story_init(dt_story *story, const dt_session *session, size_t stop_limit);
/* Needs the events of DT_DIAGNOSIS_EVENTS. The context is the story. */
void dt_story_see(void *context, const dt_event *event);
void dt_story_take_finding(void *context, const dt_finding *finding);
void dt_story_end(dt_story *story);
void dt_story_clear(dt_story *story);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(dt_story, dt_story_clear)

/* NULL for a node that never reported a state. */
const dt_state_times *dt_story_times(const dt_story *story, const dt_node *node);
/* Sentences that answer "what went wrong first?". Gives their gravity. */
dt_severity dt_story_verdict(const dt_story *story, dt_text *out);

/* Whether the verdict has its statement. */
bool dt_story_leads_with(const dt_story *story, const dt_incident *incident);
/* Whether the finding only repeats, or follows from, what the incident says. */
bool dt_incident_explains(const dt_incident *incident, const dt_finding *finding);

/* "3 frames" */
void dt_story_add_count(dt_text *out, uint64_t count, const char *noun);
/* Its statement, after the time at which it began. */
void dt_story_add_incident(const dt_session *session, const dt_incident *incident, dt_text *out);
/* A clause, or nothing. */
void dt_story_add_stir(const dt_story *story, const dt_node *node, dt_text *out);

/* Lines that the summary and the report share. */
void dt_story_add_capture(const dt_story *story, dt_text *out);
void dt_story_add_bus(const dt_bus *bus, dt_text *out);
void dt_story_add_model(const dt_node *node, dt_text *out);
void dt_story_add_times(const dt_state_times *times, dt_text *out);

#endif
