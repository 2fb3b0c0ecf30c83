/* One capture on its way through the decoder: a file, or the files of a ring buffer. */
#ifndef DT_ANALYZER_SESSION_H
#define DT_ANALYZER_SESSION_H

#include "analyzer/session/options.h"
#include "common/diagnosis/findings.h"
#include "common/diagnosis/node_map.h"
#include "common/diagnosis/trouble.h"
#include "core/drive/drive.h"

/* What a command wants of a session. It gets everything: filters are for dt_session_selects. */
typedef struct {
    void *context;
    uint32_t wanted;
    void (*on_event)(void *context, const dt_event *event);
    void (*on_telegram)(void *context, const dt_bus *bus, const dt_telegram *telegram);
    void (*on_foreign)(void *context, const dt_bus *bus, const dt_record *record);
    /* Each record of each line, before it is decoded. The bus may have no type yet, or ever. */
    void (*on_record)(void *context, const dt_bus *bus, const dt_record *record);
    /* Filtered, and with codes that were read later. If NULL, the file's own go to stderr. */
    void (*on_finding)(void *context, const dt_finding *finding);
} dt_observer;

/* Plain bytes, so that a worker process can hand it back. */
typedef struct {
    uint32_t frames;
    uint32_t drives;
    uint64_t stops;
    uint64_t findings[DT_SEVERITY_COUNT];
    bool failed;
    char failure[512]; /* the last reason */
} dt_outcome;

typedef struct {
    char *name;             /* safe to print */
    uint32_t frames_before; /* in the earlier files of the capture */
} dt_part;

typedef struct dt_session {
    const dt_options *options;
    char *const *paths;
    size_t path_count;
    bool shows_progress;
    bool ends_at_last_frame;     /* even where the file records a later end */
    const dt_settings *settings; /* those of the options, unless it is given others */

    GArray *parts;    /* dt_part: the files begun so far */
    GPtrArray *buses; /* dt_bus: those recognised, and those that are surely a bus of some kind */
    dt_input_facts facts; /* of all the files as one */
    dt_outcome outcome;

    /* For the session's own use. */
    dt_observer observer;
    dt_listener listener;
    dt_finding_queue *queue;
    dt_trouble *trouble;
    dt_node_map shares; /* of the outcome's counts, as far as they may be taken back */
    GPtrArray *lines;   /* dt_bus: one for every channel */
    dt_input *input;
    dt_time part_offset;
    bool skims;         /* it is the pass that looks ahead for another session */
    GPtrArray *lessons; /* dt_lessons from that pass, by line */
} dt_session;

void dt_session_init(dt_session *session, const dt_options *options, char *const *paths,
                     size_t count);
/* Reads all that can be read. False if that is nothing; either way, trouble is told on stderr. */
bool dt_session_run(dt_session *session, const dt_observer *observer);
void dt_session_clear(dt_session *session);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(dt_session, dt_session_clear)

/* By --node, --from and --to. */
bool dt_session_selects(const dt_session *session, int address, dt_time time);
/* The bounds of --from and --to, in time since the first frame. */
dt_time dt_session_from(const dt_session *session);
dt_time dt_session_to(const dt_session *session);

/* Tells a finding about the file on stderr. */
void dt_session_complain(const dt_session *session, const dt_finding *finding);

const dt_part *dt_session_part(const dt_session *session, uint32_t frame);

static inline const dt_part *dt_session_last_part(const dt_session *session)
{
    return &g_array_index(session->parts, dt_part, session->parts->len - 1);
}

#endif
