/* What the first pass learned of each frame. Every pass shows a frame from this alone. */
#ifndef DT_PLUGIN_HISTORY_H
#define DT_PLUGIN_HISTORY_H

#include "common/platform/wireshark.h"
#include "plugin/shapes.h"

/* A record's bytes within a frame. One frame may hold several records, as a CAN tunnel's does. */
typedef struct {
    packet_info *pinfo;
    tvbuff_t *tvb;
} dt_place;

dt_bytes dt_tvb_bytes(tvbuff_t *tvb);

/* A finding or, where there is no rule, a drive's change of state. */
typedef struct {
    const dt_bus *bus;
    int node;
    uint32_t frame; /* where it happened: an earlier one, if the bus was not recognised yet */
    const dt_rule *rule;
    const char *detail;
    dt_state from;
    dt_state to;
} dt_remark;

typedef enum {
    DT_ENTRY_TELEGRAM,
    DT_ENTRY_REMARK,
    DT_ENTRY_PART,      /* bytes of a stream that complete no telegram */
    DT_ENTRY_LOOP_BACK, /* the capture's second copy of a frame */
} dt_entry_kind;

/* There is one for nearly every frame, so its size is what the plugin costs in memory. */
typedef struct {
    union {
        const dt_shape *shape;
        const dt_remark *remark;
        const dt_bus *bus; /* of the other kinds */
    };
    dt_time response_time;
    uint32_t request_frame;
    uint32_t response_frame;
    uint32_t offset; /* of the telegram in its record */
    uint32_t copy;   /* where its payload is kept, and after that its bytes if it spans records */
    uint16_t record; /* tells a frame's records apart */
    uint8_t kind;    /* dt_entry_kind */
} dt_entry;

/* A remark that has not been taken back since. */
bool dt_entry_has_remark(const dt_entry *entry);

typedef struct {
    const dt_entry *first;
    size_t count;
} dt_entries;

void dt_history_clear(void);

void dt_history_add_telegram(dt_place place, const dt_bus *bus, const dt_telegram *telegram);
void dt_history_add_remark(dt_place place, const dt_event *event);
void dt_history_add_mark(dt_place place, const dt_bus *bus, dt_entry_kind kind);

/* These hold until the next frame's first pass. */
dt_entries dt_history_of(dt_place place);
dt_telegram dt_history_telegram(const dt_entry *entry, dt_bytes record);

#endif
