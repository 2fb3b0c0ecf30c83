/* A layout says which field stands where in a drive's cyclic data. */
#ifndef DT_CORE_LAYOUT_H
#define DT_CORE_LAYOUT_H

#include "core/tables/roles.h"

typedef struct {
    uint16_t offset;
    const dt_field *field;
} dt_item;

typedef struct {
    const char *name;
    size_t length;
    dt_byte_order order;
    const dt_item *items;
    size_t count;
    /* Optional, and pure: for meanings that hang on several bits at once. */
    void (*adjust)(dt_roles *roles, dt_bytes data);
} dt_layout;

#define DT_ITEMS(array) .items = (array), .count = DT_COUNT(array)

/* Seen from the master. */
typedef enum { DT_OUTPUT, DT_INPUT } dt_side;

static inline dt_bytes dt_item_bytes(const dt_item *item, dt_bytes data)
{
    const size_t width = dt_field_width(item->field);
    return dt_slice(data, item->offset, width != 0 ? width : SIZE_MAX);
}

dt_roles dt_layout_roles(const dt_layout *layout, dt_bytes data, dt_roles_memo *memo);
/* The bits of its word that bear on them. `adjust` may read any bit of a word that has roles. */
uint32_t dt_item_role_bits(const dt_item *item, const dt_layout *layout);
/* Sets these bits of its word where they lie in the layout's bytes, as far as those are given. */
void dt_item_mark(const dt_item *item, dt_byte_order order, uint32_t bits, uint8_t *marks,
                  size_t count);

#endif
