#include "common/diagnosis/trouble.h"

#include "common/diagnosis/following.h"
#include "common/diagnosis/node_map.h"
#include "common/diagnosis/recurrence.h"

typedef struct {
    dt_following following;
    dt_recurrence repeats;
} watched_drive;

struct dt_trouble {
    dt_node_map drives;
};

dt_trouble *dt_trouble_new(void)
{
    dt_trouble *self = g_new0(dt_trouble, 1);
    dt_node_map_init(&self->drives, g_free);
    return self;
}

void dt_trouble_free(dt_trouble *self)
{
    if (self != NULL) {
        dt_node_map_clear(&self->drives);
        g_free(self);
    }
}

static watched_drive *drive_of(dt_trouble *self, const dt_node *node)
{
    return dt_node_map_get(&self->drives, node, sizeof(watched_drive));
}

void dt_trouble_see(dt_trouble *self, const dt_event *event)
{
    if (((uint32_t)event->kind & DT_TROUBLE_EVENTS) == 0 || event->node == NULL) {
        return;
    }
    const dt_transaction *transaction = event->kind == DT_EVENT_PARAM ? event->transaction : NULL;
    const bool is_read = transaction != NULL && transaction->access == DT_READ;
    if (event->kind == DT_EVENT_SAMPLE ||
        (is_read && transaction->param != NULL && transaction->param->field.quantity == DT_SPEED &&
         transaction->result == DT_RESULT_OK)) {
        dt_following_look(&drive_of(self, event->node)->following, event);
    } else if (event->kind == DT_EVENT_TAKEN_BACK) {
        *drive_of(self, event->node) = (watched_drive){0};
    } else if (!is_read) {
        dt_recurrence_see(&drive_of(self, event->node)->repeats, event);
    }
}

bool dt_rule_is_trouble(const dt_rule *rule)
{
    for (dt_core_rule each = DT_RULE_START_REFUSED; each <= DT_RULE_SETPOINT_MISSED; each++) {
        if (rule == &dt_core_rules[each]) {
            return true;
        }
    }
    return false;
}
