/* The four formats in which LECOM sends a value as text. */
#ifndef DT_LECOM_VALUE_H
#define DT_LECOM_VALUE_H

#include "core/tables/param.h"
#include "lecom/grammar.h"

/* The values are those of the field lecom.format. */
typedef enum {
    DT_LECOM_MALFORMED,
    DT_LECOM_DECIMAL,
    DT_LECOM_HEX,
    DT_LECOM_STRING,
    DT_LECOM_OCTETS,
} dt_lecom_format;

typedef struct {
    dt_lecom_format format;
    bool irregular; /* a clear number, but with more digits or other signs than the format allows */
    double number;
    size_t length;
    size_t octet_count;
    uint8_t text[DT_LECOM_VALUE_LIMIT];
    uint8_t octets[DT_LECOM_VALUE_LIMIT / 2]; /* also of a hexadecimal number */
} dt_lecom_value;

void dt_lecom_value_parse(dt_bytes captured, dt_lecom_value *value);
/* As a value of this parameter, which may be NULL. It may point into `value`. Written in place,
 * since copying what has just been built stalls the processor at each reply. */
void dt_lecom_value_for(const dt_lecom_value *value, const dt_param *param, dt_value *out);

static inline dt_bytes dt_lecom_value_text(const dt_lecom_value *value)
{
    return (dt_bytes){value->text, value->length};
}

#endif
