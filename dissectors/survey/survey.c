/* Follows each node's traffic, and keeps its trials going. */
#include "survey/survey.h"

#include "core/bus/registry.h"
#include "survey/dossier.h"

enum {
    ROUND_LIMIT = 8,
    INPUTS_WITHOUT_OUTPUT = 3,
    INPUTS_TO_DECIDE = 500,
    /* Past so many inputs, a message that changes no bit with a role is mostly passed over. */
    THOROUGH_INPUTS = 2000,
    THOROUGH_INPUTS_OF_A_DRIVE = 200,
    STRIDE = 32,
    VENDOR_POINTS = 4,
};

/* Stands in for the clock where the capture has none. */
#define NOMINAL_CYCLE (20 * DT_MILLISECOND)

static const dt_device *named_device(const dt_node *node)
{
    return node->origin != DT_ORIGIN_INFERRED ? node->device : NULL;
}

static dt_dossier *open_dossier(dt_node *node)
{
    if (node->bus->survey == NULL) {
        node->bus->survey = g_new0(dt_survey, 1);
    }
    dt_dossier *dossier = g_new0(dt_dossier, 1);
    dossier->node = node;
    dossier->named = named_device(node);
    dossier->named_origin = node->origin;
    dossier->testimonies = g_array_new(FALSE, FALSE, sizeof(dt_testimony));
    /* An earlier survey has seen more than this one will. */
    const dt_lesson *given = node->bus->lessons->nodes[node->address];
    if (given != NULL && (given->device != NULL ? node->lesson != NULL
                                                : !node->bus->skims && node->device == NULL)) {
        dossier->first = dt_lesson_copy(given);
        dossier->closed = true;
    }
    ((dt_survey *)node->bus->survey)->dossiers[node->address] = dossier;
    return dossier;
}

static inline dt_dossier *dossier_of(dt_node *node)
{
    const dt_survey *survey = node->bus->survey;
    return survey != NULL && survey->dossiers[node->address] != NULL
               ? survey->dossiers[node->address]
               : open_dossier(node);
}

static void end_trials(dt_dossier *dossier)
{
    memset(dossier->node->surveyed, 0, sizeof dossier->node->surveyed);
    g_clear_pointer(&dossier->candidates, g_ptr_array_unref);
    g_clear_pointer(&dossier->trials, g_free);
}

/* The device or its layout is another from here on. */
static void start_round(dt_dossier *dossier)
{
    if (dossier->first == NULL) {
        dossier->first = dt_dossier_choose(dossier, dossier->named, true);
    }
    end_trials(dossier);
    g_array_set_size(dossier->testimonies, 0);
    dossier->weighed_count = 0;
    dossier->inputs = 0;
    dossier->closed = ++dossier->rounds > ROUND_LIMIT;
}

static bool has_shown_size(const dt_dossier *dossier, dt_side side)
{
    const dt_node *node = dossier->node;
    const char *key = node->bus->type->survey->size_keys[side];
    const char *size = key != NULL && node->first_shown != NULL
                           ? g_hash_table_lookup(node->first_shown, key)
                           : NULL;
    return size == NULL || g_ascii_strtoull(size, NULL, 10) == dossier->length[side] ||
           dossier->length[side] == 0;
}

static bool is_exchanged(const dt_dossier *dossier, const dt_device *named)
{
    if (dossier->first == NULL &&
        !(has_shown_size(dossier, DT_OUTPUT) && has_shown_size(dossier, DT_INPUT))) {
        return true;
    }
    return named != dossier->named &&
           (dossier->named != NULL || dossier->first != NULL || !dt_dossier_fits(dossier, named));
}

