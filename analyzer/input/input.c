#include "input/binary/pcapng_statistics.h"
#include "input/link/link.h"

#include <string.h>

typedef struct {
    dt_record record;
    uint32_t channel;
    uint8_t bytes[];
} queued_record;

static dt_input *start(dt_source *source, const dt_reader *reader, const dt_input_options *options,
                       const dt_input_listener *listener, GError **error)
{
    dt_input *input = g_new0(dt_input, 1);
    input->source = source;
    input->options = options != NULL ? *options : (dt_input_options){0};
    input->listener = *listener;
    input->review.live = reader != NULL;
    input->facts = (dt_input_facts){.timed = true, .size = source->size};
    input->descriptions = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    input->channels = g_ptr_array_new_with_free_func(g_free);
    input->channel_numbers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    input->reader = reader != NULL ? reader : dt_reader_for(source, error);
    if (input->reader == NULL) {
        dt_input_close(input);
        return NULL;
    }
    input->state = g_malloc0(input->reader->state_size);
    if (!input->reader->open(input, error)) {
        if (source->trouble != NULL) {
            g_prefix_error(error, "%s, and ", source->trouble);
        }
        dt_input_close(input);
        return NULL;
    }
    source->on_wait = listener->on_wait;
    source->context = listener->context;
    return input;
}

static void ignore_problem(void *context G_GNUC_UNUSED, dt_core_rule rule G_GNUC_UNUSED,
                           const char *detail G_GNUC_UNUSED)
{
}

/* Only the whole file shows how many of the drops that it counts at its end have a place. */
static GArray *foresee_drops(const char *path)
{
    dt_source *source = dt_source_open(path, NULL);
    const dt_input_listener deaf = {.on_problem = ignore_problem};
    g_autoptr(dt_input) scout = source != NULL ? start(source, NULL, NULL, &deaf, NULL) : NULL;
    dt_record record;
    uint32_t channel = 0;
    while (scout != NULL && dt_input_read(scout, &record, &channel) != DT_READ_END) {
    }
    return scout != NULL ? g_steal_pointer(&scout->review.unplaced) : NULL;
}

dt_input *dt_input_open(const char *path, const dt_input_options *options,
                        const dt_input_listener *listener, GError **error)
{
    dt_source *source = dt_source_open(path, error);
    dt_input *input = source != NULL ? start(source, NULL, options, listener, error) : NULL;
    if (input != NULL && input->reader == &dt_pcapng_reader && !source->is_pipe &&
        strcmp(path, "-") != 0 && dt_pcapng_ends_with_drops(path)) {
        input->review.foreseen = foresee_drops(path);
    }
    return input;
}

dt_input *dt_input_over(dt_bytes content, const dt_input_options *options,
                        const dt_input_listener *listener, GError **error)
{
    return start(dt_source_over(content), NULL, options, listener, error);
}

dt_input *dt_input_by(const dt_reader *reader, const dt_input_listener *listener, GError **error)
{
    return start(dt_source_over(dt_string_bytes("")), reader, NULL, listener, error);
}

void dt_input_close(dt_input *input)
{
    if (input == NULL) {
        return;
    }
    if (input->reader != NULL && input->reader->close != NULL) {
        input->reader->close(input);
    }
    g_queue_clear_full(&input->queue, g_free);
    g_free(input->given);
    dt_review_clear(&input->review);
    g_hash_table_unref(input->channel_numbers);
    g_hash_table_unref(input->descriptions);
    g_ptr_array_unref(input->channels);
    g_free(input->failure);
    g_free(input->state);
    dt_source_close(input->source);
    g_free(input);
}

void dt_input_emit_copy(dt_input *input, uint32_t channel, dt_record record)
{
    if (channel == DT_NO_CHANNEL) {
        return;
    }
    queued_record *entry = g_malloc(sizeof *entry + record.bytes.length);
    if (record.bytes.length > 0) {
        memcpy(entry->bytes, record.bytes.data, record.bytes.length);
    }
    record.bytes.data = entry->bytes;
    record.frame = input->facts.frames;
    record.time = input->facts.last_time;
    entry->record = record;
    entry->channel = channel;
    g_queue_push_tail(&input->queue, entry);
}

