/* From cyclic data and parameter values to a drive's codes, roles and signals. */
#include "core/drive/parts.h"

#include <string.h>

const char *dt_result_name(dt_result result)
{
    static const char *const names[] = {"ok",         "rejected", "unanswered", "replaced",
                                        "mismatched", "damaged",  "broadcast",  "pending"};
    return names[result];
}

/* False if the signal had this value already. Past the limit, every reading counts as a change. */
static bool remember_signal(dt_drive *drive, const dt_field *field, double number)
{
    size_t slot = 0;
    while (slot < drive->signal_count && drive->signals[slot].field != field) {
        slot++;
    }
    if (slot == DT_SIGNAL_LIMIT) {
        return true;
    }
    if (slot == drive->signal_count) {
        drive->signal_count++;
    } else if (drive->signals[slot].number == number) {
        return false;
    }
    drive->signals[slot] = (dt_reading){field, number, 0};
    return true;
}

static bool is_code(const dt_field *field)
{
    return field->quantity == DT_FAULT_CODE || field->quantity == DT_WARNING_CODE;
}

const dt_reading *dt_drive_earlier_reading(const dt_node *node, dt_quantity quantity)
{
    const dt_readings *readings = &node->drive.readings[quantity];
    return readings->telegram == node->bus->telegrams ? &readings->before : &readings->latest;
}

static inline void take_reading(dt_node *node, const dt_field *field, double number)
{
    /* The drive does not take the setpoint of a word that it disregards. */
    if (field->quantity == DT_SETPOINT && (node->drive.control.held & DT_DO_IGNORE) != 0) {
        return;
    }
    dt_readings *readings = &node->drive.readings[field->quantity];
    readings->before = *dt_drive_earlier_reading(node, field->quantity);
    readings->latest = (dt_reading){field, number, dt_bus_now(node->bus).frame};
    readings->telegram = node->bus->telegrams;
}

static void take_signal(dt_node *node, const dt_field *field, const dt_value *value)
{
    if (!dt_value_is_number(value)) {
        return;
    }
    if (dt_quantity_is_reading(field->quantity)) {
        take_reading(node, field, value->number);
    }
    if (dt_bus_wants(node->bus, DT_EVENT_SIGNAL) &&
        remember_signal(&node->drive, field, value->number)) {
        dt_node_emit(node, &(dt_event){.kind = DT_EVENT_SIGNAL, .signal = {field, value}});
    }
}

/* A bit for each byte of the item that lies within the kept data. */
static uint64_t span_of(const dt_item *item)
{
    const size_t width = dt_field_width(item->field);
    const uint64_t ones = width == 0 || width >= DT_CYCLIC_LIMIT ? UINT64_MAX : (1ULL << width) - 1;
    return item->offset < DT_CYCLIC_LIMIT ? ones << item->offset : UINT64_MAX;
}

/* A status word may also hold a value that changes in every cycle. */
G_GNUC_NO_INLINE
static void start_comparing(dt_last_data *last, const dt_layout *layout, dt_bytes data)
{
    *last = (dt_last_data){.layout = data.length <= sizeof last->data ? layout : NULL,
                           .length = MIN(data.length, sizeof last->data)};
    for (size_t at = 0; at < last->length; at += 8) {
        last->data[at / 8] = dt_chunk(data, at);
    }
    uint8_t flags[DT_CYCLIC_LIMIT] = {0};
    uint8_t roles[DT_CYCLIC_LIMIT] = {0};
    for (size_t i = 0; i < layout->count; i++) {
        const dt_item *item = &layout->items[i];
        const dt_field *field = item->field;
        last->code_bytes |= is_code(field) ? span_of(item) : 0;
        if (dt_quantity_is_reading(field->quantity) && last->reading_count < DT_READING_LIMIT) {
            const bool is_word = (field->type == DT_U16 || field->type == DT_I16) &&
                                 field->mask == 0 && dt_has(data, item->offset, 2);
            last->readings[last->reading_count++] =
                (dt_reading_place){item, span_of(item), is_word};
        }
        if (dt_type_is_integer(field->type)) {
            dt_item_mark(item, layout->order, dt_field_bits_where(field, dt_field_is_flag), flags,
                         sizeof flags);
            dt_item_mark(item, layout->order, dt_item_role_bits(item, layout), roles, sizeof roles);
        }
    }
    for (size_t at = 0; at < DT_CYCLIC_LIMIT; at += 8) {
        last->flag_bits[at / 8] = dt_chunk((dt_bytes){flags, sizeof flags}, at);
        last->role_bits[at / 8] = dt_chunk((dt_bytes){roles, sizeof roles}, at);
    }
}