void dt_dossier_catch_up(dt_dossier *dossier)
{
    const dt_node *node = dossier->node;
    const dt_device *named = named_device(node);
    const bool has_trials = dossier->inputs > 0 && node->bus->type->survey != NULL;
    if (has_trials && is_exchanged(dossier, named)) {
        start_round(dossier);
    }
    if (named != dossier->named) {
        dossier->is_late = dossier->is_late || dossier->begun || dossier->had_unknown_rows;
    }
    dossier->named = named;
    dossier->named_origin = node->origin;
}

static void begin(dt_dossier *dossier)
{
    g_autoptr(dt_lesson) early = dt_lesson_new();
    dt_lesson_add_options(early, dossier->node->first_shown);
    dossier->shown_early = g_hash_table_ref(early->options);
    dossier->begun = true;
}

static void mark_flags(dt_dossier *dossier)
{
    memset(dossier->flags, 0, sizeof dossier->flags);
    for (guint i = 0; i < dossier->candidates->len; i++) {
        const dt_trial *trial = &dossier->trials[i];
        for (dt_side side = DT_OUTPUT; side <= DT_INPUT && trial->refuted == NULL; side++) {
            const dt_candidate_side *part = &trial->candidate->sides[side];
            for (size_t at = 0; at < DT_CYCLIC_LIMIT; at += 8) {
                dossier->flags[side][at / 8] |=
                    dt_chunk((dt_bytes){part->roles, DT_CYCLIC_LIMIT}, at) |
                    dt_chunk((dt_bytes){part->reserved, DT_CYCLIC_LIMIT}, at);
            }
            dossier->flags[side][0] |= dt_trial_watches_channel(trial, side) ? UINT64_MAX : 0;
        }
    }
}

static void try_all(dt_dossier *dossier, dt_side side, dt_bytes data, bool same_roles)
{
    const dt_bus *bus = dossier->node->bus;
    const dt_trial_clock clock = {bus->clock > 0 ? bus->clock : dossier->inputs * NOMINAL_CYCLE,
                                  bus->resolution, dossier->inputs, same_roles};
    for (guint i = 0; i < dossier->candidates->len; i++) {
        if (dossier->trials[i].refuted == NULL) {
            dt_trial_see(&dossier->trials[i], side, data, &clock);
        }
    }
}

static void start_trials(dt_dossier *dossier)
{
    const dt_survey_facet *facet = dossier->node->bus->type->survey;
    if (dossier->named != NULL ? facet->knows_layout(dossier->node)
                               : facet->rules_out(dossier->node, NULL)) {
        dossier->closed = true;
        return;
    }
    dossier->candidates = dt_candidates_for(dossier->node, dossier->named, dossier->length);
    dossier->trials = g_new0(dt_trial, dossier->candidates->len);
    dossier->standing = 0;
    for (guint i = 0; i < dossier->candidates->len; i++) {
        dossier->trials[i].candidate = dossier->candidates->pdata[i];
    }
    dossier->closed = dossier->candidates->len == 0;
    dossier->thorough_until = THOROUGH_INPUTS;
    mark_flags(dossier);
    if (dossier->has_output && !dossier->closed) {
        try_all(dossier, DT_OUTPUT,
                (dt_bytes){dossier->last[DT_OUTPUT], dossier->length[DT_OUTPUT]}, false);
    }
}

static void teach(dt_dossier *dossier)
{
    dt_node *node = dossier->node;
    if (node->bus->skims) {
        return;
    }
    g_autoptr(dt_lesson) lesson = dt_dossier_choose(dossier, dossier->named, false);
    const bool had_one = node->lesson != NULL && node->lesson->device != NULL;
    if (had_one ? !dt_lesson_equal(lesson, node->lesson) : lesson->device != NULL) {
        dossier->has_recanted = dossier->has_recanted || lesson->device == NULL;
        dt_node_teach(node, g_steal_pointer(&lesson), dossier->rounds > 0);
    }
}

