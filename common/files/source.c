#include "common/files/source.h"

#include "common/platform/files.h"
#include "core/bus/settings.h"

#include <errno.h>
#include <string.h>
#include <zlib.h>

/* Few system calls, yet the bytes are still in the processor's cache when they are decoded. */
enum { READ_SIZE = 64 * 1024 };
enum { GZIP_ID1 = 0x1F, GZIP_ID2 = 0x8B, GZIP_DEFLATE = 8, GZIP_WINDOW_BITS = 16 + MAX_WBITS };

typedef struct dt_unpacker {
    z_stream stream;
    bool between_members;
    uint8_t packed[2 * READ_SIZE];
} dt_unpacker;

static void stop(dt_source *source, dt_source_state state, const char *trouble)
{
    source->state = state;
    source->trouble = trouble;
}

static size_t read_descriptor(dt_source *source, uint8_t *into, size_t room)
{
    if (source->is_pipe && source->on_wait != NULL &&
        dt_file_wait(source->descriptor, 0) != DT_FILE_READY) {
        source->on_wait(source->context);
    }
    const ptrdiff_t count = dt_file_read(source->descriptor, into, room);
    if (count < 0) {
        stop(source, DT_SOURCE_FAILED, g_strerror(errno));
        return 0;
    }
    return (size_t)count;
}

static size_t read_plain(dt_source *source, uint8_t *into, size_t room)
{
    size_t count = MIN(room, source->memory.length);
    if (source->descriptor >= 0) {
        count = read_descriptor(source, into, room);
    } else if (count > 0) {
        memcpy(into, source->memory.data, count);
        source->memory = dt_from(source->memory, count);
    }
    source->read += count;
    return count;
}

static void unpack(dt_source *source)
{
    dt_unpacker *unpacker = source->unpacker;
    z_stream *stream = &unpacker->stream;
    if (unpacker->between_members) {
        /* Tapes and some loggers pad a file with zeros. */
        for (; stream->avail_in > 0 && *stream->next_in == 0; stream->avail_in--) {
            stream->next_in++;
        }
        if (stream->avail_in == 0) {
            return;
        }
        (void)inflateReset(stream);
    }
    const int result = inflate(stream, Z_NO_FLUSH);
    unpacker->between_members = result == Z_STREAM_END;
    if (result != Z_OK && result != Z_STREAM_END && result != Z_BUF_ERROR) {
        stop(source, DT_SOURCE_CORRUPT, "the gzip data is damaged");
    }
}

static size_t read_packed(dt_source *source, uint8_t *into, size_t room)
{
    dt_unpacker *unpacker = source->unpacker;
    z_stream *stream = &unpacker->stream;
    stream->next_out = into;
    stream->avail_out = (uInt)room;
    for (;;) {
        unpack(source);
        if (stream->avail_out < room || source->state != DT_SOURCE_OPEN) {
            return room - stream->avail_out;
        }
        if (stream->avail_in == 0) {
            stream->next_in = unpacker->packed;
            stream->avail_in = (uInt)read_plain(source, unpacker->packed, READ_SIZE);
            if (stream->avail_in == 0) {
                break;
            }
        }
    }
    if (!unpacker->between_members && source->state == DT_SOURCE_OPEN) {
        stop(source, DT_SOURCE_CUT, "the gzip data ends early");
    }
    return 0;
}

bool dt_source_more(dt_source *source)
{
    const size_t length = source->held.length;
    if (source->state != DT_SOURCE_OPEN || length >= DT_SOURCE_WINDOW) {
        return false;
    }
    const size_t room = MIN((size_t)READ_SIZE, DT_SOURCE_WINDOW - length);
    if (source->held.data != source->buffer) {
        source->held.data = memmove(source->buffer, source->held.data, length);
    }
    if (length + room > source->capacity) {
        source->capacity *= 2;
        source->held.data = source->buffer = g_realloc(source->buffer, source->capacity);
    }
    const size_t count = source->unpacker != NULL
                             ? read_packed(source, source->buffer + length, room)
                             : read_plain(source, source->buffer + length, room);
    source->held.length += count;
    if (count == 0 && source->state == DT_SOURCE_OPEN) {
        source->state = DT_SOURCE_ENDED;
    }
    return count > 0;
}

bool dt_source_is_quiet(const dt_source *source, int milliseconds)
{
    return source->is_pipe && source->state == DT_SOURCE_OPEN &&
           (source->unpacker == NULL || source->unpacker->stream.avail_in == 0) &&
           dt_file_wait(source->descriptor, milliseconds) == DT_FILE_QUIET;
}

static void detect_gzip(dt_source *source)
{
    if (!dt_source_need(source, 1) || dt_u8(source->held, 0) != GZIP_ID1 ||
        !dt_source_need(source, 3) || dt_u8(source->held, 1) != GZIP_ID2 ||
        dt_u8(source->held, 2) != GZIP_DEFLATE) {
        return;
    }
    dt_unpacker *unpacker = source->unpacker = g_new0(dt_unpacker, 1);
    unpacker->stream.next_in = memcpy(unpacker->packed, source->held.data, source->held.length);
    unpacker->stream.avail_in = (uInt)source->held.length;
    source->held.length = 0;
    if (inflateInit2(&unpacker->stream, GZIP_WINDOW_BITS) != Z_OK) {
        stop(source, DT_SOURCE_FAILED, "zlib cannot start");
    }
}

static dt_source *start(dt_source model)
{
    dt_source *source = g_memdup2(&model, sizeof model);
    source->capacity = (size_t)2 * READ_SIZE;
    source->held.data = source->buffer = g_malloc0(source->capacity);
    detect_gzip(source);
    return source;
}

dt_source *dt_source_open(const char *path, GError **error)
{
    const int descriptor = dt_file_open_to_read(path);
    dt_file_facts facts;
    const char *cause = NULL;
    if (descriptor < 0 || !dt_file_facts_of(descriptor, &facts)) {
        cause = g_strerror(errno);
    } else if (facts.kind == DT_FILE_FOLDER) {
        cause = "it is a folder, not a file";
    } else {
        return start((dt_source){.descriptor = descriptor,
                                 .is_pipe = facts.kind != DT_FILE_REGULAR,
                                 .size = facts.size});
    }
    g_set_error_literal(error, DT_ERROR_DOMAIN, 0, cause);
    if (descriptor >= 0) {
        dt_file_close(descriptor);
    }
    return NULL;
}

dt_source *dt_source_over(dt_bytes bytes)
{
    dt_source model = {.descriptor = -1, .size = bytes.length};
    if (dt_u8(bytes, 0) == GZIP_ID1) {
        model.memory = bytes;
        return start(model);
    }
    /* With no copy, a sanitizer sees any read past the end. */
    model.held = bytes;
    model.read = bytes.length;
    model.state = DT_SOURCE_ENDED;
    return g_memdup2(&model, sizeof model);
}

void dt_source_close(dt_source *source)
{
    if (source == NULL) {
        return;
    }
    if (source->unpacker != NULL) {
        (void)inflateEnd(&source->unpacker->stream);
        g_free(source->unpacker);
    }
    if (source->descriptor >= 0) {
        dt_file_close(source->descriptor);
    }
    g_free(source->buffer);
    g_free(source);
}
