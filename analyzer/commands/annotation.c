/* The profile's colours and buttons go by the first word of a comment, and by "[STATE]". */
#include "analyzer/commands/annotation.h"

#include "analyzer/commands/timeline.h"
#include "core/bus/describe.h"

/* "Word: node 5: " */
static void add_head(const dt_annotation *self, const char *word, const dt_bus *bus, int address,
                     dt_text *text)
{
    dt_text_sentence(text, "%s: ", word);
    if (address >= 0) {
        dt_session_add_node(self->story.session, bus, address, text);
        dt_text_add(text, ": ");
    }
}

static void on_stop(void *context, const dt_stop *stop)
{
    const dt_annotation *self = context;
    char buffer[DT_VERDICT_SIZE];
    for (size_t i = 0; i + 1 < stop->chain_length; i++) {
        dt_text link = DT_TEXT_OVER(buffer);
        dt_text_printf(&link, "Cause: %s; see the stop in frame %u", stop->chain[i].text,
                       stop->at.frame);
        if (stop->chain[i].at.frame != stop->at.frame) {
            dt_comments_add(self->comments, stop->chain[i].at.frame, DT_COMMENT_ON_CONCLUSION,
                            buffer);
        }
    }
    dt_text text = DT_TEXT_OVER(buffer);
    add_head(self, "stop", stop->node->bus, stop->node->address, &text);
    dt_text_printf(&text, "%s.", stop->inference);
    if (stop->chain_length > 0 && stop->chain[0].at.frame != stop->at.frame) {
        dt_text_sentence(&text, "it began in frame %u: %s.", stop->chain[0].at.frame,
                         stop->chain[0].text);
    }
    const char *conclusion = stop->common[0] != '\0' ? stop->common : stop->pointer;
    if (conclusion[0] != '\0') {
        dt_text_sentence(&text, "%s", conclusion);
    }
    if (stop->standing[0] != '\0') {
        dt_text_sentence(&text, "it still stands: %s.", stop->standing);
    }
    dt_comments_add(self->comments, stop->at.frame, DT_COMMENT_ON_CONCLUSION, buffer);
}

void dt_annotation_init(dt_annotation *self, const dt_session *session, dt_comments *comments)
{
    self->comments = comments;
    dt_story_init(&self->story, session, 1);
    self->story.on_stop = on_stop;
    self->story.context = self;
}

void dt_annotation_see(dt_annotation *self, const dt_event *event)
{
    dt_story_see(&self->story, event);
    /* Faults and warnings come as findings. */
    if ((event->kind & (DT_EVENT_STATE | DT_EVENT_COMMAND | DT_EVENT_CONTROL | DT_EVENT_LINK)) ==
        0) {
        return;
    }
    char message[DT_MESSAGE_SIZE];
    dt_text said = DT_TEXT_OVER(message);
    const char *name = dt_timeline_tell(event, &said);
    char buffer[2 * DT_MESSAGE_SIZE];
    dt_text text = DT_TEXT_OVER(buffer);
    add_head(self, name, event->bus, event->address, &text);
    dt_text_add(&text, message);
    dt_comments_add(self->comments, event->at.frame, DT_COMMENT_ON_EVENT, buffer);
}

static void add_address(dt_text *text, int address)
{
    dt_text_add(text, address == DT_BROADCAST ? "all"
                      : address >= 0          ? dt_number(address).chars
                                              : "?");
}

void dt_annotation_take_telegram(dt_annotation *self, const dt_bus *bus,
                                 const dt_telegram *telegram)
{
    if ((telegram->flags & DT_TELEGRAM_GARBAGE) != 0) {
        return;
    }
    char summary[DT_SUMMARY_SIZE];
    dt_text said = DT_TEXT_OVER(summary);
    dt_describe(bus->type, telegram, 0, &(dt_sink){.summary = &said});
    char buffer[2 * DT_SUMMARY_SIZE];
    dt_text text = DT_TEXT_OVER(buffer);
    if (telegram->source >= 0 && telegram->target != DT_NO_NODE) {
        add_address(&text, telegram->source);
        dt_text_add(&text, " > ");
        add_address(&text, telegram->target);
        dt_text_add(&text, "  ");
    } else if (telegram->node >= 0) {
        dt_text_printf(&text, "%s %d  ", telegram->source == telegram->node ? "from" : "to",
                       telegram->node);
    }
    dt_text_add(&text, summary);
    const dt_node *node = telegram->node >= 0 ? bus->nodes[telegram->node] : NULL;
    if (node != NULL && node->drive.state != DT_STATE_UNKNOWN) {
        dt_text_printf(&text, "  [%s]", dt_state_name(node->drive.state));
    }
    dt_comments_add(self->comments, bus->record.frame, DT_COMMENT_ON_TELEGRAM, buffer);
}

void dt_annotation_take_finding(dt_annotation *self, const dt_finding *finding)
{
    dt_story_take_finding(&self->story, finding);
    char buffer[2 * DT_MESSAGE_SIZE];
    dt_text text = DT_TEXT_OVER(buffer);
    add_head(self, dt_severity_name(finding->rule->severity), finding->bus, finding->address,
             &text);
    dt_text_printf(&text, "%s (%s)", finding->message, finding->rule->name);
    dt_comments_add(self->comments, finding->at.frame, DT_COMMENT_ON_FINDING, buffer);
}

char *dt_annotation_end(dt_annotation *self)
{
    dt_story_end(&self->story);
    char verdict[DT_VERDICT_SIZE];
    dt_text text = DT_TEXT_OVER(verdict);
    dt_story_verdict(&self->story, &text);
    char *comment = g_strconcat("Verdict: ", verdict, NULL);
    dt_comments_add(self->comments, 1, DT_COMMENT_ON_CONCLUSION, comment);
    return comment;
}

void dt_annotation_clear(dt_annotation *self)
{
    dt_story_clear(&self->story);
}
