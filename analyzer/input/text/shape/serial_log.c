/* A serial log of any tool. A line holds bytes, or is a heading for those below it, or a remark:
 *   17:48:04.599 TX: 0x10, 0x0A, 0x02, 0x49, 0x55, 0x16  # status request
 *   > 2025/06/15 20:33:03.000683480  length=9 from=0 to=8
 *    04 31 31 02 36 37 31 03 33                       .11.671.3
 *   9/16/2019 17:48:04.700 [RX] - <ACK>
 */
#include "input/text/shape/serial_line.h"

#include "input/text/shape/words.h"

enum { TITLE_LINES = 10, LIVE_LINES = 16, EXCERPT_BYTES = 6, NOTE_SIZE = 512 };

/* Tools that are known by their lines, and need no guess. */
typedef enum { ANY_TOOL, HEX_TEXT, SOCAT, DOCKLIGHT } dialect;

typedef struct {
    dialect tool;
    dt_serial_reading reading;
    dt_log_clock clock;
    bool headings;         /* a time or a direction may have a line of its own */
    bool directions;       /* are to be trusted */
    bool true_nanoseconds; /* socat 1.7.4 pads microseconds to nine digits */
    bool told;
    dt_last_line last;
    uint64_t left_out;    /* the first line that looks like bytes, and is not taken for any */
    dt_serial_line block; /* the last heading, or line with a start of its own */
    bool begun;           /* its frame is counted */
    uint32_t given;       /* of its bytes */
    uint64_t kept_promises, broken_promises;
} serial_log;

static bool scan_socat_heading(const char *at, dt_serial_line *line)
{
    *line = (dt_serial_line){.is_socat_heading = true};
    line->direction = dt_scan_text(&at, ">")   ? DT_DIRECTION_A
                      : dt_scan_text(&at, "<") ? DT_DIRECTION_B
                                               : DT_DIRECTION_UNKNOWN;
    if (line->direction == DT_DIRECTION_UNKNOWN || !dt_scan_stamp(&at, &line->stamp) ||
        !line->stamp.dated || !dt_scan_text(&at, "length=")) {
        return false;
    }
    uint32_t length = 0;
    line->announced = dt_scan_digits(&at, 10, &length) > 0 && !g_ascii_isalpha(*at) ? length : 0;
    return true;
}

/* What follows "16.09.2019 17:48:04.599 [COM8] - "; NULL if the line does not start so. */
static const char *docklight_data(const char *at, dt_stamp *stamp, dt_bytes *tag)
{
    if (!dt_scan_stamp(&at, stamp) || stamp->kind != DT_STAMP_CLOCK || !dt_scan_text(&at, "[")) {
        return NULL;
    }
    *tag = (dt_bytes){(const uint8_t *)at, strcspn(at, "]")};
    at += tag->length;
    return dt_scan_text(&at, "]") && dt_scan_text(&at, "-") ? at + (*at == ' ') : NULL;
}

/* Hex has two digits a byte, and decimal three. */
static bool scan_docklight(dt_log *log, const char *at, dt_byte_form form)
{
    g_byte_array_set_size(log->bytes, 0);
    if (form == DT_FORM_DOCKLIGHT) {
        return dt_scan_characters(log, at, form, '\0') != NULL;
    }
    for (uint32_t value = 0; !dt_at_line_end(at); dt_log_add_byte(log, value)) {
        const bool hex = form == DT_FORM_HEX;
        if (dt_scan_number(&at, hex ? 16 : 10, &value) != (hex ? 2 : 3) || value > UINT8_MAX) {
            return false;
        }
    }
    return true;
}

static void parse(dt_log *log, const char *text, dt_serial_line *line)
{
    serial_log *file = log->state;
    if (file->tool == DOCKLIGHT) {
        dt_bytes tag = DT_NOWHERE;
        *line = (dt_serial_line){0};
        const char *data = docklight_data(text, &line->stamp, &tag);
        line->bare = data == NULL;
        line->stamp.kind = line->bare ? DT_STAMP_NONE : line->stamp.kind;
        line->direction = line->bare ? DT_DIRECTION_UNKNOWN : dt_log_side(log, tag);
        if (!dt_scan_text(&text, "Docklight") && (data != NULL || log->input->facts.frames > 0)) {
            line->kind = scan_docklight(log, data != NULL ? data : text, file->reading.form)
                             ? DT_LINE_BYTES
                             : DT_LINE_BROKEN;
        }
        return;
    }
    if (file->tool != SOCAT || !scan_socat_heading(text, line)) {
        dt_serial_line_parse(log, &file->reading, text, line);
    }
    dt_stamp *stamp = &line->stamp;
    if (file->tool == SOCAT && stamp->decimals == 9) {
        file->true_nanoseconds = file->true_nanoseconds || stamp->fraction >= DT_MILLISECOND;
        stamp->fraction *= file->true_nanoseconds ? 1 : 1000;
    }
}

