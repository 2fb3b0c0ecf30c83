/* Parameters: how they are named on each bus, and their table rows. */
#ifndef DT_CORE_PARAM_H
#define DT_CORE_PARAM_H

#include "core/tables/field.h"

typedef enum {
    DT_SPACE_CIP,       /* 0x0F/61/1: number is the class */
    DT_SPACE_REGISTER,  /* R500 */
    DT_SPACE_CODE,      /* C1103, C0039.1 */
    DT_SPACE_PARAMETER, /* P207, P916.1 */
    DT_SPACE_INDEX,     /* I1025 */
} dt_space;

/* No padding, so ids compare and hash as bytes, and fit one register. Leave unused members 0. */
typedef struct {
    uint8_t space; /* dt_space */
    bool has_sub;
    uint16_t number;
    uint16_t instance; /* CIP only */
    uint16_t sub;      /* attribute, subcode or array element */
} dt_param_id;

/* For a table's `first`. */
#define DT_CIP_OBJECT(class_id, instance)                                                          \
    {                                                                                              \
        DT_SPACE_CIP, true, (class_id), (instance), 0                                              \
    }

static inline dt_param_id dt_id(dt_space space, uint16_t number)
{
    return (dt_param_id){.space = (uint8_t)space, .number = number};
}

static inline dt_param_id dt_id_sub(dt_space space, uint16_t number, uint16_t sub)
{
    return (dt_param_id){.space = (uint8_t)space, .has_sub = true, .number = number, .sub = sub};
}

static inline dt_param_id dt_id_cip(uint16_t class_id, uint16_t instance, uint16_t attribute)
{
    return (dt_param_id){DT_SPACE_CIP, true, class_id, instance, attribute};
}

bool dt_id_equal(dt_param_id left, dt_param_id right);
dt_word dt_id_text(dt_param_id id);
/* Takes what dt_id_text writes, in either case. */
bool dt_id_parse(const char *text, dt_param_id *id);

typedef struct {
    uint16_t number;
    dt_field field;
    bool read_only;
    bool array;
} dt_param;

/* Rows in rising order of number. In a CIP table, a row's number is its attribute. */
typedef struct {
    const char *title;
    dt_param_id first; /* the id of row number 0: the space, and for CIP the class and instance */
    const dt_param *rows;
    size_t count;
} dt_param_table;

#define DT_ROWS(array) .rows = (array), .count = DT_COUNT(array)

const dt_param *dt_param_find(const dt_param_table *table, uint32_t number);
dt_param_id dt_param_table_id(const dt_param_table *table, const dt_param *row);

#endif
