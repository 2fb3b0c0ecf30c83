/* One line of a serial log: what stands before its bytes, and the bytes. */
#ifndef DT_INPUT_TEXT_SERIAL_LINE_H
#define DT_INPUT_TEXT_SERIAL_LINE_H

#include "input/text/shape/stamp.h"

enum { DT_SHAPE_LIMIT = 24 };

typedef enum {
    DT_FORM_HEX,       /* 04 31, 0x04 0x31, 0431 */
    DT_FORM_SHORT_HEX, /* 4 31 */
    DT_FORM_DECIMAL,   /* 4 49 */
    DT_FORM_NAMED,     /* <EOT>1, [04]1 */
    DT_FORM_ESCAPED,   /* "\x041", "\0041" */
    DT_FORM_CARET,     /* ^D1 */
    DT_FORM_DOCKLIGHT, /* <EOT>1, and nothing else is special */
} dt_byte_form;

/* Lines whose bytes follow the same words. */
typedef struct {
    uint32_t key;
    bool worded;   /* more than a time and a direction stands before the bytes */
    bool directed; /* a direction does */
    bool strong;   /* some line has too many bytes for them to be anything else */
    bool active;   /* these lines hold bytes of the bus */
    uint8_t lead;  /* numbers before the bytes, such as an offset or a count */
    uint32_t lines, tails;
} dt_line_shape;

typedef struct {
    dt_byte_form form;
    const char *joiners; /* what may stand between two bytes */
    dt_line_shape shapes[DT_SHAPE_LIMIT];
    size_t count;
} dt_serial_reading;

/* All that has ever parted hex bytes. */
extern const char dt_all_joiners[];

typedef enum {
    DT_LINE_REMARK,
    DT_LINE_BYTES,
    DT_LINE_BROKEN, /* has held bytes, but they cannot be read */
} dt_line_kind;

typedef struct {
    dt_line_kind kind;
    dt_stamp stamp;
    dt_direction direction;
    uint32_t announced; /* bytes; 0 if the line does not say */
    bool bare;          /* nothing stands before the bytes */
    bool decorated;     /* more than a time and a tag such as TX stands around them */
    bool uneven;        /* the numbers differ in width */
    bool clipped;       /* the tool says that it left bytes out */
    bool is_socat_heading;
    /* Of the bytes or, in a remark, of what looks most like them: `lines` is 0 if nothing does. */
    dt_line_shape shape;
} dt_serial_line;

/* The bytes replace log->bytes. */
void dt_serial_line_parse(dt_log *log, const dt_serial_reading *reading, const char *text,
                          dt_serial_line *line);
dt_line_shape *dt_shape_of(const dt_serial_reading *reading, uint32_t key);
/* Would such lines be taken for bytes, with nothing else known? */
bool dt_shape_is_likely(const dt_serial_reading *reading, const dt_line_shape *shape);

typedef struct {
    uint32_t key;
    uint64_t hash;
    bool worded;
    dt_direction direction;
} dt_last_line;

/* Are these the last line's bytes in other words, as a monitor shows a request and its result? */
bool dt_is_repeat(dt_last_line *last, const dt_serial_line *line, dt_bytes bytes);

/* The first escape of this form that stands for a control character; NULL if there is none. */
const char *dt_first_escape(const char *text, dt_byte_form form);
/* Adds to log->bytes up to the quote, or the end for '\0'. Gives the place; NULL on failure. */
const char *dt_scan_characters(dt_log *log, const char *at, dt_byte_form form, char quote);

/* The reading that the buses' checks bear out best. False if none gives a telegram. */
bool dt_choose_reading(dt_log *log, const dt_sample *sample, dt_serial_reading *best);

#endif
