#include "analyzer/report/evidence.h"

#include <math.h>

enum { EXHIBIT_LIMIT = 4096, VALUE_LIMIT = 128, SPANS_A_BIT = 128, CITED_LIMIT = 48 };

#define SIGNS (DT_IS_INPUT_OFF | DT_IS_PROTECTING | DT_IS_LIMITING | DT_IS_OFF_VOLTAGE)

static guint hash_citation(gconstpointer key)
{
    const dt_citation *what = key;
    return g_direct_hash(what->node) ^ g_direct_hash(what->field) ^ what->input_bit;
}

static gboolean same_citation(gconstpointer left_key, gconstpointer right_key)
{
    const dt_citation *left = left_key;
    const dt_citation *right = right_key;
    return left->node == right->node && left->field == right->field &&
           left->input_bit == right->input_bit;
}

static void free_exhibit(gpointer data)
{
    dt_exhibit *exhibit = data;
    dt_trace_clear(&exhibit->values);
    dt_spans_clear(&exhibit->set);
    g_free(exhibit);
}

static void free_spans(gpointer spans)
{
    dt_spans_clear(spans);
    g_free(spans);
}

void dt_evidence_init(dt_evidence *evidence)
{
    *evidence = (dt_evidence){
        .exhibits = g_hash_table_new_full(hash_citation, same_citation, free_exhibit, NULL),
        .damage = g_hash_table_new_full(NULL, NULL, NULL, free_spans)};
}

void dt_evidence_clear(dt_evidence *evidence)
{
    g_hash_table_unref(evidence->exhibits);
    g_hash_table_unref(evidence->damage);
}

/* NULL where there is no room for another. */
static dt_exhibit *exhibit_of(dt_evidence *evidence, dt_citation what, bool has_room)
{
    dt_exhibit *exhibit = g_hash_table_lookup(evidence->exhibits, &what);
    if (exhibit == NULL && has_room && g_hash_table_size(evidence->exhibits) < EXHIBIT_LIMIT) {
        exhibit = g_new0(dt_exhibit, 1);
        exhibit->what = what;
        g_hash_table_add(evidence->exhibits, exhibit);
    }
    return exhibit;
}

static void set_level(dt_exhibit *bit, bool is_set, dt_time position)
{
    if (bit == NULL || bit->is_set == is_set) {
        return;
    }
    if (bit->is_set) {
        dt_spans_add(&bit->set, (dt_span){bit->since, MAX(position, bit->since)});
        dt_spans_thin(&bit->set, SPANS_A_BIT);
    }
    bit->is_set = is_set;
    bit->since = position;
}

static void see_input(dt_evidence *evidence, const dt_event *event, dt_time position)
{
    const dt_input_change *change = &event->input;
    dt_exhibit *bit = exhibit_of(
        evidence, (dt_citation){event->node, NULL, (uint16_t)(8 * change->byte + change->bit)},
        true);
    set_level(bit, !change->set, position - change->steady_for);
    set_level(bit, change->set, position);
}

/* Only a bit with a sign is ever cited. An enumeration counts as set while it has one. */
static void see_bit(dt_evidence *evidence, const dt_event *event, dt_time position)
{
    const dt_field *field = event->bit.field;
    const dt_roles roles = dt_roles_of(field, event->bit.value, NULL);
    if ((roles.known & SIGNS) != 0) {
        set_level(exhibit_of(evidence, (dt_citation){event->node, field, 0}, true),
                  field->type == DT_BOOL ? event->bit.value != 0 : (roles.held & SIGNS) != 0,
                  position);
    }
}

static void see_value(dt_evidence *evidence, const dt_event *event, dt_time position)
{
    const dt_field *field = event->signal.field;
    if (field->quantity < DT_SPEED || field->quantity > DT_PROCESS || field->bits != NULL ||
        field->type == DT_BOOL || !isfinite(event->signal.value->number)) {
        return;
    }
    dt_exhibit *exhibit = exhibit_of(evidence, (dt_citation){event->node, field, 0},
                                     evidence->value_count < VALUE_LIMIT);
    if (exhibit != NULL) {
        evidence->value_count += exhibit->values.count == 0;
        dt_trace_add(&exhibit->values, (dt_sample){position, event->signal.value->number});
    }
}

static void see_damage(dt_evidence *evidence, const dt_event *event, dt_time position)
{
    dt_spans *spans = g_hash_table_lookup(evidence->damage, event->bus);
    if (spans == NULL) {
        spans = g_new0(dt_spans, 1);
        g_hash_table_insert(evidence->damage, (gpointer)event->bus, spans);
    }
    dt_spans_add(spans, (dt_span){position, position});
}

void dt_evidence_see(dt_evidence *evidence, const dt_event *event, dt_time position)
{
    if (event->kind == DT_EVENT_SIGNAL) {
        see_value(evidence, event, position);
    } else if (event->kind == DT_EVENT_BIT) {
        see_bit(evidence, event, position);
    } else if (event->kind == DT_EVENT_INPUT) {
        see_input(evidence, event, position);
    } else if (event->kind == DT_EVENT_DAMAGE) {
        see_damage(evidence, event, position);
    }
}

GPtrArray *dt_evidence_cited(dt_evidence *evidence, const GPtrArray *stops, dt_time end)
{
    GPtrArray *cited = g_ptr_array_new();
    for (guint i = 0; i < stops->len; i++) {
        const dt_stop *stop = stops->pdata[i];
        for (size_t k = 0; k < stop->cited_count && cited->len < CITED_LIMIT; k++) {
            dt_exhibit *exhibit = exhibit_of(evidence, stop->cited[k], false);
            if (exhibit != NULL && !exhibit->is_cited) {
                exhibit->is_cited = true;
                set_level(exhibit, false, end);
                g_ptr_array_add(cited, exhibit);
            }
        }
    }
    return cited;
}
