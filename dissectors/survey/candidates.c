/* A scratch bus decodes one cycle under each setting, so a new drive needs no code here. */
#include "survey/candidates.h"

#include "core/bus/registry.h"

static void add_pairs(const char *text, GHashTable *options)
{
    g_auto(GStrv) pairs = g_strsplit(text, ",", -1);
    for (char **pair = pairs; *pair != NULL; pair++) {
        const size_t key = strcspn(*pair, "=");
        g_hash_table_insert(options, g_strndup(*pair, key), g_strdup(*pair + key + 1));
    }
}

void dt_candidate_add_options(const dt_candidate *candidate, GHashTable *options)
{
    add_pairs(candidate->options, options);
}

bool dt_candidate_allows(const dt_candidate *candidate, GHashTable *options)
{
    if (options == NULL) {
        return true;
    }
    g_autoptr(dt_lesson) own = dt_lesson_new();
    add_pairs(candidate->options, own->options);
    GHashTableIter each;
    gpointer key = NULL;
    gpointer value = NULL;
    g_hash_table_iter_init(&each, own->options);
    while (g_hash_table_iter_next(&each, &key, &value)) {
        const char *given = g_hash_table_lookup(options, key);
        if (given != NULL && strcmp(given, value) != 0) {
            return false;
        }
    }
    return true;
}

static bool tells_state_or_command(const dt_field *field)
{
    const dt_roles roles = dt_roles_of(field, 0, NULL);
    return (roles.known & (DT_COMMAND_ROLES | DT_IS_READY | DT_IS_RUNNING | DT_IS_FAULTED)) != 0;
}

static void mark(uint8_t *bytes, const dt_candidate_side *side, const dt_item *item, uint32_t bits)
{
    const size_t start = MIN(side->offset, (size_t)DT_CYCLIC_LIMIT);
    dt_item_mark(item, side->layout.order, bits, bytes + start, DT_CYCLIC_LIMIT - start);
}

static uint32_t bits_with_rows(const dt_field *field)
{
    uint32_t bits = 0;
    for (const dt_field *bit = field->bits; bit != NULL && bit->name != NULL; bit++) {
        bits |= bit->mask;
    }
    return field->bits != NULL ? bits : field->mask != 0 ? field->mask : UINT32_MAX;
}

/* A byte that no row covers is reserved too, unless it comes after them all. */
static void study(dt_candidate_side *side, dt_quantity speed)
{
    uint8_t covered[DT_CYCLIC_LIMIT] = {0};
    size_t last = 0;
    for (const dt_item *item = side->items; item < side->items + side->layout.count; item++) {
        const bool is_word = tells_state_or_command(item->field);
        mark(covered, side, item,
             is_word || item->field->type == DT_BOOL ? bits_with_rows(item->field) : UINT32_MAX);
        mark(side->flags, side, item, is_word ? UINT32_MAX : 0);
        mark(side->roles, side, item, dt_item_role_bits(item, &side->layout));
        last = MAX(last, side->offset + item->offset);
        if (side->speed == NULL && item->field->quantity == speed) {
            side->speed = item;
        }
    }
    for (size_t i = side->channel != NULL ? DT_PKW_LENGTH : 0; i < DT_CYCLIC_LIMIT; i++) {
        side->reserved[i] = side->flags[i] != 0 || i < last ? (uint8_t)~covered[i] : 0;
    }
}

static bool take_side(dt_candidate_side *side, const dt_node *node, dt_side which, size_t length)
{
    const dt_last_data *last = &node->drive.last[which];
    side->channel = node->channel[which];
    if (last->layout == NULL) {
        return length == 0 || side->channel != NULL;
    }
    side->layout = *last->layout;
    side->layout.count = MIN(side->layout.count, DT_CANDIDATE_ITEMS);
    for (size_t i = 0; i < side->layout.count; i++) {
        side->items[i] = last->layout->items[i];
    }
    side->layout.items = side->items;
    side->offset = length - last->length;
    study(side, which == DT_OUTPUT ? DT_SETPOINT : DT_SPEED);
    /* A layout that may be cut short must still have its speed to be tried. */
    if (side->speed != NULL &&
        side->speed->offset + dt_field_width(side->speed->field) > last->length) {
        return false;
    }
    return side->layout.count > 0 || side->channel != NULL;
}

static void free_candidate(gpointer data)
{
    dt_candidate *candidate = data;
    if (candidate != NULL) {
        g_free(candidate->options);
        g_free(candidate);
    }
}

