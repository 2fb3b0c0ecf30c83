/* A line is walked from its start. Each row of numbers in it is known by the two things that
 * stand before it, and holds the line's bytes if the reading says so of that shape. */
#include "input/text/shape/serial_line.h"

#include "input/text/shape/words.h"

enum {
    STRONG_BYTES = 3,
    STRONG_DIGITS = 10,
    WIDE_GAP = 4,
    TEXT_ROW_LIMIT = 256,
    RUN_LIMIT = 64,
    RARE = 8,
    PLAIN_LIMIT = 256,
    PLAIN_WIDTH = 3
};
enum { A_TIME = 1, A_DIRECTION, A_NUMBER };

const char dt_all_joiners[] = " \t,;:-\"";

typedef struct {
    dt_log *log;
    const dt_serial_reading *reading;
    dt_serial_line *line;
    const char *start;
    const char *at;
    uint32_t last, before_last; /* A_TIME and so on, or the hash of a word */
    uint32_t walls;             /* delimiters so far */
    bool worded;
    bool direction_said; /* by a word, which counts for more than an arrow */
    bool expects_length;
    bool past_bytes;
} walk;

typedef struct {
    const char *end;
    size_t numbers, digits;
    bool strong, bad, uneven, text_column, tail;
} run;

static void push(walk *state, uint32_t token)
{
    if (token != A_DIRECTION || state->last != A_DIRECTION) {
        state->before_last = state->last;
        state->last = token;
    }
}

static dt_line_shape shape_here(const walk *state)
{
    const bool directed = state->line->direction != DT_DIRECTION_UNKNOWN;
    const uint32_t words = state->worded ? state->before_last * 31 + state->last : 0;
    return (dt_line_shape){.key = ((words * 31 + state->walls) * 2 + directed) * 2 + state->worded,
                           .worded = state->worded,
                           .directed = directed,
                           .lines = 1};
}

/* The end of a time that starts here; NULL if there is none, or it may as well be bytes. */
static const char *stamp_end(const walk *state, const char *at, dt_stamp *stamp)
{
    const char *end = at;
    const bool bracket = at > state->start && (at[-1] == '[' || at[-1] == '(');
    if (!dt_scan_stamp(&end, stamp) || stamp->hex) {
        return NULL;
    }
    if (stamp->kind == DT_STAMP_CLOCK) {
        const bool plain = stamp->decimals == 0 && !stamp->dated && !bracket;
        return plain && state->reading->joiners == dt_all_joiners &&
                       (!dt_is_space(*end) || dt_at_line_end(end)) && !state->worded
                   ? NULL
                   : end;
    }
    const char *comma = memchr(at, ',', (size_t)(end - at));
    const size_t decimals = state->reading->form == DT_FORM_DECIMAL ? 4 : 3;
    /* A decimal comma shows in that the number fills a cell. */
    const bool cell =
        *end == ';' || *end == '\t' || (*end == '"' && end[1] != '\0') || state->past_bytes;
    if (comma != NULL && !bracket && !cell &&
        (stamp->decimals < decimals || (*end == ',' && stamp->decimals < 4))) {
        return NULL;
    }
    const bool opens_line = bracket && at - 1 == state->start && (*end == ']' || *end == ')') &&
                            strchr(state->reading->joiners, '[') == NULL;
    return dt_stamp_is_evident(stamp) || opens_line ? end : NULL;
}

static bool take_stamp(walk *state)
{
    dt_stamp stamp;
    const bool minus = *state->at == '-' && state->at == state->start;
    const char *end =
        g_ascii_isdigit(state->at[minus]) ? stamp_end(state, state->at, &stamp) : NULL;
    if (end != NULL) {
        /* A time of day is surer than a number, which may be a duration. */
        state->line->stamp = stamp.kind > state->line->stamp.kind ? stamp : state->line->stamp;
        state->line->decorated = state->line->decorated || state->last != 0;
        state->at = end;
        push(state, A_TIME);
    }
    return end != NULL;
}

static void take_direction(walk *state, dt_direction direction, bool said)
{
    if (state->line->direction == DT_DIRECTION_UNKNOWN || (said && !state->direction_said)) {
        state->line->direction = direction;
    }
    state->direction_said = state->direction_said || said;
    push(state, A_DIRECTION);
}

static bool is_in_word(char character)
{
    return g_ascii_isalnum(character) || character == '_';
}