static void review(dt_dossier *dossier)
{
    uint64_t standing = 1;
    bool is_plain = false;
    for (guint i = 0; i < dossier->candidates->len; i++) {
        const dt_trial *trial = &dossier->trials[i];
        const uint64_t score = trial->refuted != NULL ? UINT64_MAX : dt_trial_score(trial);
        standing = dt_digest(standing, score);
        is_plain = is_plain || (trial->refuted == NULL && score >= 2 * DT_PROOF);
    }
    dossier->thorough_until = is_plain ? THOROUGH_INPUTS_OF_A_DRIVE : THOROUGH_INPUTS;
    /* Reserved bits take three inputs to refute a layout. */
    if (standing != dossier->standing &&
        (dossier->inputs >= INPUTS_WITHOUT_OUTPUT || dossier->named == NULL)) {
        dossier->standing = standing;
        mark_flags(dossier);
        teach(dossier);
        dossier->closed = dt_dossier_is_refuted(dossier);
    }
    if (dossier->inputs >= INPUTS_TO_DECIDE && dossier->inputs % (4 * STRIDE) <= 1) {
        dossier->closed = dossier->closed || dt_dossier_is_beyond_doubt(dossier);
    }
    if (dossier->named != NULL && dossier->inputs % INPUTS_TO_DECIDE < STRIDE &&
        dossier->inputs >= INPUTS_TO_DECIDE) {
        dossier->closed = dossier->closed || dt_dossier_is_decided(dossier);
    }
}

static bool has_same_roles(const dt_dossier *dossier, dt_side side, dt_bytes data)
{
    const dt_bytes last = {dossier->last[side], data.length};
    uint64_t changed = 0;
    for (size_t at = 0; at < data.length; at += 8) {
        changed |= (dt_chunk(data, at) ^ dt_chunk(last, at)) & dossier->flags[side][at / 8];
    }
    return changed == 0;
}

static bool wants_each(const dt_dossier *dossier)
{
    return dossier->inputs < dossier->thorough_until || dossier->inputs % STRIDE == 0;
}

static void take_length(dt_dossier *dossier, dt_side side, size_t length)
{
    if (dossier->length[side] != 0 && dossier->inputs > 0) {
        start_round(dossier);
    } else if (dossier->candidates != NULL) {
        /* The master was idle, or sends its outputs only when they change. */
        end_trials(dossier);
        dossier->closed = false;
    }
    dossier->length[side] = length;
    dossier->node->surveyed[side] = 0;
    dossier->has_output = dossier->has_output || side == DT_OUTPUT;
}

G_GNUC_NO_INLINE
static void look_at_cycle(dt_node *node, dt_side side, dt_bytes data)
{
    dt_dossier *dossier = dossier_of(node);
    if (G_UNLIKELY(data.length != dossier->length[side])) {
        take_length(dossier, side, data.length);
    }
    if (side == DT_INPUT) {
        if (G_UNLIKELY(named_device(node) != dossier->named)) {
            dt_dossier_catch_up(dossier);
        }
        if (G_UNLIKELY(!dossier->begun)) {
            begin(dossier);
        }
        dossier->inputs += dossier->inputs < UINT32_MAX;
    }
    if (dossier->closed || data.length > DT_CYCLIC_LIMIT) {
        node->surveyed[side] = dossier->begun ? data.length : 0;
        return;
    }
    if (dossier->candidates == NULL && side == DT_INPUT &&
        (dossier->has_output || dossier->inputs >= INPUTS_WITHOUT_OUTPUT)) {
        start_trials(dossier);
    }
    if (dossier->candidates != NULL && !dossier->closed) {
        try_all(dossier, side, data, has_same_roles(dossier, side, data));
        review(dossier);
    }
    memcpy(dossier->last[side], data.data, data.length);
}