static bool is_heading(const serial_log *file, const dt_serial_line *line)
{
    return line->kind == DT_LINE_REMARK &&
           (file->tool == SOCAT
                ? line->is_socat_heading
                : line->stamp.kind != DT_STAMP_NONE || line->direction != DT_DIRECTION_UNKNOWN);
}

static void find_dialect(dt_log *log, const dt_sample *sample)
{
    static const dt_byte_form forms[] = {DT_FORM_HEX, DT_FORM_DECIMAL, DT_FORM_DOCKLIGHT};
    serial_log *file = log->state;
    size_t votes[DT_COUNT(forms)] = {0};
    for (size_t i = 0; i < sample->count && file->tool != SOCAT; i++) {
        const char *text = sample->lines[i].text;
        dt_serial_line heading;
        dt_bytes tag = DT_NOWHERE;
        const char *data = docklight_data(text, &heading.stamp, &tag);
        file->tool = data != NULL                         ? DOCKLIGHT
                     : scan_socat_heading(text, &heading) ? SOCAT
                                                          : file->tool;
        size_t form = 0;
        while (data != NULL && form < 2 && !scan_docklight(log, data, forms[form])) {
            form++;
        }
        votes[form] += data != NULL && !dt_at_line_end(data);
    }
    size_t best = votes[1] > votes[0];
    best = votes[2] > votes[best] ? 2 : best;
    const dt_number_base given = log->input->options.base;
    best = given != DT_BASE_UNKNOWN ? given - DT_BASE_HEX : best;
    file->reading = (dt_serial_reading){.form = file->tool == DOCKLIGHT ? forms[best] : DT_FORM_HEX,
                                        .joiners = dt_all_joiners,
                                        .shapes = {{.active = true}},
                                        .count = 1};
}

typedef struct {
    size_t lines; /* with bytes */
    size_t others;
    size_t decorated;
    size_t indented;
    size_t uneven;
    size_t headings; /* that bytes follow */
    bool sides[DT_DIRECTION_B + 1];
    dt_time titled_unit;
    GArray *stamps;
} census;

static void take_census(dt_log *log, const dt_sample *sample, census *counts)
{
    serial_log *file = log->state;
    dt_serial_line heading = {0};
    dt_serial_line line;
    bool waiting = false;
    for (size_t i = 0; i < sample->count; i++) {
        const char *text = sample->lines[i].text;
        parse(log, text, &line);

        if (line.kind == DT_LINE_REMARK && line.shape.strong && file->left_out == 0) {
            file->left_out = i + 1;
        }
        if (line.kind == DT_LINE_BYTES) {
            const bool headed = waiting && line.stamp.kind == DT_STAMP_NONE;
            const dt_stamp *stamp = headed ? &heading.stamp : &line.stamp;
            dt_log_clock_survey(&file->clock, stamp);
            g_array_append_vals(counts->stamps, stamp, stamp->kind != DT_STAMP_NONE);
            counts->sides[line.direction] = true;
            counts->sides[headed ? heading.direction : line.direction] = true;
            counts->lines++;
            counts->uneven += line.uneven;
            counts->indented += dt_is_space(*text);
            counts->decorated += line.decorated;
            counts->headings += headed;
            waiting = false;
        } else if (is_heading(file, &line)) {
            line.stamp = line.stamp.kind == DT_STAMP_NONE && waiting ? heading.stamp : line.stamp;
            heading = line;
            waiting = true;
        } else if (!dt_at_line_end(text) && !dt_is_comment(text, '\0')) {
            counts->others += counts->lines > 0 || i >= TITLE_LINES || !dt_has_word(text);
            if (counts->lines == 0 && counts->titled_unit == 0 &&
                (strstr(text, "ime") != NULL || strstr(text, "IME") != NULL ||
                 strstr(text, "eit") != NULL)) {
                counts->titled_unit = dt_unit_in_title(text);
            }
        }
    }
}

