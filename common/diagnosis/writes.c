#include "common/diagnosis/writes.h"

enum { VALUE_LIMIT = 2048 };

#define WRITE_WINDOW (60 * DT_SECOND)

typedef struct {
    dt_param_id id;
    double number;
} known_value;

static guint hash_id(gconstpointer key)
{
    const dt_param_id *id = key;
    return (guint)id->number << 16 ^ (guint)id->instance << 6 ^ id->sub;
}

static gboolean same_id(gconstpointer left, gconstpointer right)
{
    return dt_id_equal(*(const dt_param_id *)left, *(const dt_param_id *)right);
}

bool dt_transaction_is_setting(const dt_transaction *transaction)
{
    if (transaction->access != DT_WRITE || transaction->param == NULL) {
        return transaction->access == DT_WRITE;
    }
    const dt_field *field = &transaction->param->field;
    const dt_roles roles = dt_roles_of(field, 0, NULL);
    return dt_result_is_failure(transaction->result) ||
           (field->quantity != DT_SETPOINT && (roles.known & DT_COMMAND_ROLES) == 0);
}

/* The rows that every device of a bus has are those of its connections and its addressing. */
static bool is_set_up(const dt_event *event)
{
    const dt_bus_type *type = event->bus->type;
    return type->find_param != NULL && type->find_param(event->transaction->id) != NULL;
}

static void remember(dt_writes *writes, const dt_transaction *transaction)
{
    if (writes->values == NULL) {
        writes->values = g_hash_table_new_full(hash_id, same_id, g_free, NULL);
    }
    known_value *known = g_hash_table_lookup(writes->values, &transaction->id);
    if (known != NULL) {
        known->number = transaction->value.number;
    } else if (g_hash_table_size(writes->values) < VALUE_LIMIT) {
        g_hash_table_add(writes->values,
                         g_memdup2(&(known_value){transaction->id, transaction->value.number},
                                   sizeof(known_value)));
    }
}

static dt_recent_write *slot_for(dt_writes *writes, dt_param_id id)
{
    dt_recent_write *oldest = writes->recent;
    for (dt_recent_write *each = writes->recent; each < writes->recent + DT_RECENT_WRITES; each++) {
        if (each->at.frame != 0 && dt_id_equal(each->transaction.id, id)) {
            return each;
        }
        oldest = each->at.frame < oldest->at.frame ? each : oldest;
    }
    return oldest;
}

static void keep(dt_writes *writes, const dt_event *event)
{
    const dt_transaction *transaction = event->transaction;
    const bool is_number = dt_value_is_number(&transaction->value);
    const known_value *old = is_number && writes->values != NULL
                                 ? g_hash_table_lookup(writes->values, &transaction->id)
                                 : NULL;
    if (old != NULL && old->number == transaction->value.number &&
        !dt_result_is_failure(transaction->result)) {
        return;
    }
    dt_recent_write *slot = slot_for(writes, transaction->id);
    *slot = (dt_recent_write){.transaction = *transaction,
                              .at = dt_bus_as_captured(event->bus, transaction->asked),
                              .has_old = old != NULL,
                              .old = old != NULL ? old->number : 0};
    const dt_bytes kept = dt_slice(transaction->value.bytes, 0, sizeof slot->bytes);
    if (kept.length > 0) {
        memcpy(slot->bytes, kept.data, kept.length);
    }
    slot->transaction.error_name = NULL;
    slot->transaction.value.bytes = (dt_bytes){NULL, kept.length};
}

void dt_writes_see(dt_writes *writes, const dt_event *event)
{
    const dt_transaction *transaction = event->transaction;
    const dt_param *param = transaction->param;
    if (transaction->access == DT_READ && param != NULL &&
        (param->read_only || param->field.quantity != DT_PLAIN ||
         dt_field_has_roles(&param->field))) {
        return;
    }
    const bool is_setting = dt_transaction_is_setting(transaction);
    if (is_setting && !is_set_up(event)) {
        keep(writes, event);
    }
    if ((is_setting || transaction->access == DT_READ) && dt_value_is_number(&transaction->value) &&
        !dt_result_is_failure(transaction->result)) {
        remember(writes, transaction);
    }
}

void dt_writes_clear(dt_writes *writes)
{
    g_clear_pointer(&writes->values, g_hash_table_unref);
}

static dt_word value_text(const dt_recent_write *write, double number)
{
    const dt_param *param = write->transaction.param;
    return param != NULL ? dt_value_text_of(&param->field, number) : dt_number(number);
}

/* NULL for the drive's own master, or where the bus does not say who wrote. */
static const dt_node *stranger_of(const dt_stop *stop, const dt_recent_write *write)
{
    const int author = write->transaction.master;
    const dt_node *node = author >= 0 ? stop->node->bus->nodes[author] : NULL;
    const dt_drive *drive = &stop->node->drive;
    const bool knows_master = drive->commanded.frame != 0 && drive->commander >= 0;
    return node != NULL && (knows_master ? author != drive->commander : !node->is_master) ? node
                                                                                          : NULL;
}

static dt_phrase author_text(const dt_stop *stop, const dt_recent_write *write)
{
    const dt_node *stranger = stranger_of(stop, write);
    dt_phrase phrase;
    g_strlcpy(phrase.chars, dt_master_text(write->transaction.master).chars, sizeof phrase.chars);
    return stranger != NULL && !stranger->is_master ? dt_node_text(stranger, stop->node->bus)
                                                    : phrase;
}