static const char *word_end(const char *at)
{
    const char *end = at;
    if (!is_in_word(*at)) {
        while ((uint8_t)*end >= 0x80) {
            end++;
        }
        return end;
    }
    const bool tag = (dt_scan_text(&end, "tx") || dt_scan_text(&end, "rx")) &&
                     (dt_numeral_at(end).digits % 2 == 0 || dt_numeral_at(end).marked) &&
                     dt_numeral_at(end).digits > 0;
    while (!tag && (is_in_word(*end) || (*end == '.' && is_in_word(end[1])))) {
        end++;
    }
    return end;
}

static void take_word(walk *state)
{
    const char *const end = word_end(state->at);
    uint32_t marks = 0;
    uint32_t hash = A_NUMBER;
    bool numbered = false;
    state->expects_length = false;
    for (const char *at = state->at; at < end;) {
        dt_bytes word = {(const uint8_t *)at, 0};
        for (; at < end && dt_is_letter(*at); at++, word.length++) {
            hash = hash * 33 + (uint8_t)dt_lower(*at);
        }
        marks |= word.length > 1 || end - state->at == 1 ? dt_marks_of_word(word) : 0;
        state->expects_length = word.length > 2 && dt_role_of_word(word) == DT_COLUMN_LENGTH;
        numbered = numbered || (at < end && g_ascii_isdigit(*at));
        at += at < end;
    }
    const dt_direction direction = g_str_has_prefix(state->at, "→")   ? DT_DIRECTION_A
                                   : g_str_has_prefix(state->at, "←") ? DT_DIRECTION_B
                                                                      : dt_marked_direction(marks);
    if (direction != DT_DIRECTION_UNKNOWN) {
        take_direction(state, direction, true);
        state->line->decorated = state->line->decorated || end - state->at != 2;
    } else {
        push(state, numbered ? A_NUMBER : hash);
        state->worded = true;
    }
    state->at = end;
}

static void take_punctuation(walk *state)
{
    const char *at = state->at++;
    const bool brackets = strchr(state->reading->joiners, '<') != NULL;
    if ((*at == '<' || *at == '>') && !(brackets && *at == '>' && state->last == A_NUMBER)) {
        take_direction(state, *at == '>' ? DT_DIRECTION_A : DT_DIRECTION_B, false);
    }
    state->walls += strchr("\t;|,", *at) != NULL && strchr(state->reading->joiners, *at) == NULL;
}

static bool is_numeral(const dt_numeral *numeral)
{
    const char *end = numeral->end;
    return numeral->digits > 0 && !is_in_word(*end) && (*end != '.' || !is_in_word(end[1]));
}

static bool add_numeral(const walk *state, const dt_numeral *numeral)
{
    const dt_byte_form form = state->reading->form;
    GByteArray *bytes = state->log->bytes;
    const guint before = bytes->len;
    if ((form == DT_FORM_HEX && numeral->digits == 1 && !numeral->marked) ||
        (form == DT_FORM_SHORT_HEX && numeral->digits > 2)) {
        return false;
    }
    g_byte_array_set_size(bytes, before + (guint)numeral->digits);
    const size_t added = dt_numeral_bytes(numeral, form == DT_FORM_DECIMAL ? 10 : 16,
                                          bytes->data + before, numeral->digits);
    g_byte_array_set_size(bytes, before + (guint)added);
    return added > 0;
}

static bool is_text_column(const walk *state, const char *gap)
{
    const dt_bytes bytes = dt_log_bytes(state->log);
    const char *text = dt_after_spaces(gap);
    return bytes.length > 0 && bytes.length <= TEXT_ROW_LIMIT && *text != '\0' &&
           (text - gap > 1 || *gap == '\t') && dt_shows_bytes(text, bytes);
}

/* Most bytes are two hex digits with one space before the next number, and raise no question. */
static size_t add_plain_bytes(const walk *state, const char *at)
{
    uint8_t bytes[PLAIN_LIMIT];
    size_t count = 0;
    for (; count < PLAIN_LIMIT && dt_digit_value(at[0]) < 16 && dt_digit_value(at[1]) < 16 &&
           at[2] == ' ' && dt_digit_value(at[3]) < 16;
         at += PLAIN_WIDTH) {
        bytes[count++] = (uint8_t)(dt_digit_value(at[0]) << 4 | dt_digit_value(at[1]));
    }
    g_byte_array_append(state->log->bytes, bytes, (guint)count);
    return count;
}