/* Numbers that do not rise are durations, as in Portmon, and bare whole ones may count anything. */
static bool find_times(dt_log *log, const census *counts)
{
    serial_log *file = log->state;
    const dt_stamp *stamps = (const dt_stamp *)(const void *)counts->stamps->data;
    const size_t count = counts->stamps->len;
    file->clock.delta = log->input->options.times == DT_TIMES_RELATIVE && file->tool == ANY_TOOL;
    if (count == 0 || file->tool != ANY_TOOL || stamps[0].dated || file->clock.delta) {
        return count > 0 || file->tool > HEX_TEXT;
    }
    const dt_stamp_trend trend = dt_stamp_trend_of(stamps, count);
    const dt_time unit = counts->titled_unit != 0 ? counts->titled_unit : dt_epoch_unit(&stamps[0]);
    file->clock.unit = unit != 0 ? unit : trend.short_step >= 1 ? DT_MILLISECOND : DT_SECOND;
    return (dt_stamp_is_evident(&stamps[count - 1]) || unit != 0) &&
           (dt_stamps_rise(&trend) ||
            (trend.falls == 0 && (stamps[0].kind == DT_STAMP_CLOCK || count < 3)));
}

static dt_verdict study(dt_log *log, const dt_sample *sample)
{
    static const char *const names[] = {"serial log", "hex text", "socat dump", "Docklight log"};
    serial_log *file = log->state;
    find_dialect(log, sample);
    const bool sure = file->tool != ANY_TOOL || dt_choose_reading(log, sample, &file->reading);
    g_autoptr(GArray) stamps = g_array_new(FALSE, FALSE, sizeof(dt_stamp));
    census counts = {.stamps = stamps};
    take_census(log, sample, &counts);
    file->headings = file->tool == SOCAT || counts.headings > 1 ||
                     (counts.headings == 1 && sample->live && counts.lines == 1);
    if (file->tool == ANY_TOOL && !file->headings && counts.decorated * 8 <= counts.lines &&
        counts.titled_unit % DT_SECOND == 0 && file->left_out <= TITLE_LINES &&
        file->reading.form == DT_FORM_HEX) {
        file->tool = HEX_TEXT;
    }
    if (!file->headings && counts.headings == 1 && stamps->len == 1) {
        g_array_set_size(stamps, 0); /* that of a title */
    }
    /* The same arrow on every line is a monitor's decoration. */
    file->directions = file->tool != ANY_TOOL || sample->live ||
                       (counts.sides[DT_DIRECTION_A] && counts.sides[DT_DIRECTION_B]);
    file->clock.tacit = file->tool == HEX_TEXT;
    log->input->facts.format = names[file->tool];
    log->input->facts.timed = find_times(log, &counts);
    log->rows = counts.lines;
    log->marked = file->headings || stamps->len > 1 || counts.sides[DT_DIRECTION_A] ||
                  (counts.indented > 0 && counts.indented < counts.lines);
    if (file->tool == SOCAT && counts.lines == 0 && counts.others > 0) {
        log->refusal = "it is the output of socat -v, which writes control characters as dots: "
                       "record with socat -x";
    }
    if (!sure && sample->live && counts.uneven > 0 && counts.lines < LIVE_LINES) {
        return DT_VERDICT_NO; /* it may be the start of a CAN table */
    }
    /* A stray line of any text can pass for hex bytes. */
    return sure                                                ? DT_VERDICT_YES
           : counts.lines == 0 || counts.lines < counts.others ? DT_VERDICT_NO
           : file->tool == HEX_TEXT                            ? DT_VERDICT_LIKELY
           : sample->live                                      ? DT_VERDICT_NO
                                                               : DT_VERDICT_UNSURE;
}

static void tell_assumption(dt_log *log)
{
    static const char *const forms[] = {"hex", "hex without leading zeros", "decimal"};
    const serial_log *file = log->state;
    const dt_bytes bytes = dt_log_bytes(log);
    char note[NOTE_SIZE];
    dt_text text = DT_TEXT_OVER(note);
    dt_text_printf(&text,
                   "The log is read by its shape, with the bytes in %s: line %" PRIu64 " gives ",
                   file->reading.form < DT_FORM_NAMED ? forms[file->reading.form] : "characters",
                   log->line.number);
    dt_text_add_bytes(&text, dt_slice(bytes, 0, EXCERPT_BYTES));
    dt_text_add(&text, bytes.length > EXCERPT_BYTES ? " and more." : ".");
    if (!log->input->facts.timed) {
        dt_text_add(&text, " No time that rises was found, so it is read without times.");
    } else if (file->block.stamp.unit == 0) {
        dt_text_printf(&text, " The unit of its times is taken to be %s.",
                       dt_time_unit_name(file->clock.unit != 0 ? file->clock.unit : DT_SECOND));
    }
    if (file->left_out > 0) {
        dt_text_printf(&text, " Lines like line %" PRIu64 " are taken for remarks.",
                       file->left_out);
    }
    dt_input_problem(log->input, DT_RULE_ASSUMPTION,
                     "%s If that is wrong, state the layout with --columns.", note);
}

