#include "lecom/value.h"

#include <glib.h>

enum {
    WHOLE_DIGITS = 6,
    DECIMAL_DIGITS = 4,
    EXACT_DIGITS = 15, /* that a double holds */
    HEX_DIGITS = 8,
};

static size_t take_digits(dt_bytes text, size_t *position, double *number)
{
    const size_t start = *position;
    for (; g_ascii_isdigit(dt_u8(text, *position)); ++*position) {
        *number = *number * 10 + (dt_u8(text, *position) - '0');
    }
    return *position - start;
}

static bool parse_decimal(dt_bytes text, dt_lecom_value *value)
{
    const uint8_t sign = dt_u8(text, 0);
    size_t position = sign == '-' || sign == '+';
    double digits = 0;
    const size_t whole = take_digits(text, &position, &digits);
    const bool point = dt_u8(text, position) == '.';
    position += point;
    const size_t decimals = take_digits(text, &position, &digits);
    if (position != text.length || whole + decimals == 0 || whole + decimals > EXACT_DIGITS) {
        return false;
    }
    double divisor = 1;
    for (size_t i = 0; i < decimals; i++) {
        divisor *= 10;
    }
    value->number = (sign == '-' && digits > 0 ? -digits : digits) / divisor;
    value->irregular = sign == '+' || whole == 0 || whole > WHOLE_DIGITS ||
                       decimals > DECIMAL_DIGITS || (point && decimals == 0);
    return true;
}

/* With an odd count of digits, the first octet has only one. The number is of the last eight. */
static inline bool parse_octets(dt_bytes digits, dt_lecom_value *value)
{
    uint32_t number = 0;
    size_t count = 0;
    for (size_t i = 0; i < digits.length; i++) {
        const int digit = dt_lecom_hex_digit(digits.data[i]);
        if (digit < 0) {
            return false;
        }
        number = number << 4 | (uint32_t)digit;
        if ((digits.length - i) % 2 == 1) {
            value->octets[count++] = (uint8_t)number;
        }
    }
    value->octet_count = count;
    value->number = number;
    return digits.length > 0;
}

static dt_lecom_format parse(dt_bytes text, dt_lecom_value *value)
{
    const dt_bytes rest = dt_from(text, 1);
    switch (dt_u8(text, 0)) {
    case 'H':
        return rest.length <= HEX_DIGITS && parse_octets(rest, value) ? DT_LECOM_HEX
                                                                      : DT_LECOM_MALFORMED;
    case 'S':
        return DT_LECOM_STRING;
    case 'O':
        return rest.length % 2 == 0 && parse_octets(rest, value) ? DT_LECOM_OCTETS
                                                                 : DT_LECOM_MALFORMED;
    default:
        return parse_decimal(text, value) ? DT_LECOM_DECIMAL : DT_LECOM_MALFORMED;
    }
}

void dt_lecom_value_parse(dt_bytes captured, dt_lecom_value *value)
{
    const dt_bytes text = dt_lecom_strip(captured, value->text, sizeof value->text);
    value->length = text.length;
    value->irregular = false;
    value->number = 0;
    value->octet_count = 0;
    value->format = parse(text, value);
}

/* Only the decimal format says where the point stands, and a scale or unit hangs on that. */
static bool needs_point(const dt_field *field)
{
    return field != NULL && dt_field_shown_kind(field) == DT_VALUE_REAL &&
           (field->unit != NULL || field->scale.times != field->scale.per);
}

void dt_lecom_value_for(const dt_lecom_value *value, const dt_param *param, dt_value *out)
{
    const dt_field *field = param != NULL ? &param->field : NULL;
    if (value->format == DT_LECOM_DECIMAL) {
        *out = dt_value_of_number(field, value->number);
    } else if (value->format == DT_LECOM_HEX && !needs_point(field)) {
        *out = dt_value_integer((int64_t)value->number);
    } else if (value->format == DT_LECOM_HEX || value->format == DT_LECOM_OCTETS) {
        *out = dt_value_bytes((dt_bytes){value->octets, value->octet_count});
    } else if (value->length > 0) {
        *out = dt_value_text(dt_from(dt_lecom_value_text(value), value->format == DT_LECOM_STRING));
    } else {
        *out = (dt_value){0};
    }
}
