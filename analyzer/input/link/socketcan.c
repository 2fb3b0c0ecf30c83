/* SocketCAN frames, bare or in a cooked capture. */
#include "carriers/socketcan.h"
#include "input/link/link.h"

enum { CAN_XL = 0x80, FD_FLAGS = 0x07 };

typedef struct dt_can_line {
    uint32_t index;
    uint32_t channel;
    dt_byte_order usual_order;
    dt_socketcan state;
} can_line;

static can_line *find_line(dt_link_layer *link, uint32_t index, dt_byte_order usual_order)
{
    if (link->can_lines == NULL) {
        link->can_lines = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    }
    can_line *line = g_hash_table_lookup(link->can_lines, GUINT_TO_POINTER(index));
    if (line != NULL) {
        return line;
    }
    g_autofree char *name =
        index != 0 ? g_strdup_printf("%s.%u", link->name, index) : g_strdup(link->name);
    const bool typed = link->type != NULL && (link->type->carriers & DT_CARRIER_CAN) != 0;
    const uint32_t channel = dt_input_channel_for(
        link->input, (dt_channel){name, DT_CARRIER_CAN, typed ? link->type : NULL, false});
    if (channel != DT_NO_CHANNEL) {
        /* An interface that names its bus was written by convert, in the usual order. */
        line = g_new(can_line, 1);
        *line = (can_line){.index = index,
                           .channel = channel,
                           .usual_order = usual_order,
                           .state.order_seen = typed};
        g_hash_table_insert(link->can_lines, GUINT_TO_POINTER(index), line);
    }
    return line;
}

static bool is_fd(dt_bytes frame)
{
    /* Old kernels left the flags and the reserved bytes uninitialised. */
    const uint8_t flags = dt_u8(frame, DT_CAN_FLAGS_AT);
    return frame.length == DT_CANFD_MTU ||
           (dt_u8(frame, DT_CAN_LENGTH_AT) > DT_CAN_MAX_DLEN && frame.length > DT_CAN_MTU) ||
           ((flags & DT_CAN_IS_FD) != 0 && flags <= FD_FLAGS &&
            dt_u16(frame, DT_CAN_FLAGS_AT + 1, DT_BIG_ENDIAN) == 0);
}

static bool parse(can_line *line, dt_bytes frame, bool fd, dt_record *record)
{
    uint32_t word = dt_u32(frame, 0, line->usual_order);
    size_t length = dt_u8(frame, DT_CAN_LENGTH_AT);
    fd = fd || is_fd(frame);
    if (fd && (length & CAN_XL) != 0) {
        *record = (dt_record){.flags = DT_RECORD_FD};
        return true;
    }
    if (frame.length < DT_CAN_DATA_AT || !dt_socketcan_correct(&line->state, &word)) {
        return false;
    }
    *record = dt_can_record(word);
    record->flags |= fd ? DT_RECORD_FD : 0;
    length = (record->flags & DT_RECORD_REMOTE) != 0 ? 0 : length;
    record->bytes = dt_slice(frame, DT_CAN_DATA_AT, length);
    return record->bytes.length == length && length <= (fd ? DT_CANFD_MAX_DLEN : DT_CAN_MAX_DLEN);
}

static void take(dt_link_layer *link, dt_bytes frame, bool outgoing, bool fd)
{
    dt_record record;
    if (link->can == NULL) {
        return;
    }
    if (!parse(link->can, frame, fd, &record)) {
        dt_link_bad_frame(link);
    } else if (!dt_socketcan_is_loop_back(&link->can->state, &record, outgoing)) {
        dt_input_emit(link->input, link->can->channel, record);
    }
}

G_GNUC_NO_INLINE
static void take_with_care(dt_link_layer *link, dt_bytes frame)
{
    if (link->can == NULL) {
        link->can = find_line(link, 0, DT_BIG_ENDIAN);
    }
    take(link, frame, false, false);
}

void dt_take_socketcan(dt_link_layer *link, const dt_packet *packet)
{
    const dt_bytes frame = packet->bytes;
    const can_line *line = link->can;
    /* Nearly every frame is a standard data frame in a byte order that is known. */
    if (G_LIKELY(line != NULL && line->state.order_seen && frame.length >= DT_CAN_DATA_AT &&
                 frame.length <= DT_CAN_MTU)) {
        const uint32_t word =
            dt_u32(frame, 0, line->state.swapped ? DT_LITTLE_ENDIAN : DT_BIG_ENDIAN);
        const size_t length = dt_u8(frame, DT_CAN_LENGTH_AT);
        if (word <= DT_CAN_SFF_MASK && dt_has(frame, DT_CAN_DATA_AT, length) &&
            dt_u8(frame, DT_CAN_FLAGS_AT) == 0) {
            dt_input_emit(
                link->input, line->channel,
                (dt_record){.bytes = {frame.data + DT_CAN_DATA_AT, length}, .can_id = word});
            return;
        }
    }
    take_with_care(link, frame);
}

void dt_take_cooked_can(dt_link_layer *link, dt_bytes frame, uint32_t index, bool outgoing, bool fd)
{
    if (link->can == NULL || link->can->index != index) {
        link->can = find_line(link, index, DT_LITTLE_ENDIAN);
    }
    take(link, frame, outgoing, fd);
}
