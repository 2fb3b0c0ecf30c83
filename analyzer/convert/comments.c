#include "analyzer/convert/comments.h"

#include "analyzer/output/terminal.h"
#include "common/platform/temporary.h"

#include <errno.h>

/* A packet's comments must fit in what Wireshark reads as one block. */
enum { RUN_LIMIT = 12, TEXT_LIMIT = 8192, PACKET_LIMIT = 60000 };
/* What the details pane shows on a laptop. Past 240 bytes, Wireshark cuts a comment off. */
enum { SHOWN_LIMIT = 160 };

typedef struct {
    uint32_t frame;
    uint16_t rank;
    uint16_t length; /* of the text that follows; 0 at the end of a run */
} comment_head;

/* A file of comments in order of frame. One that comes late begins another. */
typedef struct {
    FILE *file;
    comment_head head; /* the last that was written, and then the next to be read */
} run;

struct dt_comments {
    run runs[RUN_LIMIT];
    size_t run_count;
    bool is_read;
    bool failed;
    GString *taken[DT_COMMENT_RANKS];
};

FILE *dt_spool_open(void)
{
    g_autoptr(GError) error = NULL;
    const int descriptor = dt_temporary_open(&error);
    FILE *spool = descriptor >= 0 ? fdopen(descriptor, "w+b") : NULL;
    if (spool == NULL) {
        dt_complain("cannot make a temporary file: %s",
                    error != NULL ? error->message : g_strerror(errno));
    }
    return spool;
}

dt_comments *dt_comments_new(void)
{
    dt_comments *self = g_new0(dt_comments, 1);
    for (size_t i = 0; i < DT_COMMENT_RANKS; i++) {
        self->taken[i] = g_string_new(NULL);
    }
    return self;
}

void dt_comments_free(dt_comments *self)
{
    for (size_t i = 0; i < self->run_count; i++) {
        (void)fclose(self->runs[i].file);
    }
    for (size_t i = 0; i < DT_COMMENT_RANKS; i++) {
        g_string_free(self->taken[i], TRUE);
    }
    g_free(self);
}

/* The runs end in ever earlier frames, so the first that fits is the closest. */
static run *run_for(dt_comments *self, uint32_t frame)
{
    for (size_t i = 0; i < self->run_count; i++) {
        if (self->runs[i].head.frame <= frame || i + 1 == RUN_LIMIT) {
            return &self->runs[i];
        }
    }
    FILE *file = self->failed ? NULL : dt_spool_open();
    if (file == NULL) {
        self->failed = true;
        return NULL;
    }
    self->runs[self->run_count] = (run){.file = file};
    return &self->runs[self->run_count++];
}

void dt_comments_add(dt_comments *self, uint32_t frame, dt_comment_rank rank, const char *text)
{
    run *into = text[0] != '\0' ? run_for(self, frame) : NULL;
    if (into == NULL) {
        return;
    }
    g_autofree char *moved =
        frame < into->head.frame ? g_strdup_printf("%s (of frame %u)", text, frame) : NULL;
    const char *kept = moved != NULL ? moved : text;
    into->head = (comment_head){MAX(frame, into->head.frame), (uint16_t)rank,
                                (uint16_t)MIN(strlen(kept), TEXT_LIMIT)};
    (void)fwrite(&into->head, sizeof into->head, 1, into->file);
    (void)fwrite(kept, 1, into->head.length, into->file);
}

static void read_head(run *from)
{
    if (fread(&from->head, sizeof from->head, 1, from->file) != 1) {
        from->head.length = 0;
    }
}

static void start_reading(dt_comments *self)
{
    self->is_read = true;
    for (run *each = self->runs; each < self->runs + self->run_count; each++) {
        if (fflush(each->file) != 0 || fseek(each->file, 0, SEEK_SET) != 0) {
            self->failed = true;
        }
        read_head(each);
    }
}

/* After a sentence if possible. Each further line starts with the space at which it was broken. */
static void wrap(GString *line)
{
    for (size_t start = 0; line->len - start > SHOWN_LIMIT;) {
        const char *rest = line->str + start + 1;
        const char *stop = g_strrstr_len(rest, SHOWN_LIMIT - 1, ". ");
        const char *space = stop != NULL ? stop + 1 : g_strrstr_len(rest, SHOWN_LIMIT - 1, " ");
        if (space == NULL) {
            return;
        }
        start = (size_t)(space - line->str) + 1;
        g_string_insert_c(line, (gssize)start - 1, '\n');
    }
}

/* Drives that stop for one cause each name it. */
static void add_line(GString *lines, const char *text, bool may_repeat)
{
    g_autoptr(GString) line = g_string_new(text);
    wrap(line);
    const char *found = may_repeat ? strstr(lines->str, line->str) : NULL;
    if (found == NULL && lines->len < PACKET_LIMIT / DT_COMMENT_RANKS) {
        g_string_append(lines, line->str);
    }
}

const char *dt_comments_take(dt_comments *self, uint32_t frame)
{
    if (!self->is_read) {
        start_reading(self);
    }
    for (size_t i = 0; i < DT_COMMENT_RANKS; i++) {
        g_string_truncate(self->taken[i], 0);
    }
    for (run *each = self->runs; each < self->runs + self->run_count; each++) {
        for (; each->head.length > 0 && each->head.frame <= frame; read_head(each)) {
            char line[TEXT_LIMIT + sizeof "\n"];
            const size_t length = fread(line, 1, MIN(each->head.length, TEXT_LIMIT), each->file);
            memcpy(line + length, "\n", sizeof "\n");
            add_line(self->taken[each->head.rank % DT_COMMENT_RANKS], line,
                     each->head.rank == DT_COMMENT_ON_CONCLUSION);
        }
    }
    GString *all = self->taken[0];
    for (size_t i = 1; i < DT_COMMENT_RANKS; i++) {
        g_string_append(all, self->taken[i]->str);
    }
    return all->len > 0 ? g_string_truncate(all, all->len - 1)->str : NULL;
}

bool dt_comments_failed(const dt_comments *self)
{
    bool failed = self->failed;
    for (size_t i = 0; i < self->run_count; i++) {
        failed = failed || ferror(self->runs[i].file) != 0;
    }
    return failed;
}