/* Reads the row of numbers that starts here into log->bytes. */
static run scan_run(const walk *state, size_t lead)
{
    const char *const joiners = state->reading->joiners;
    run found = {.end = state->at};
    size_t width = 0;
    size_t sound = 0;
    dt_stamp stamp;
    g_byte_array_set_size(state->log->bytes, 0);
    const char *at = state->at;
    if (lead == 0 && state->reading->form != DT_FORM_DECIMAL && strchr(joiners, ' ') != NULL) {
        sound = found.numbers = add_plain_bytes(state, at);
    }
    if (sound > 0) {
        width = 2;
        at += PLAIN_WIDTH * sound;
        found = (run){at - 1, sound, width * sound, .strong = sound >= STRONG_BYTES};
    }
    for (;;) {
        const dt_numeral numeral = dt_numeral_at(at);
        if (!is_numeral(&numeral) ||
            (found.numbers > 0 && dt_is_space(at[-1]) && strchr(".:,/-", *numeral.end) != NULL &&
             g_ascii_isdigit(numeral.end[*numeral.end != '\0']) &&
             stamp_end(state, at, &stamp) != NULL &&
             (joiners != dt_all_joiners || stamp.decimals > 0))) {
            break;
        }
        if (found.numbers++ >= lead) {
            const bool added = add_numeral(state, &numeral);
            found.bad = found.bad || !added;
            found.uneven = found.uneven || (width != 0 && numeral.digits != width);
            width = numeral.digits;
            sound = added ? sound + 1 : 0;
            found.strong = found.strong || sound >= STRONG_BYTES ||
                           (added && numeral.digits >= STRONG_DIGITS && !numeral.marked);
        }
        found.digits += MIN(numeral.digits, found.strong ? SIZE_MAX : 2);
        at = found.end = numeral.end;
        found.text_column = is_text_column(state, at);
        if (found.text_column ||
            (joiners != dt_all_joiners && found.numbers > lead && strspn(at, " ") >= WIDE_GAP)) {
            break;
        }
        at += strspn(at, joiners);
    }
    const char *rest = found.end + strspn(found.end, joiners);
    rest += strspn(rest, " \t,;\")]}>");
    found.tail = !found.text_column && *rest != '\0' && *rest != '#' &&
                 !g_str_has_prefix(rest, "//") && strcmp(rest, "□") != 0 &&
                 !(*rest == '(' && g_str_has_suffix(rest, ")"));
    found.bad = found.bad || state->log->bytes->len == 0;
    return found;
}

/* True if the line is settled. */
static bool take_bytes(walk *state, const dt_line_shape *known, const run *found)
{
    dt_serial_line *line = state->line;
    const bool bare = state->last == 0;
    const bool usual_tail = known->tails > 1 ? known->tails * RARE >= known->lines
                                             : known->tails == known->lines && known->tails > 0;
    /* A number that opens a line of words counts the lines, unless words follow all bytes. */
    const bool always_tail = known->strong && known->tails * 10 >= known->lines * 9;
    if (!found->strong && dt_has_word(found->end) && found->tail &&
        ((bare && !always_tail) || !usual_tail)) {
        return false;
    }
    line->kind = found->bad || (found->tail && !usual_tail) ? DT_LINE_BROKEN : DT_LINE_BYTES;
    line->bare = bare;
    line->uneven = found->uneven && state->reading->form == DT_FORM_HEX;
    line->decorated =
        line->decorated || state->worded || found->tail || found->text_column || known->lead > 0;
    return true;
}

/* Time and direction may also follow the bytes. */
static void take_late_marks(walk *state, const char *end)
{
    state->past_bytes = true;
    for (state->at = end; *state->at != '\0';) {
        const bool starts = strchr(" \t,;[(", state->at[-1]) != NULL;
        if (starts && is_in_word(*state->at) && is_in_word(state->at[1]) &&
            !g_ascii_isdigit(*state->at)) {
            take_word(state);
        } else if (!starts || !take_stamp(state)) {
            state->at++;
        } else {
            state->line->bare = false;
        }
    }
}

static void note_length(walk *state, const run *found)
{
    const char *at = state->at;
    uint32_t number = 0;
    if (state->line->announced == 0 && dt_scan_digits(&at, 10, &number) > 0 && !is_in_word(*at) &&
        (state->expects_length || dt_scan_text(&at, "byte") ||
         (state->last == A_DIRECTION && state->worded && found->numbers == 1))) {
        state->line->announced = number;
    }
    state->expects_length = false;
}

