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

/* With an odd count of digits, the first octet has only one. */
static bool parse_octets(dt_bytes digits, dt_lecom_value *value)
{
    unsigned octet = 0;
    for (size_t i = 0; i < digits.length; i++) {
        const int digit = dt_lecom_hex_digit(dt_u8(digits, i));
        if (digit < 0) {
            return false;
        }
        octet = octet << 4 | (unsigned)digit;
        if ((digits.length - i) % 2 == 1) {
            value->octets[value->octet_count++] = (uint8_t)octet;
        }
    }
    return digits.length > 0;
}

static bool parse_hex(dt_bytes digits, dt_lecom_value *value)
{
    if (digits.length > HEX_DIGITS || !parse_octets(digits, value)) {
        return false;
    }
    for (size_t i = 0; i < value->octet_count; i++) {
        value->number = value->number * 256 + value->octets[i];
    }
    return true;
}

static dt_lecom_format parse(dt_bytes text, dt_lecom_value *value)
{
    const dt_bytes rest = dt_from(text, 1);
    switch (dt_u8(text, 0)) {
    case 'H':
        return parse_hex(rest, value) ? DT_LECOM_HEX : DT_LECOM_MALFORMED;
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

inline dt_value dt_lecom_value_for(const dt_lecom_value *value, const dt_param *param)
{
    const dt_field *field = param != NULL ? &param->field : NULL;
    const dt_value octets = dt_value_bytes((dt_bytes){value->octets, value->octet_count});
    switch (value->format) {
    case DT_LECOM_DECIMAL:
        return dt_value_of_number(field, value->number);
    case DT_LECOM_HEX:
        return needs_point(field) ? octets : dt_value_integer((int64_t)value->number);
    case DT_LECOM_STRING:
        return dt_value_text(dt_from(dt_lecom_value_text(value), 1));
    case DT_LECOM_OCTETS:
        return octets;
    default:
        return value->length > 0 ? dt_value_text(dt_lecom_value_text(value)) : (dt_value){0};
    }
}