/* A count that is announced is believed once it has mostly been true: it may be a buffer's size. */
static void end_block(dt_log *log)
{
    serial_log *file = log->state;
    const uint32_t announced = file->block.announced;
    const bool short_of = file->given < announced && (file->given > 0 || file->tool == SOCAT);
    if (file->block.clipped ||
        (short_of && (file->tool == SOCAT || file->kept_promises > file->broken_promises))) {
        log->lost = true;
        if (file->tool != SOCAT && log->input->damaged_parts++ == 0) {
            dt_input_problem(log->input, DT_RULE_CORRUPT,
                             "The log shows only the start of frame %u, and perhaps of later ones: "
                             "let the tool that wrote it show more bytes.",
                             log->input->facts.frames);
        }
    } else if (announced > 0 && file->given > 0) {
        *(file->given == announced ? &file->kept_promises : &file->broken_promises) += 1;
    }
    file->block.announced = 0;
    file->block.clipped = false;
    file->given = 0;
}

static void begin_block(dt_log *log, dt_serial_line line)
{
    serial_log *file = log->state;
    end_block(log);
    /* A heading may have several lines, and the line with the bytes may add to it. */
    if (!file->begun && file->headings) {
        line.stamp = line.stamp.kind == DT_STAMP_NONE ? file->block.stamp : line.stamp;
        line.direction = line.direction == DT_DIRECTION_UNKNOWN &&
                                 line.stamp.kind == file->block.stamp.kind &&
                                 line.stamp.whole == file->block.stamp.whole &&
                                 line.stamp.fraction == file->block.stamp.fraction
                             ? file->block.direction
                             : line.direction;
    }
    file->block = line;
    file->begun = false;
}

/* What is left of bytes is no remark. */
static bool is_remark(const dt_log *log, const char *text, const dt_serial_line *line)
{
    const serial_log *file = log->state;
    if (file->tool == SOCAT) {
        const char *at = text;
        return dt_scan_keyword(&at, "--") || strstr(text, " socat[") != NULL;
    }
    const bool marked =
        line->stamp.kind != DT_STAMP_NONE || line->direction != DT_DIRECTION_UNKNOWN;
    return !dt_is_garbled(text) || log->input->facts.frames == 0
               ? dt_has_word(text) || strpbrk(text, "0123456789") == NULL ||
                     (marked && line->shape.lines == 0 && log->line.ending != '\0') ||
                     (file->tool == ANY_TOOL && line->shape.worded)
               : file->tool == ANY_TOOL && marked && !line->shape.strong;
}

static bool read_line(dt_log *log, const char *text)
{
    serial_log *file = log->state;
    dt_serial_line line;
    parse(log, text, &line);
    if (file->headings && is_heading(file, &line)) {
        begin_block(log, line);
        return true;
    }
    if (line.kind != DT_LINE_BYTES) {
        return line.kind == DT_LINE_REMARK && is_remark(log, text, &line);
    }
    if (file->tool == ANY_TOOL && dt_is_repeat(&file->last, &line, dt_log_bytes(log))) {
        return true;
    }
    if (file->tool == SOCAT && file->given + log->bytes->len > file->block.announced) {
        return false;
    }
    if (!line.bare || (file->tool == HEX_TEXT && !dt_is_space(*text))) {
        begin_block(log, line);
    }
    /* Without headings or a tool that wraps its lines, each line is a frame. */
    if (!file->begun || (!file->headings && file->tool != DOCKLIGHT)) {
        if (!dt_log_clock_frame(log, &file->clock, &file->block.stamp)) {
            return false;
        }
        if (file->tool == ANY_TOOL && !file->told) {
            file->told = true;
            tell_assumption(log);
        }
        file->block.stamp.kind = DT_STAMP_NONE;
    }
    file->begun = true;
    file->given += log->bytes->len;
    dt_log_emit_serial(log, dt_log_bytes(log),
                       file->directions ? file->block.direction : DT_DIRECTION_UNKNOWN, 0);
    return true;
}

static void finish(dt_log *log)
{
    const serial_log *file = log->state;
    if (file->tool == SOCAT && file->given < file->block.announced && !log->input->cut_reported) {
        dt_input_problem(log->input, DT_RULE_TRUNCATED,
                         "The capture ends in the middle of a block, after frame %u.",
                         log->input->facts.frames);
    }
}

const dt_log_format dt_serial_format = {.name = "serial log",
                                        .state_size = sizeof(serial_log),
                                        .study = study,
                                        .read = read_line,
                                        .finish = finish};
