#include "common/diagnosis/interlock.h"

#include "core/drive/silence.h"
#include "core/pkw/pkw.h"

enum { SCANS = 5, MATCHES_FOR_PROOF = 4, SPARE_CHANGES = 2, WINDOWS_FOR_CHANCE = 100 };

#define LEAST_WINDOW (150 * DT_MILLISECOND)
#define STEADY_TIME (2 * DT_SECOND)
/* For a bit that has changed before. */
#define LONG_STEADY_TIME (20 * DT_SECOND)

static const dt_field *bit_of(const dt_field *word, uint32_t mask)
{
    for (const dt_field *bit = word->bits; bit != NULL && bit->name != NULL; bit++) {
        if (bit->type == DT_BOOL && bit->mask == mask) {
            return bit;
        }
    }
    return NULL;
}

/* In a drive's data, only its terminals count, and words that the tables do not know. */
static bool is_terminal(const dt_node *node, const dt_input_change *change, const dt_field **row)
{
    const dt_last_data *last = &node->drive.last[DT_INPUT];
    if (node->channel[DT_INPUT] != NULL && change->byte < DT_PKW_LENGTH) {
        return false;
    }
    const size_t start = node->inputs.length - MIN(last->length, node->inputs.length);
    for (size_t i = 0; last->layout != NULL && i < last->layout->count; i++) {
        const dt_item *item = &last->layout->items[i];
        const size_t width = dt_field_width(item->field);
        const size_t place = change->byte - (start + item->offset);
        if (place >= MIN(width, sizeof(uint32_t))) {
            continue;
        }
        const dt_roles roles = dt_roles_of(item->field, 0, NULL);
        if ((roles.known & (DT_IS_READY | DT_IS_RUNNING | DT_IS_FAULTED)) != 0 ||
            item->field->type == DT_BOOL ||
            (item->field->bits == NULL &&
             (item->field->quantity != DT_PLAIN || item->field->names != NULL ||
              item->field->unit != NULL))) {
            return false;
        }
        *row =
            bit_of(item->field,
                   1U << (8 * (last->layout->order == DT_BIG_ENDIAN ? width - 1 - place : place) +
                          change->bit));
    }
    return last->layout != NULL || node->drive.state == DT_STATE_UNKNOWN;
}

G_GNUC_NO_INLINE
void dt_plant_see_input(dt_plant_past *plant, const dt_event *event)
{
    const dt_field *row = NULL;
    if (is_terminal(event->node, &event->input, &row)) {
        plant->inputs[plant->input_count++ % DT_RECENT_INPUTS] =
            (dt_recent_input){event->node, row, event->at, event->input};
    }
}

void dt_plant_see_mishap(dt_plant_past *plant, dt_mishap mishap)
{
    plant->mishaps[plant->mishap_count++ % DT_RECENT_MISHAPS] = mishap;
}

void dt_plant_forget_mishaps(dt_plant_past *plant, const dt_node *node)
{
    for (dt_mishap *each = plant->mishaps; each < plant->mishaps + DT_RECENT_MISHAPS; each++) {
        *each = each->node != node ? *each : (dt_mishap){0};
    }
}

static dt_time window_of(const dt_node *drive, const dt_node *source)
{
    const dt_time cycle =
        MAX(dt_usual_cycle(&drive->cadence), MIN(dt_usual_cycle(&source->cadence), LEAST_WINDOW));
    return MAX(SCANS * MIN(cycle, DT_SECOND), LEAST_WINDOW);
}

dt_mishap dt_plant_mishap_before(const dt_plant_past *plant, const dt_node *node, dt_moment command)
{
    dt_mishap first = {0};
    for (size_t i = 0; i < MIN(plant->mishap_count, DT_RECENT_MISHAPS) && command.time > 0; i++) {
        const dt_mishap *each = &plant->mishaps[i];
        const dt_time window = each->is_slight ? window_of(node, each->node) : DT_REACTION;
        if (each->node != NULL && (each->node != node || each->is_slight) &&
            each->began.frame < command.frame &&
            command.time - each->found.time <= window + node->bus->resolution &&
            (first.node == NULL || each->began.frame < first.began.frame)) {
            first = *each;
        }
    }
    return first;
}

static bool was_steady(const dt_input_change *change, dt_time window)
{
    if (change->earlier_changes == 0) {
        return change->steady_for >= MAX(STEADY_TIME, SCANS * window);
    }
    return change->steady_for >= LONG_STEADY_TIME &&
           change->watched_for / change->earlier_changes >= WINDOWS_FOR_CHANCE * window;
}

static bool same_bit(const dt_recent_input *left, const dt_recent_input *right)
{
    return left->node == right->node && left->change.byte == right->change.byte &&
           left->change.bit == right->change.bit;
}