typedef struct {
    uint64_t bytes; /* a bit for each */
    bool roles;
    bool flags;
} changes;

/* A bit for each of its bytes that is not 0. */
static uint64_t set_bytes(uint64_t chunk)
{
    const uint64_t low_bits = 0x7F7F7F7F7F7F7F7F;
    const uint64_t high_bits = (((chunk & low_bits) + low_bits) | chunk) & ~low_bits;
    return (high_bits >> 7) * 0x0102040810204080 >> 56;
}

static changes keep(dt_last_data *last, dt_bytes data)
{
    changes changed = {0};
    for (size_t at = 0; at < data.length; at += 8) {
        const uint64_t difference = last->data[at / 8] ^ dt_chunk(data, at);
        if (difference != 0) {
            last->data[at / 8] ^= difference;
            changed.bytes |= set_bytes(difference) << at;
            changed.roles |= (difference & last->role_bits[at / 8]) != 0;
            changed.flags |= (difference & last->flag_bits[at / 8]) != 0;
        }
    }
    return changed;
}

typedef void item_taker(dt_node *node, const dt_field *field, const dt_value *value);

G_GNUC_NO_INLINE
static void take_item(dt_node *node, const dt_layout *layout, const dt_item *item, dt_bytes data,
                      item_taker *take)
{
    const dt_value value = dt_value_of_bytes(item->field, dt_item_bytes(item, data), layout->order);
    take(node, item->field, &value);
}

/* Those of the changed items that are wanted; all of them for NULL. */
static inline void take_items(dt_node *node, const dt_layout *layout, dt_bytes data,
                              uint64_t changed, bool (*is_wanted)(const dt_field *field),
                              item_taker *take)
{
    for (const dt_item *item = layout->items; item < layout->items + layout->count; item++) {
        if ((is_wanted == NULL || is_wanted(item->field)) && (span_of(item) & changed) != 0) {
            take_item(node, layout, item, data, take);
        }
    }
}

static void take_code(dt_node *node, const dt_field *field, const dt_value *value)
{
    dt_drive_take_code(node, field, value, true);
}

static void take_flags(dt_node *node, const dt_field *field, const dt_value *value)
{
    dt_drive_take_flags(node, field, value, true);
}

static inline void take_readings(dt_node *node, const dt_last_data *last, const dt_layout *layout,
                                 dt_bytes data, uint64_t changed)
{
    for (const dt_reading_place *place = last->readings;
         place < last->readings + last->reading_count; place++) {
        if ((place->span & changed) == 0) {
            continue;
        }
        if (G_LIKELY(place->is_word)) {
            const dt_field *field = place->item->field;
            const uint16_t word = dt_u16(data, place->item->offset, layout->order);
            take_reading(node, field,
                         dt_field_scaled(field, field->type == DT_I16 ? (int16_t)word : word));
        } else {
            take_item(node, layout, place->item, data, take_signal);
        }
    }
}