static void parse_numbers(walk *state)
{
    dt_serial_line *line = state->line;
    size_t most_digits = 0;
    size_t runs = 0;
    walk longest = *state;
    while (*state->at != '\0' && runs < RUN_LIMIT) {
        const dt_numeral numeral = dt_numeral_at(state->at);
        if (take_stamp(state)) {
            continue;
        }
        if (!is_numeral(&numeral)) {
            (is_in_word(*state->at) || dt_is_letter(*state->at) ? take_word
                                                                : take_punctuation)(state);
            continue;
        }
        dt_line_shape shape = shape_here(state);
        const dt_line_shape *known = dt_shape_of(state->reading, shape.key);
        const run found = scan_run(state, known != NULL ? known->lead : 0);
        shape.strong = found.strong;
        shape.tails = found.tail;
        note_length(state, &found);
        if (known != NULL && known->active && take_bytes(state, known, &found)) {
            line->shape = shape;
            if (line->stamp.kind == DT_STAMP_NONE && found.tail) {
                take_late_marks(state, found.end);
            }
            return;
        }
        if (found.digits >= most_digits) {
            most_digits = found.digits;
            line->shape = shape;
            longest = *state;
        }
        runs++;
        state->at = found.text_column ? found.end + strlen(found.end) : found.end;
        state->worded = true;
        push(state, A_NUMBER);
    }
    /* A shape that the first lines did not have. */
    if (line->shape.lines > 0 && dt_shape_of(state->reading, line->shape.key) == NULL &&
        dt_shape_is_likely(state->reading, &line->shape)) {
        const run found = scan_run(&longest, 0);
        (void)take_bytes(&longest, &(dt_line_shape){0}, &found);
    }
}

/* Stops where the characters start: after a time and a direction, and after any other words that
 * a space parts from the first escape. */
static void pass_prefix(walk *state, const char *escape)
{
    const char *limit = escape != NULL ? escape : state->at + strlen(state->at);
    const char *last_space = limit;
    while (last_space > state->at && !dt_is_space(last_space[-1])) {
        last_space--;
    }
    const char *data = last_space;
    while (state->at < limit) {
        walk next = *state;
        if (!take_stamp(&next)) {
            (is_in_word(*next.at) || dt_is_letter(*next.at) ? take_word : take_punctuation)(&next);
        }
        const bool mark = next.at - state->at > 1 && next.at <= limit &&
                          (next.last == A_TIME || next.last == A_DIRECTION);
        if (state->at >= last_space && !mark && *state->at != '[') {
            break;
        }
        *state = next;
        data = mark ? MAX(data, next.at + strspn(next.at, "]):")) : data;
    }
    state->at = MIN(data, limit);
}

static void parse_characters(walk *state)
{
    dt_serial_line *line = state->line;
    const dt_byte_form form = state->reading->form;
    const char *escape = dt_first_escape(state->at, form);
    const char *quote = form == DT_FORM_ESCAPED ? strpbrk(state->at, "\"'") : NULL;
    quote = escape != NULL && quote != NULL && quote > escape ? NULL : quote;
    uint32_t descriptor = 0;
    if (quote == NULL) {
        pass_prefix(state, escape);
    }
    while (quote != NULL && state->at <= quote) {
        /* strace has the number of the file here. */
        const char *number = state->at + 1;
        if (*state->at == '(') {
            (void)dt_scan_digits(&number, 10, &descriptor);
        }
        if (!take_stamp(state)) {
            (is_in_word(*state->at) || dt_is_letter(*state->at) ? take_word
                                                                : take_punctuation)(state);
        }
    }
    line->shape = shape_here(state);
    line->shape.key += descriptor << 16;
    line->shape.strong = escape != NULL;
    line->shape.worded = line->shape.worded || escape == NULL;
    line->bare = state->last == 0;
    line->decorated = true;
    const dt_line_shape *known = dt_shape_of(state->reading, line->shape.key);
    if (*state->at != '\0' && (known != NULL ? known->active : escape != NULL) &&
        (escape != NULL || !line->bare || !dt_has_word(state->at))) {
        const char *end =
            dt_scan_characters(state->log, state->at, form, *(quote != NULL ? quote : ""));
        line->clipped = end != NULL && quote != NULL && g_str_has_prefix(end + 1, "...");
        line->kind = end == NULL                  ? DT_LINE_BROKEN
                     : state->log->bytes->len > 0 ? DT_LINE_BYTES
                                                  : DT_LINE_REMARK;
    }
}

void dt_serial_line_parse(dt_log *log, const dt_serial_reading *reading, const char *text,
                          dt_serial_line *line)
{
    *line = (dt_serial_line){0};
    text = dt_after_spaces(text);
    walk state = {.log = log, .reading = reading, .line = line, .start = text, .at = text};
    g_byte_array_set_size(log->bytes, 0);
    /* A port monitor shows the port's settings as bytes too. */
    if (!dt_is_comment(text, '\0') && strstr(text, "IOCTL_") == NULL) {
        (reading->form < DT_FORM_NAMED ? parse_numbers : parse_characters)(&state);
    }
}
