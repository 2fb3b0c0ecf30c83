/* Classic pcap, in either byte order, with microseconds or nanoseconds. */
#include "input/link/link.h"

enum { FILE_HEADER_SIZE = 24, LINK_TYPE_AT = 20, RECORD_HEADER_SIZE = 16 };
/* Frames further apart than this are believed only if a record follows. */
enum { NEAR_SECONDS = 86400 };
#define MAGIC_MICROSECONDS 0xA1B2C3D4U
#define MAGIC_NANOSECONDS 0xA1B23C4DU

typedef struct {
    uint32_t seconds, fraction, captured, original;
} record_header;

typedef struct {
    dt_byte_order order;
    uint32_t ticks_a_second;
    dt_time tick;
    uint32_t seconds; /* of the last frame */
    dt_links links;
    dt_link_layer *link;
} pcap;

static bool open_pcap(dt_input *input, GError **error)
{
    pcap *file = input->state;
    dt_source *source = input->source;
    if (!dt_source_need(source, FILE_HEADER_SIZE)) {
        return dt_refuse(error, "it is a pcap file that ends within its header");
    }
    const uint32_t magic = dt_u32(source->held, 0, DT_BIG_ENDIAN);
    file->order = magic == MAGIC_MICROSECONDS || magic == MAGIC_NANOSECONDS ? DT_BIG_ENDIAN
                                                                            : DT_LITTLE_ENDIAN;
    file->tick = dt_u32(source->held, 0, file->order) == MAGIC_NANOSECONDS ? 1 : 1000;
    file->ticks_a_second = (uint32_t)(DT_SECOND / file->tick);
    const uint32_t link_type = dt_u32(source->held, LINK_TYPE_AT, file->order) & UINT16_MAX;
    file->link = dt_links_add(&file->links, input, (dt_interface){.link_type = link_type});
    input->facts.format = "pcap";
    dt_source_skip(source, FILE_HEADER_SIZE);
    return true;
}

/* The source must hold the whole header. */
static inline record_header header_at(const dt_input *input, size_t offset)
{
    const dt_bytes bytes = {input->source->held.data + offset, RECORD_HEADER_SIZE};
    const dt_byte_order order = ((const pcap *)input->state)->order;
    return (record_header){dt_word_at(bytes.data, order), dt_word_at(bytes.data + 4, order),
                           dt_word_at(bytes.data + 8, order), dt_word_at(bytes.data + 12, order)};
}

static inline bool is_near(uint32_t first, uint32_t second)
{
    return first - second + NEAR_SECONDS <= 2 * NEAR_SECONDS;
}

/* Some writers round the fraction up to a whole second. All zeros is what a power cut leaves. */
static inline bool is_plausible(const pcap *file, record_header header)
{
    return header.captured <= header.original && header.original <= DT_FRAME_SIZE_LIMIT &&
           header.fraction <= file->ticks_a_second &&
           (header.original | header.seconds | header.fraction) != 0;
}

/* Weighs a record that is not the ordinary kind against the one after it. */
static bool is_believable(dt_input *input, bool after_damage)
{
    const pcap *file = input->state;
    dt_source *source = input->source;
    const record_header header = header_at(input, 0);
    const size_t size = RECORD_HEADER_SIZE + (size_t)header.captured;
    if (!is_plausible(file, header) || !dt_source_need(source, size)) {
        return false;
    }
    const bool first = input->facts.frames == 0;
    const bool near = first || is_near(header.seconds, file->seconds);
    if (!after_damage && near) {
        return true;
    }
    if (after_damage && (header.captured == 0 || header.captured != header.original)) {
        return false;
    }
    if (!dt_source_need(source, size + RECORD_HEADER_SIZE)) {
        return !after_damage || (near && source->held.length == size);
    }
    const record_header next = header_at(input, size);
    return is_plausible(file, next) && (!after_damage || is_near(next.seconds, header.seconds));
}

/* Makes the source start with a whole record. False if there is none left. */
G_GNUC_NO_INLINE
static bool find_record(dt_input *input)
{
    dt_source *source = input->source;
    const uint64_t start = source->offset;
    const bool has_header = dt_source_need(source, RECORD_HEADER_SIZE);
    if (source->held.length == 0 || (has_header && is_believable(input, false))) {
        return has_header;
    }
    const bool may_be_cut =
        !has_header || (is_plausible(input->state, header_at(input, 0)) &&
                        !dt_has(source->held, RECORD_HEADER_SIZE, header_at(input, 0).captured));
    while (dt_source_need(source, RECORD_HEADER_SIZE + 1)) {
        dt_source_skip(source, 1);
        if (is_believable(input, true)) {
            dt_input_damage(input, start);
            dt_review_lose(&input->review, DT_EVERY_INTERFACE, DT_RECORD_DATA_LOST);
            return true;
        }
    }
    dt_source_skip(source, source->held.length);
    (may_be_cut ? dt_input_cut : dt_input_damage)(input, start);
    return false;
}

static bool read_pcap(dt_input *input)
{
    pcap *file = input->state;
    dt_source *source = input->source;
    record_header header = {0};
    if (G_LIKELY(source->held.length >= RECORD_HEADER_SIZE)) {
        header = header_at(input, 0);
    }
    if (G_UNLIKELY(!is_plausible(file, header) || !is_near(header.seconds, file->seconds) ||
                   !dt_has(source->held, RECORD_HEADER_SIZE, header.captured))) {
        if (!find_record(input)) {
            dt_links_finish(&file->links, input);
            return false;
        }
        header = header_at(input, 0);
    }
    const dt_packet packet = {.bytes = {source->held.data + RECORD_HEADER_SIZE, header.captured},
                              .clipped = header.captured < header.original};
    dt_source_skip(source, RECORD_HEADER_SIZE + (size_t)header.captured);
    file->seconds = header.seconds;
    dt_input_frame(input, header.seconds * DT_SECOND + header.fraction * file->tick);
    input->review.interface = 0;
    file->link->take(file->link, &packet);
    return true;
}

static void close_pcap(dt_input *input)
{
    dt_links_clear(&((pcap *)input->state)->links);
}

const dt_reader dt_pcap_reader = {sizeof(pcap), open_pcap, read_pcap, close_pcap};