G_GNUC_NO_INLINE
static void end(dt_input *input)
{
    const dt_source *source = input->source;
    input->ended = true;
    dt_review_report_unplaced(input);
    if (source->state == DT_SOURCE_FAILED) {
        dt_input_fail(input, "reading stopped after frame %u: %s", input->facts.frames,
                      source->trouble);
    } else if (source->state == DT_SOURCE_CORRUPT) {
        dt_input_problem(input, DT_RULE_CORRUPT,
                         "The gzip data is damaged: frames up to %u may be wrong, and none after "
                         "them can be read.",
                         input->facts.frames);
    } else if (source->state == DT_SOURCE_CUT && !input->cut_reported) {
        dt_input_problem(input, DT_RULE_TRUNCATED, "The gzip data ends early, after frame %u.",
                         input->facts.frames);
    }
}

static inline dt_read_result read_step(dt_input *input, dt_record *record, uint32_t *channel)
{
    if (G_LIKELY(input->queue.length == 0)) {
        if (G_UNLIKELY(input->ended)) {
            return DT_READ_END;
        }
        input->wanted = record;
        input->wanted_channel = channel;
        if (G_UNLIKELY(!input->reader->read(input))) {
            end(input);
        }
        return input->wanted == NULL ? DT_READ_RECORD : DT_READ_NOTHING;
    }
    queued_record *entry = g_queue_pop_head(&input->queue);
    g_free(input->given);
    input->given = entry;
    *record = entry->record;
    *channel = entry->channel;
    return DT_READ_RECORD;
}

dt_read_result dt_input_read(dt_input *input, dt_record *record, uint32_t *channel)
{
    return read_step(input, record, channel);
}

G_GNUC_NO_INLINE
static bool next_with_care(dt_input *input, dt_record *record, uint32_t *channel,
                           dt_read_result result)
{
    if (result == DT_READ_NOTHING && input->review.held.length > 0 &&
        dt_review_release(input, record, channel)) {
        return true;
    }
    while (result == DT_READ_NOTHING) {
        result = read_step(input, record, channel);
    }
    if (result == DT_READ_END) {
        return false;
    }
    if (dt_review_passes(&input->review, record, *channel)) {
        return true;
    }
    dt_review_hold(input, record, *channel);
    return dt_review_release(input, record, channel);
}

inline bool dt_input_next(dt_input *input, dt_record *record, uint32_t *channel)
{
    const dt_read_result result = G_LIKELY((input->review.held.length | input->queue.length) == 0)
                                      ? read_step(input, record, channel)
                                      : DT_READ_NOTHING;
    return G_LIKELY(result == DT_READ_RECORD &&
                    dt_review_passes(&input->review, record, *channel)) ||
           next_with_care(input, record, channel, result);
}

const dt_channel *dt_input_channel(const dt_input *input, uint32_t channel)
{
    return input->channels->pdata[channel];
}

dt_time dt_input_end_of(const dt_input *input, uint32_t channel)
{
    return channel < input->review.line_count ? input->review.lines[channel].end : 0;
}

const dt_input_facts *dt_input_facts_of(const dt_input *input)
{
    return &input->facts;
}

dt_time dt_input_offset_after(const dt_input_facts *capture, const dt_input_facts *file)
{
    /* Files that each count from 0 follow one another without a gap. */
    const bool comparable = file->timed && capture->timed && file->origin > 0;
    const dt_time gap = file->origin - capture->origin;
    return comparable && ABS(gap) < DT_TIME_LIMIT ? gap : capture->last_time;
}

uint64_t dt_input_position(const dt_input *input)
{
    return input->source->read;
}

const char *dt_input_failure(const dt_input *input)
{
    return input->failure;
}

dt_lessons *dt_input_lessons(const dt_input *input, const dt_channel *channel)
{
    return dt_lessons_read(g_hash_table_lookup(input->descriptions, channel->interface));
}
