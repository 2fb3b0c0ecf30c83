/* All that drivetrace says of a capture, as packet comments for a Wireshark without the plugin. */
#ifndef DT_COMMANDS_ANNOTATION_H
#define DT_COMMANDS_ANNOTATION_H

#include "analyzer/convert/comments.h"
#include "analyzer/story/story.h"

typedef struct {
    dt_comments *comments;
    dt_story story;
} dt_annotation;

void dt_annotation_init(dt_annotation *self, const dt_session *session, dt_comments *comments);
/* Needs the events of DT_DIAGNOSIS_EVENTS. */
void dt_annotation_see(dt_annotation *self, const dt_event *event);
void dt_annotation_take_telegram(dt_annotation *self, const dt_bus *bus,
                                 const dt_telegram *telegram);
void dt_annotation_take_finding(dt_annotation *self, const dt_finding *finding);
/* Gives the verdict, which is also put on the first frame. */
char *dt_annotation_end(dt_annotation *self);
void dt_annotation_clear(dt_annotation *self);

#endif
