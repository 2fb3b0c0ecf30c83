/* Packet comments that come in nearly any order and are taken by frame. They wait on disk. */
#ifndef DT_CONVERT_COMMENTS_H
#define DT_CONVERT_COMMENTS_H

#include "core/base/text.h"

#include <stdio.h>

typedef struct dt_comments dt_comments;

/* What is said of a frame comes in this order. */
typedef enum {
    DT_COMMENT_ON_CONCLUSION,
    DT_COMMENT_ON_FINDING,
    DT_COMMENT_ON_EVENT,
    DT_COMMENT_ON_TELEGRAM,
    DT_COMMENT_RANKS
} dt_comment_rank;

dt_comments *dt_comments_new(void);
void dt_comments_free(dt_comments *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(dt_comments, dt_comments_free)

void dt_comments_add(dt_comments *self, uint32_t frame, dt_comment_rank rank, const char *text);
/* Those up to this frame that have not been taken, a line each, or NULL. None may be added now. */
const char *dt_comments_take(dt_comments *self, uint32_t frame);
/* Whether a temporary file has failed, so that some are lost. */
bool dt_comments_failed(const dt_comments *self);

/* A temporary file to write and then read. NULL after a complaint. */
FILE *dt_spool_open(void);

#endif