/* Most messages tell nothing new, and are only counted. */
static void on_cycle(dt_node *node, dt_side side, dt_bytes data)
{
    const dt_survey *survey = node->bus->survey;
    dt_dossier *dossier = survey != NULL ? survey->dossiers[node->address] : NULL;
    if (G_LIKELY(dossier != NULL && dossier->begun && data.length == dossier->length[side] &&
                 named_device(node) == dossier->named && !dossier->closed &&
                 dossier->candidates != NULL && !wants_each(dossier) &&
                 has_same_roles(dossier, side, data))) {
        dossier->inputs += side == DT_INPUT && dossier->inputs < UINT32_MAX;
    } else {
        look_at_cycle(node, side, data);
    }
}

static bool is_new_id(dt_dossier *dossier, dt_param_id id)
{
    for (size_t i = 0; i < dossier->weighed_count; i++) {
        if (dt_id_equal(dossier->weighed[i], id)) {
            return false;
        }
    }
    return dossier->weighed_count < DT_WEIGHED_IDS;
}

/* Any maker may use a vendor's class numbers, so those alone are never proof. */
static void add_points(dt_dossier *dossier, const dt_device *device, dt_param_id id,
                       unsigned points)
{
    guint index = 0;
    while (index < dossier->testimonies->len &&
           g_array_index(dossier->testimonies, dt_testimony, index).device != device) {
        index++;
    }
    if (index == dossier->testimonies->len) {
        g_array_append_vals(dossier->testimonies, &(dt_testimony){device, 0, id}, 1);
    }
    dt_testimony *testimony = &g_array_index(dossier->testimonies, dt_testimony, index);
    const unsigned limit =
        MAX(points, testimony->points) >= DT_PROOF ? DT_PROOF + VENDOR_POINTS : VENDOR_POINTS;
    testimony->points =
        MIN(testimony->points + (testimony->points >= DT_PROOF ? 1 : points), limit);
}

G_GNUC_NO_INLINE
static void weigh(dt_dossier *dossier, const dt_transaction *transaction)
{
    const dt_bus_type *type = dossier->node->bus->type;
    bool counts = false;
    const dt_device *device = NULL;
    for (size_t i = 0; (device = dt_device_at(i)) != NULL; i++) {
        const unsigned points =
            type->has_facet(device) ? type->survey->weigh(device, transaction) : 0;
        if (points > 0) {
            add_points(dossier, device, transaction->id, points);
            counts = true;
        }
    }
    if (counts) {
        dossier->weighed[dossier->weighed_count++] = transaction->id;
        teach(dossier);
    }
}

static void on_access(dt_node *node, const dt_transaction *transaction)
{
    dt_dossier *dossier = dossier_of(node);
    if (!dossier->begun && node->drive.state != DT_STATE_UNKNOWN) {
        dt_dossier_catch_up(dossier);
        begin(dossier);
    }
    if (named_device(node) != NULL || node->bus->type->survey == NULL ||
        (dossier->first != NULL && dossier->rounds == 0)) {
        return;
    }
    dossier->had_unknown_rows = dossier->had_unknown_rows || transaction->param == NULL;
    if (transaction->result == DT_RESULT_OK && is_new_id(dossier, transaction->id)) {
        weigh(dossier, transaction);
    }
}

static void on_break(dt_node *node)
{
    dt_dossier *dossier = dossier_of(node);
    for (guint i = 0; dossier->candidates != NULL && i < dossier->candidates->len; i++) {
        dossier->trials[i].conduct = (dt_conduct){0};
    }
    memset(dossier->last, 0, sizeof dossier->last);
}

static void release(dt_bus *bus)
{
    dt_survey *survey = bus->survey;
    for (size_t i = 0; survey != NULL && i < DT_NODE_LIMIT; i++) {
        dt_dossier *dossier = survey->dossiers[i];
        if (dossier != NULL) {
            end_trials(dossier);
            g_clear_pointer(&dossier->shown_early, g_hash_table_unref);
            g_array_unref(dossier->testimonies);
            dt_lesson_free(dossier->first);
            g_free(dossier);
        }
    }
    g_free(survey);
}

const dt_surveyor dt_surveyor_of_drives = {on_cycle, on_access, on_break, release};