/* NULL if the device leaves data of these lengths raw. */
static dt_candidate *rehearse(const dt_node *node, const dt_device *device, const char *options,
                              const size_t length[2])
{
    static const uint8_t zeros[DT_CYCLIC_LIMIT] = {0};
    static const dt_listener deaf = {0};
    dt_lessons *lessons = g_new0(dt_lessons, 1);
    dt_lesson *lesson = lessons->nodes[node->address] = dt_lesson_new();
    lesson->device = device;
    lesson->origin = lesson->layout_origin = DT_ORIGIN_SETTING;
    add_pairs(options, lesson->options);
    dt_lesson_add_options(lesson, node->setting != NULL ? node->setting->options : NULL);
    dt_settings *settings = dt_settings_new();
    const dt_bus_setup setup = {.interface = "",
                                .carrier = node->bus->carrier,
                                .type = node->bus->type,
                                .settings = settings,
                                .listener = &deaf,
                                .lessons = lessons};
    dt_bus *bus = dt_bus_new(&setup);
    dt_node *actor = dt_bus_node(bus, node->address);
    bus->type->survey->rehearse(
        actor, (dt_bytes[]){{zeros, length[DT_OUTPUT]}, {zeros, length[DT_INPUT]}});
    dt_candidate *candidate = g_new0(dt_candidate, 1);
    candidate->device = device;
    candidate->options = g_strdup(options);
    if (!take_side(&candidate->sides[DT_OUTPUT], actor, DT_OUTPUT, length[DT_OUTPUT]) ||
        !take_side(&candidate->sides[DT_INPUT], actor, DT_INPUT, length[DT_INPUT])) {
        g_clear_pointer(&candidate, free_candidate);
    }
    dt_bus_free(bus);
    dt_settings_free(settings);
    return candidate;
}

static bool same_side(const dt_candidate_side *left, const dt_candidate_side *right)
{
    bool same = left->offset == right->offset && left->channel == right->channel &&
                left->layout.count == right->layout.count &&
                left->layout.adjust == right->layout.adjust;
    for (size_t i = 0; same && i < left->layout.count; i++) {
        same = left->items[i].offset == right->items[i].offset &&
               left->items[i].field == right->items[i].field;
    }
    return same;
}

static dt_candidate *twin_of(const GPtrArray *candidates, const dt_candidate *candidate)
{
    for (guint i = 0; i < candidates->len; i++) {
        dt_candidate *other = candidates->pdata[i];
        if (other->device == candidate->device &&
            same_side(&other->sides[DT_OUTPUT], &candidate->sides[DT_OUTPUT]) &&
            same_side(&other->sides[DT_INPUT], &candidate->sides[DT_INPUT])) {
            return other;
        }
    }
    return NULL;
}

static void add_device(GPtrArray *candidates, const dt_node *node, const dt_device *device,
                       const size_t length[2])
{
    g_autoptr(GPtrArray) choices = g_ptr_array_new_with_free_func(g_free);
    node->bus->type->survey->list_layouts(device, length, choices);
    g_ptr_array_add(choices, g_strdup(""));
    for (guint i = 0; i < choices->len; i++) {
        dt_candidate *candidate = rehearse(node, device, choices->pdata[i], length);
        dt_candidate *twin = candidate != NULL ? twin_of(candidates, candidate) : NULL;
        if (candidate != NULL) {
            (twin != NULL ? twin : candidate)->is_default = i == choices->len - 1;
        }
        if (candidate != NULL && twin == NULL) {
            g_ptr_array_add(candidates, candidate);
        } else {
            free_candidate(candidate);
        }
    }
}

static GPtrArray *list_candidates(const dt_node *node, const dt_device *device,
                                  const size_t length[2])
{
    GPtrArray *candidates = g_ptr_array_new_with_free_func(free_candidate);
    if (MAX(length[DT_OUTPUT], length[DT_INPUT]) > DT_CYCLIC_LIMIT) {
        return candidates;
    }
    const dt_device *each = NULL;
    for (size_t i = 0; (each = dt_device_at(i)) != NULL; i++) {
        if (node->bus->type->has_facet(each) && (device == NULL || device == each)) {
            add_device(candidates, node, each, length);
        }
    }
    return candidates;
}

static void free_list(gpointer list)
{
    g_ptr_array_unref(list);
}

/* Rehearsing is slow, and without a setting its result holds for every capture. */
GPtrArray *dt_candidates_for(const dt_node *node, const dt_device *device, const size_t length[2])
{
    enum { KEPT_LISTS = 128 };
    static GHashTable *kept;
    if (node->setting != NULL) {
        return list_candidates(node, device, length);
    }
    if (kept == NULL) {
        kept = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_list);
    }
    g_autofree char *key =
        g_strdup_printf("%s %s %zu %zu", node->bus->type->name, device != NULL ? device->model : "",
                        length[DT_OUTPUT], length[DT_INPUT]);
    GPtrArray *candidates = g_hash_table_lookup(kept, key);
    if (candidates == NULL) {
        if (g_hash_table_size(kept) == KEPT_LISTS) {
            g_hash_table_remove_all(kept);
        }
        candidates = list_candidates(node, device, length);
        g_hash_table_insert(kept, g_steal_pointer(&key), candidates);
    }
    return g_ptr_array_ref(candidates);
}