/* Gives the bytes whose values are to be taken. */
G_GNUC_NO_INLINE
static uint64_t take_meaning(dt_node *node, dt_side side, const dt_layout *layout, dt_bytes data,
                             int master, changes changed)
{
    /* Codes come before the status that they explain. */
    if ((changed.bytes & node->drive.last[side].code_bytes) != 0) {
        take_items(node, layout, data, changed.bytes, is_code, take_code);
    }
    if (side == DT_INPUT && changed.flags && dt_bus_wants(node->bus, DT_EVENT_BIT)) {
        take_items(node, layout, data, changed.bytes, dt_field_has_flags, take_flags);
    }
    const uint32_t before = node->drive.control.held;
    if (changed.roles && side == DT_INPUT) {
        dt_drive_take_status(node, dt_layout_roles(layout, data, &node->drive.words), true);
    } else if (changed.roles) {
        dt_drive_control(node, dt_layout_roles(layout, data, &node->drive.words), master);
    }
    return (before & ~node->drive.control.held & DT_DO_IGNORE) != 0 ? UINT64_MAX : changed.bytes;
}

void dt_drive_cyclic(dt_node *node, dt_side side, const dt_layout *layout, dt_bytes data,
                     int master)
{
    if (data.length == 0 || node->bus->skims) {
        return;
    }
    dt_last_data *last = &node->drive.last[side];
    changes changed = {UINT64_MAX, true, true};
    if (G_LIKELY(last->layout == layout && last->length == data.length)) {
        changed = keep(last, data);
    } else {
        start_comparing(last, layout, data);
    }
    if (changed.roles || changed.flags || (changed.bytes & last->code_bytes) != 0) {
        changed.bytes = take_meaning(node, side, layout, data, master, changed);
    }
    if (G_UNLIKELY(dt_bus_wants(node->bus, DT_EVENT_SIGNAL))) {
        take_items(node, layout, data, changed.bytes, NULL, take_signal);
    } else if (changed.bytes != 0) {
        take_readings(node, last, layout, data, changed.bytes);
    }
    if (node->drive.start_pending && side == DT_INPUT) {
        dt_drive_check_start(node);
    }
    if (side == DT_INPUT && node->bus->clock > node->drive.next_sample) {
        node->drive.next_sample = node->bus->clock + DT_SAMPLE_TIME;
        dt_node_emit(node, &(dt_event){.kind = DT_EVENT_SAMPLE, .sample = {layout, data}});
    }
}

static void take_roles(dt_node *node, const dt_transaction *transaction)
{
    const dt_roles roles = dt_roles_of(&transaction->param->field, (uint32_t)transaction->value.raw,
                                       &node->drive.words);
    const bool read = transaction->access == DT_READ;
    if (read && (roles.known & DT_STATUS_ROLES) != 0) {
        dt_drive_status(node, roles);
    } else if (!read && (roles.known & DT_COMMAND_ROLES) != 0) {
        dt_drive_control(node, roles, transaction->master);
        /* A code that does nothing but reset, or trip, acts each time that it is written. */
        if (roles.known == DT_DO_RESET || roles.known == DT_DO_TRIP) {
            node->drive.control.held &= ~roles.known;
        }
    }
}

void dt_drive_transaction(dt_node *node, const dt_transaction *transaction)
{
    if (node->bus->surveyor != NULL) {
        node->bus->surveyor->on_access(node, transaction);
    }
    dt_node_emit(node, &(dt_event){.kind = DT_EVENT_PARAM, .transaction = transaction});
    if (transaction->result == DT_RESULT_OK || transaction->result == DT_RESULT_BROADCAST) {
        dt_drive_value(node, transaction);
    }
}

void dt_drive_value(dt_node *node, const dt_transaction *transaction)
{
    if (node->device != NULL && node->device->learn != NULL) {
        node->device->learn(node, transaction);
    }
    const dt_value *value = &transaction->value;
    if (transaction->param == NULL || !dt_value_fits(&transaction->param->field, value)) {
        return;
    }
    const dt_field *field = &transaction->param->field;
    if (is_code(field) && transaction->access == DT_READ) {
        dt_drive_code(node, field, value);
    }
    if (transaction->access == DT_READ && dt_field_has_flags(field)) {
        dt_drive_take_flags(node, field, value, false);
    }
    if (value->kind == DT_VALUE_INTEGER) {
        take_roles(node, transaction);
    }
    if (field->quantity != DT_PLAIN && !is_code(field)) {
        take_signal(node, field, value);
    }
}