static dt_suspect suspect_of(const dt_suspects *before, const dt_recent_input *input,
                             dt_time window)
{
    dt_suspect suspect = {*input, 1, was_steady(&input->change, window), before->commands + 1};
    for (const dt_suspect *old = before->all; old < before->all + DT_SUSPECT_LIMIT; old++) {
        if (same_bit(&old->input, input) &&
            old->input.change.earlier_changes + 1 == input->change.earlier_changes) {
            suspect.matches = old->matches + 1;
            suspect.was_steady = suspect.was_steady || old->was_steady;
        }
    }
    return suspect;
}

static unsigned weight_of(const dt_suspect *suspect)
{
    return suspect->input.node == NULL ? 0
                                       : MIN(suspect->matches, 2 * MATCHES_FOR_PROOF) +
                                             (suspect->was_steady ? MATCHES_FOR_PROOF - 1 : 0);
}

void dt_suspects_see_command(dt_suspects *suspects, const dt_plant_past *plant,
                             const dt_event *command)
{
    dt_suspects fresh = {.command = command->at, .commands = suspects->commands + 1};
    /* A clock that is coarser than a few scans cannot say what came just before. */
    for (size_t i = 0; i < MIN(plant->input_count, DT_RECENT_INPUTS) &&
                       dt_bus_resolves(command->bus, LEAST_WINDOW);
         i++) {
        const dt_recent_input *input = &plant->inputs[i];
        const dt_time window = window_of(command->node, input->node);
        if (command->at.time - input->at.time > window ||
            input->at.frame <= suspects->command.frame) {
            continue;
        }
        const dt_suspect suspect = suspect_of(suspects, input, window);
        dt_suspect *weakest = fresh.all;
        for (dt_suspect *each = fresh.all; each < fresh.all + DT_SUSPECT_LIMIT; each++) {
            weakest = weight_of(each) < weight_of(weakest) ? each : weakest;
        }
        *weakest = weight_of(&suspect) > weight_of(weakest) ? suspect : *weakest;
    }
    *suspects = fresh;
}

dt_suspect dt_suspects_best(const dt_suspects *suspects, dt_moment command)
{
    dt_suspect best = {0};
    for (const dt_suspect *each = suspects->all;
         suspects->command.frame == command.frame && each < suspects->all + DT_SUSPECT_LIMIT;
         each++) {
        if (weight_of(each) >= MATCHES_FOR_PROOF && weight_of(each) > weight_of(&best)) {
            best = *each;
        }
    }
    return best;
}

bool dt_suspect_stands(const dt_suspect *suspect, const dt_suspects *now)
{
    if (suspect->input.node == NULL) {
        return false;
    }
    const dt_input_change *change = &suspect->input.change;
    const dt_inputs *inputs = &suspect->input.node->inputs;
    const uint32_t changes = inputs->bits != NULL && change->byte < inputs->length
                                 ? inputs->bits[8 * change->byte + change->bit].changes
                                 : 0;
    return changes <=
           change->earlier_changes + 1 + SPARE_CHANGES + (now->commands - suspect->commands);
}

static dt_phrase name_of(const dt_recent_input *input)
{
    const dt_node_setting *setting = input->node->setting;
    const char *name =
        setting != NULL
            ? g_hash_table_lookup(setting->input_names,
                                  GUINT_TO_POINTER(8U * input->change.byte + input->change.bit))
            : NULL;
    name = name == NULL && input->field != NULL ? input->field->name : name;
    dt_phrase phrase = {{0}};
    dt_text text = DT_TEXT_OVER(phrase.chars);
    dt_text_printf(&text, "input byte %u, bit %u", input->change.byte, input->change.bit);
    if (name != NULL) {
        dt_text_printf(&text, " (\"%s\")", name);
    }
    return phrase;
}

void dt_suspect_link(dt_stop *stop, const dt_suspect *suspect)
{
    const dt_recent_input *input = &suspect->input;
    const dt_phrase node = dt_node_text(input->node, stop->node->bus);
    char past[DT_PHRASE_SIZE];
    dt_text text = DT_TEXT_OVER(past);
    if (input->change.steady_for >= STEADY_TIME) {
        dt_text_printf(&text, ", after %s%s at %d",
                       input->change.earlier_changes == 0 ? "at least " : "",
                       dt_about(input->change.steady_for).chars, !input->change.set);
    }
    dt_stop_link(stop, input->at, input->node, "%s of %s went to %d%s", name_of(input).chars,
                 node.chars, input->change.set, past);
    dt_stop_observe(stop, input->at.frame, "%s: %s goes to %d%s%s", node.chars,
                    name_of(input).chars, input->change.set, past,
                    dt_stop_lead(stop, input->at).chars);
    dt_stop_cite(stop, (dt_citation){input->node, NULL,
                                     (uint16_t)(8 * input->change.byte + input->change.bit)});
    if (suspect->matches > 1) {
        dt_stop_point(stop, "the last %u changes of the run command have each followed that bit.",
                      suspect->matches);
    } else {
        dt_stop_point(stop, "the master probably reacted to that bit, as to an interlock.");
    }
}
