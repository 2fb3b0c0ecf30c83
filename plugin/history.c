#include "plugin/history.h"

#include "plugin/growing.h"

#include <string.h>

static struct {
    dt_growing entries;  /* dt_entry, in the order of frames */
    dt_growing starts;   /* for each frame number up to the last with an entry, its first entry */
    dt_growing copies;   /* bytes that stand in no single frame */
    int64_t file_offset; /* of the frame that has the last entry */
} history;

dt_bytes dt_tvb_bytes(tvbuff_t *tvb)
{
    const unsigned length = tvb_captured_length(tvb);
    return length > 0 ? (dt_bytes){tvb_get_ptr(tvb, 0, (int)length), length} : DT_NOWHERE;
}

void dt_history_clear(void)
{
    dt_growing_clear(&history.entries);
    dt_growing_clear(&history.starts);
    dt_growing_clear(&history.copies);
}

static dt_entry *entry_at(size_t index)
{
    return (dt_entry *)history.entries.items + index;
}

static size_t start_of(uint32_t frame)
{
    return frame < history.starts.count ? ((const uint32_t *)history.starts.items)[frame]
                                        : history.entries.count;
}

static uint16_t record_key(dt_place place)
{
    return (uint16_t)tvb_raw_offset(place.tvb);
}

/* A frame that a read filter drops leaves its number to the next one. */
static void forget_dropped_frame(const packet_info *pinfo)
{
    if (pinfo->num < history.starts.count && pinfo->fd->file_off != history.file_offset) {
        history.entries.count = start_of(pinfo->num);
        history.starts.count = pinfo->num;
    }
}

/* The caller fills in the rest. */
static dt_entry *add(dt_place place, dt_entry_kind kind)
{
    forget_dropped_frame(place.pinfo);
    history.file_offset = place.pinfo->fd->file_off;
    while (history.starts.count <= place.pinfo->num) {
        uint32_t *start = dt_growing_add(&history.starts, 1, sizeof *start);
        *start = (uint32_t)history.entries.count;
    }
    dt_entry *entry = dt_growing_add(&history.entries, 1, sizeof *entry);
    *entry = (dt_entry){.record = record_key(place), .kind = (uint8_t)kind};
    return entry;
}

/* A record that was held back is tracked from a copy, so the pointer alone does not tell. */
static bool find_in_record(dt_bytes record, dt_bytes bytes, uint32_t *offset)
{
    uintptr_t distance = bytes.length > 0 ? (uintptr_t)bytes.data - (uintptr_t)record.data : 0;
    if (!dt_has(record, distance, bytes.length)) {
        distance = dt_find(record, bytes);
        if (distance == SIZE_MAX) {
            return false;
        }
    }
    *offset = (uint32_t)distance;
    return true;
}

static bool may_be_answered_by(const dt_shape *request, const dt_telegram *response)
{
    return (request->node < 0 || request->node == response->node) &&
           (request->source < 0 || request->source != response->source);
}

/* Of the telegrams in the request's frame, the last that fits, else the first. */
static dt_entry *request_of(const dt_telegram *response)
{
    const uint32_t frame = response->request.frame;
    dt_entry *request = NULL;
    for (size_t i = start_of(frame); i < start_of(frame + 1); i++) {
        dt_entry *entry = entry_at(i);
        if (entry->kind == DT_ENTRY_TELEGRAM && (entry->shape->flags & DT_TELEGRAM_GARBAGE) == 0 &&
            (request == NULL || may_be_answered_by(entry->shape, response))) {
            request = entry;
        }
    }
    return request;
}

static void keep_copy(dt_bytes bytes)
{
    if (bytes.length > 0) {
        memcpy(dt_growing_add(&history.copies, bytes.length, 1), bytes.data, bytes.length);
    }
}

void dt_history_add_telegram(dt_place place, const dt_bus *bus, const dt_telegram *telegram)
{
    dt_entry *request = telegram->request.frame != 0 ? request_of(telegram) : NULL;
    if (request != NULL && request->response_frame == 0) {
        request->response_frame = place.pinfo->num;
    }
    dt_entry *entry = add(place, DT_ENTRY_TELEGRAM);
    const bool spans = !find_in_record(dt_tvb_bytes(place.tvb), telegram->bytes, &entry->offset);
    entry->shape = dt_shape_of(bus, telegram, spans);
    entry->response_time = telegram->response_time;
    entry->request_frame = telegram->request.frame;
    entry->copy = (uint32_t)history.copies.count;
    keep_copy(telegram->payload);
    if (spans) {
        keep_copy(telegram->bytes);
    }
}

void dt_history_add_remark(dt_place place, const dt_event *event)
{
    dt_remark *remark = wmem_new(wmem_file_scope(), dt_remark);
    *remark = (dt_remark){.bus = event->bus, .node = event->address, .frame = event->at.frame};
    if (event->kind == DT_EVENT_FINDING) {
        remark->rule = event->finding.rule;
        remark->detail = wmem_strdup(wmem_file_scope(), event->finding.detail);
    } else {
        remark->from = event->state.from;
        remark->to = event->state.to;
    }
    add(place, DT_ENTRY_REMARK)->remark = remark;
}

bool dt_entry_has_remark(const dt_entry *entry)
{
    if (entry->kind != DT_ENTRY_REMARK) {
        return false;
    }
    const dt_remark *remark = entry->remark;
    return remark->rule != NULL
               ? !dt_finding_is_disowned(remark->bus, remark->node, remark->rule, remark->frame)
               : !dt_node_disowns(remark->bus->nodes[remark->node], remark->frame);
}

void dt_history_add_mark(dt_place place, const dt_bus *bus, dt_entry_kind kind)
{
    add(place, kind)->bus = bus;
}

dt_entries dt_history_of(dt_place place)
{
    if (!PINFO_FD_VISITED(place.pinfo)) {
        forget_dropped_frame(place.pinfo);
    }
    const uint16_t record = record_key(place);
    const size_t end = start_of(place.pinfo->num + 1);
    dt_entries found = {0};
    for (size_t i = start_of(place.pinfo->num); i < end; i++) {
        if (entry_at(i)->record == record) {
            found.first = found.count == 0 ? entry_at(i) : found.first;
            found.count++;
        }
    }
    return found;
}

dt_telegram dt_history_telegram(const dt_entry *entry, dt_bytes record)
{
    const dt_shape *shape = entry->shape;
    const dt_bytes copy =
        dt_from((dt_bytes){history.copies.items, history.copies.count}, entry->copy);
    return (dt_telegram){
        .bytes = shape->spans_records ? dt_slice(copy, shape->payload_length, shape->length)
                                      : dt_slice(record, entry->offset, shape->length),
        .payload =
            shape->payload_length > 0 ? dt_slice(copy, 0, shape->payload_length) : DT_NOWHERE,
        .note = {shape->note, shape->note_length},
        .can_id = shape->can_id,
        .record_flags = shape->record_flags,
        .flags = shape->flags,
        .node = shape->node,
        .source = shape->source,
        .target = shape->target,
        .request = {.frame = entry->request_frame},
        .response_time = entry->response_time,
        .view = shape->view,
    };
}
