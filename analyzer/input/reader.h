/* What a reader of one file format is, and what it has to work with. */
#ifndef DT_INPUT_READER_H
#define DT_INPUT_READER_H

#include "common/files/source.h"
#include "input/options.h"
#include "input/review/review.h"

#include <inttypes.h>
#include <string.h>

enum {
    DT_FRAME_SIZE_LIMIT = 1024 * 1024,
    DT_BUS_LIMIT = 256,
    DT_DAMAGE_REPORT_LIMIT = 10,
    DT_SPECULATIVE_LIMIT = 4096,
};
#define DT_NO_CHANNEL UINT32_MAX

typedef struct {
    size_t state_size; /* of input->state, which starts as zeros */
    /* Reads the file's header and sets facts.format. Reports no problem yet. */
    bool (*open)(dt_input *input, GError **error);
    /* Reads about one frame, and emits what it holds. False at the end. */
    bool (*read)(dt_input *input);
    void (*close)(dt_input *input); /* optional; also after a failed open */
} dt_reader;

extern const dt_reader dt_pcap_reader, dt_pcapng_reader, dt_blf_reader, dt_wiretap_reader,
    dt_text_reader, dt_raw_reader;

/* The length of the lines of text that a terminal program puts before raw bytes. */
size_t dt_title_length(dt_bytes start);

/* Chooses by the first bytes. NULL for a file that is known to be unreadable. */
const dt_reader *dt_reader_for(dt_source *source, GError **error);

struct dt_input {
    dt_source *source;
    const dt_reader *reader;
    void *state;
    dt_input_options options;
    dt_input_listener listener;
    dt_input_facts facts;
    bool has_origin;
    dt_time first_time; /* as the reader gave it */
    bool local_time;    /* the reader's dates are those of a clock on the wall, with no zone */
    bool ended;
    bool cut_reported;
    uint32_t damaged_parts;
    char *failure;

    GPtrArray *channels;
    GHashTable *descriptions;    /* by the name of an interface */
    GHashTable *channel_numbers; /* by name, plus 1 */
    uint32_t channel_counts[2];  /* by `speculative` */
    uint32_t can_channels[16];   /* by their number in a log, plus 1 */
    bool limit_reported;

    /* Where the caller of dt_input_next wants the record; NULL once it is filled. */
    dt_record *wanted;
    uint32_t *wanted_channel;
    GQueue queue;
    void *given; /* the entry of the queue that the caller now has */
    dt_review review;
};

typedef enum { DT_READ_RECORD, DT_READ_NOTHING, DT_READ_END } dt_read_result;
/* For the review: one step of the reader. */
dt_read_result dt_input_read(dt_input *input, dt_record *record, uint32_t *channel);

void dt_input_set_origin(dt_input *input, dt_time time);
/* The time since the origin, within its limits. The first frame sets the origin. */
dt_time dt_input_unusual_time(dt_input *input, dt_time time);

/* Counts a frame that has the time of the one before. */
static inline void dt_input_untimed_frame(dt_input *input)
{
    input->facts.frames += input->facts.frames < UINT32_MAX;
}

/* Counts a frame, at a time since 1970 or since any other start. */
static inline void dt_input_frame(dt_input *input, dt_time time)
{
    dt_time elapsed = 0;
    if (G_UNLIKELY(!input->has_origin ||
                   __builtin_sub_overflow(time, input->first_time, &elapsed) || elapsed < 0 ||
                   elapsed > DT_TIME_LIMIT)) {
        elapsed = dt_input_unusual_time(input, time);
    }
    input->facts.last_time = elapsed;
    dt_input_untimed_frame(input);
}

/* Gives out the one record of the present frame. Its bytes must hold until the next `read`. */
static inline void dt_input_emit(dt_input *input, uint32_t channel, dt_record record)
{
    if (channel != DT_NO_CHANNEL) {
        record.frame = input->facts.frames;
        record.time = input->facts.last_time;
        *input->wanted = record;
        *input->wanted_channel = channel;
        input->wanted = NULL;
    }
}

/* Gives out a copy, so one `read` may call it many times (but not dt_input_emit as well). */
void dt_input_emit_copy(dt_input *input, uint32_t channel, dt_record record);

/* The channel of this name, made on first use; DT_NO_CHANNEL past the limit. */
uint32_t dt_input_channel_for(dt_input *input, dt_channel channel);
/* For logs that number their CAN channels. */
uint32_t dt_input_can_channel(dt_input *input, uint32_t number);

void dt_input_problem(dt_input *input, dt_core_rule rule, const char *format, ...) DT_PRINTF(3);
/* The file ends in the middle of the record that starts at this offset. */
void dt_input_cut(dt_input *input, uint64_t offset);
/* The bytes from this offset up to the source's present one were passed over. */
void dt_input_damage(dt_input *input, uint64_t offset);
/* Sets what dt_input_failure gives. */
void dt_input_fail(dt_input *input, const char *format, ...) DT_PRINTF(2);
/* For `open`: sets the error and gives false. */
bool dt_refuse(GError **error, const char *format, ...) DT_PRINTF(2);

/* A date as written, with no time zone applied. False if there is no such day from 1970 to 2099. */
bool dt_midnight(uint32_t year, uint32_t month, uint32_t day, dt_time *time);
/* A count of ticks as a time that can be added to another without overflow. */
static inline dt_time dt_ticks(uint64_t count, dt_time tick)
{
    dt_time time = 0;
    return __builtin_mul_overflow(count, tick, &time) ? 2 * DT_TIME_LIMIT
                                                      : MIN(time, 2 * DT_TIME_LIMIT);
}

/* For the record headers of pcap and pcapng, whose length is checked once for all their fields. */
static inline uint32_t dt_word_at(const uint8_t *place, dt_byte_order order)
{
    uint32_t word = 0;
    memcpy(&word, place, sizeof word);
    return order == DT_BIG_ENDIAN ? GUINT32_FROM_BE(word) : GUINT32_FROM_LE(word);
}

#define DT_DAY (86400 * DT_SECOND)

#endif