/* The topics of settings that can bring such a fault on. */
static uint32_t topics_behind(const char *fault)
{
    const uint32_t topics = dt_topics_of(fault);
    return ((topics & DT_ABOUT_HIGH_VOLTAGE) != 0 ? DT_ABOUT_RAMP_DOWN : 0U) |
           ((topics & DT_ABOUT_LOAD) != 0 ? DT_ABOUT_RAMP_UP | DT_ABOUT_RAMP_DOWN | DT_ABOUT_LOAD
                                          : 0U) |
           ((topics & DT_ABOUT_HEAT) != 0 ? DT_ABOUT_LOAD | DT_ABOUT_HEAT : 0U) |
           (topics & (DT_ABOUT_VOLTAGE | DT_ABOUT_NETWORK));
}

static uint32_t topics_of_write(const dt_recent_write *write)
{
    const dt_param *param = write->transaction.param;
    const uint32_t topics = param != NULL ? dt_topics_of(param->field.name) : 0;
    /* A longer ramp trips nothing. */
    const bool is_longer = write->has_old && write->transaction.value.number > write->old;
    return is_longer ? topics & ~(uint32_t)(DT_ABOUT_RAMP_DOWN | DT_ABOUT_RAMP_UP) : topics;
}

static void observe(dt_stop *stop, const dt_recent_write *write)
{
    dt_transaction transaction = write->transaction;
    transaction.value.bytes.data = write->bytes;
    char buffer[DT_OBSERVATION_SIZE];
    dt_text text = DT_TEXT_OVER(buffer);
    dt_text_add_transaction(&text, stop->node, &transaction);
    if (transaction.result != DT_RESULT_OK) {
        dt_text_printf(&text, " (%s)", dt_result_name(transaction.result));
    } else if (write->has_old) {
        dt_text_printf(&text, " (was %s)", value_text(write, write->old).chars);
    }
    if (transaction.master >= 0) {
        dt_text_printf(&text, ", by %s", author_text(stop, write).chars);
    }
    dt_stop_observe(stop, write->at.frame, "parameter write: %s%s", buffer,
                    dt_stop_lead(stop, write->at).chars);
}

static bool is_recent(const dt_stop *stop, const dt_recent_write *write)
{
    return write->at.frame != 0 && stop->trigger.time - write->at.time <= WRITE_WINDOW;
}

void dt_writes_observe(dt_stop *stop, const dt_recent_write recent[DT_RECENT_WRITES])
{
    for (const dt_recent_write *write = recent; write < recent + DT_RECENT_WRITES; write++) {
        if (is_recent(stop, write)) {
            observe(stop, write);
        }
    }
}

static void link_write(dt_stop *stop, const dt_recent_write *write)
{
    const dt_transaction *transaction = &write->transaction;
    char values[DT_PHRASE_SIZE];
    dt_text text = DT_TEXT_OVER(values);
    if (write->has_old) {
        dt_text_printf(&text, " from %s", value_text(write, write->old).chars);
    }
    if (dt_value_is_number(&transaction->value)) {
        dt_text_printf(&text, " to %s", value_text(write, transaction->value.number).chars);
    }
    dt_stop_link(stop, write->at, stranger_of(stop, write), "%s %s %s of %s%s",
                 author_text(stop, write).chars, write->has_old ? "changed" : "set",
                 transaction->param != NULL ? transaction->param->field.name
                                            : dt_id_text(transaction->id).chars,
                 dt_stop_subject(stop).chars, values);
    if (!is_recent(stop, write)) {
        observe(stop, write);
    }
}

uint32_t dt_writes_link(dt_stop *stop, const dt_recent_write recent[DT_RECENT_WRITES],
                        bool was_braking)
{
    const bool is_unnamed_trip = stop->cause == DT_CAUSE_FAULT && dt_topics_of(stop->fault) == 0;
    const uint32_t wanted =
        is_unnamed_trip && was_braking ? DT_ABOUT_RAMP_DOWN : topics_behind(stop->fault);
    const dt_recent_write *related = NULL;
    const dt_recent_write *last = NULL;
    for (const dt_recent_write *write = recent; write < recent + DT_RECENT_WRITES; write++) {
        if (write->at.frame == 0 || dt_result_is_failure(write->transaction.result)) {
            continue;
        }
        /* A master that writes its settings at each start-up changes nothing that we know of. */
        const bool is_change = write->has_old || stranger_of(stop, write) != NULL ||
                               stop->trigger.time - write->at.time <= DT_REACTION;
        if (is_change && (topics_of_write(write) & wanted) != 0 &&
            (related == NULL || write->at.frame > related->at.frame)) {
            related = write;
        }
        const bool is_near = is_change && stop->trigger.time - write->at.time <= DT_LONG_RAMP &&
                             write->at.frame <= stop->trigger.frame;
        last = is_near && (last == NULL || write->at.frame > last->at.frame) ? write : last;
    }
    if (related != NULL) {
        link_write(stop, related);
        dt_stop_point(
            stop, is_unnamed_trip
                      ? "it tripped while it braked on that ramp, so its change may be the reason."
                      : "that setting bears on this fault, so its change is the likely reason.");
        return topics_of_write(related);
    }
    /* What is written before the cyclic data begin is part of the start-up. */
    if (last != NULL && last->at.frame > stop->node->inputs.first.frame && stop->at.time > 0) {
        link_write(stop, last);
        dt_stop_point(stop, "only its timing ties that write to the stop.");
    }
    return 0;
}
