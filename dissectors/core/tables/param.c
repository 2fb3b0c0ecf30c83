#include "core/tables/param.h"

#include <glib.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    char letter;
    int digits;
} notations[] = {
    [DT_SPACE_REGISTER] = {'R', 1},
    [DT_SPACE_CODE] = {'C', 4},
    [DT_SPACE_PARAMETER] = {'P', 1},
    [DT_SPACE_INDEX] = {'I', 1},
};

bool dt_id_equal(dt_param_id left, dt_param_id right)
{
    return memcmp(&left, &right, sizeof left) == 0;
}

dt_word dt_id_text(dt_param_id id)
{
    dt_word word = {""};
    dt_text text = DT_TEXT_OVER(word.chars);
    if (id.space == DT_SPACE_CIP) {
        dt_text_add_hex(&text, id.number, 2);
        dt_text_add(&text, "/");
        dt_text_add_integer(&text, id.instance);
    } else {
        dt_text_printf(&text, "%c%0*u", notations[id.space].letter, notations[id.space].digits,
                       id.number);
    }
    if (id.has_sub) {
        dt_text_add(&text, id.space == DT_SPACE_CIP ? "/" : ".");
        dt_text_add_integer(&text, id.sub);
    }
    return word;
}

static bool take_number(const char **cursor, unsigned base, uint16_t *number)
{
    char *end = NULL;
    const uint64_t value = g_ascii_strtoull(*cursor, &end, base);
    if (!g_ascii_isdigit(**cursor) || value > UINT16_MAX) {
        return false;
    }
    *number = (uint16_t)value;
    *cursor = end;
    return true;
}

static bool take_head(const char **cursor, dt_param_id *id)
{
    if (g_ascii_strncasecmp(*cursor, "0x", 2) == 0) {
        id->space = DT_SPACE_CIP;
        return take_number(cursor, 16, &id->number) && *(*cursor)++ == '/' &&
               take_number(cursor, 10, &id->instance);
    }
    for (size_t space = DT_SPACE_REGISTER; space < DT_COUNT(notations); space++) {
        if (g_ascii_toupper(**cursor) == notations[space].letter) {
            id->space = (uint8_t)space;
            (*cursor)++;
            return take_number(cursor, 10, &id->number);
        }
    }
    return false;
}

bool dt_id_parse(const char *text, dt_param_id *id)
{
    *id = (dt_param_id){0};
    if (!take_head(&text, id)) {
        return false;
    }
    if (*text == (id->space == DT_SPACE_CIP ? '/' : '.')) {
        text++;
        id->has_sub = true;
        if (!take_number(&text, 10, &id->sub)) {
            return false;
        }
    }
    return *text == '\0';
}

static int compare_number(const void *key, const void *row)
{
    const uint32_t wanted = *(const uint32_t *)key;
    const uint32_t number = ((const dt_param *)row)->number;
    return (wanted > number) - (wanted < number);
}

const dt_param *dt_param_find(const dt_param_table *table, uint32_t number)
{
    if (table->count == 0 || number < table->rows[0].number ||
        number > table->rows[table->count - 1].number) {
        return NULL;
    }
    /* Numbers rise, so the row stands here if none is left out before it, and otherwise earlier. */
    const size_t last = MIN(number - table->rows[0].number, table->count - 1);
    return table->rows[last].number == number
               ? &table->rows[last]
               : bsearch(&number, table->rows, last, sizeof(dt_param), compare_number);
}

dt_param_id dt_param_table_id(const dt_param_table *table, const dt_param *row)
{
    if (table->first.space == DT_SPACE_CIP) {
        return dt_id_cip(table->first.number, table->first.instance, row->number);
    }
    return dt_id((dt_space)table->first.space, row->number);
}
