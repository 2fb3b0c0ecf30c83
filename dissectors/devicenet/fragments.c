#include "devicenet/fragments.h"

#include <glib.h>
#include <string.h>

static dt_dn_progress give_up(dt_dn_fragments *message, dt_dn_progress why)
{
    const bool was_in_step = message->in_step;
    message->open = false;
    message->in_step = false;
    return was_in_step ? why : DT_DN_STRAY;
}

static dt_dn_progress append(dt_dn_fragments *message, dt_bytes fragment)
{
    const dt_bytes data = dt_from(fragment, 1);
    if (data.length > DT_DN_MESSAGE_LIMIT - message->length) {
        return give_up(message, DT_DN_TOO_LONG);
    }
    if (G_UNLIKELY(message->data == NULL)) {
        message->data = g_malloc(DT_DN_MESSAGE_LIMIT);
    }
    if (data.length > 0) {
        memcpy(message->data + message->length, data.data, data.length);
    }
    message->length += data.length;
    message->last = dt_u8(fragment, 0);
    message->in_step = true;
    message->open =
        dt_dn_fragment_type_of(message->last) != DT_DN_LAST && message->last != DT_DN_ONLY_FRAGMENT;
    return message->open ? DT_DN_PART : DT_DN_COMPLETE;
}

dt_dn_step dt_dn_add_fragment(dt_dn_fragments *message, dt_bytes fragment, bool may_repeat)
{
    const uint8_t byte = dt_u8(fragment, 0);
    const dt_dn_fragment_type type = dt_dn_fragment_type_of(byte);
    const bool repeats = may_repeat && message->in_step && byte == message->last;
    dt_dn_step step = {.due = dt_dn_count_due(message)};
    if (byte == 0 || byte == DT_DN_ONLY_FRAGMENT) {
        /* A first fragment that comes again may be another message's: its bytes count. */
        const bool again = repeats && byte == 0;
        step.cut_short = message->open && !again;
        message->length = 0;
        step.progress = append(message, fragment);
        step.progress = again ? DT_DN_REPEATED : step.progress;
    } else if (repeats) {
        step.progress = DT_DN_REPEATED;
    } else if (message->open && (type == DT_DN_MIDDLE || type == DT_DN_LAST) &&
               (byte & DT_DN_COUNT_MASK) == step.due) {
        step.progress = append(message, fragment);
    } else {
        step.progress = give_up(message, DT_DN_GAP);
    }
    return step;
}
