#include "core/tables/layout.h"

dt_roles dt_layout_roles(const dt_layout *layout, dt_bytes data, dt_roles_memo *memo)
{
    dt_roles roles = {0};
    for (size_t i = 0; i < layout->count; i++) {
        const dt_item *item = &layout->items[i];
        if (!dt_field_has_roles(item->field)) {
            continue;
        }
        const dt_value value =
            dt_value_of_bytes(item->field, dt_item_bytes(item, data), layout->order);
        if (value.kind == DT_VALUE_INTEGER) {
            const dt_roles more = dt_roles_of(item->field, (uint32_t)value.raw, memo);
            roles.known |= more.known;
            roles.held |= more.held;
            roles.blocker = roles.blocker != NULL ? roles.blocker : more.blocker;
        }
    }
    if (layout->adjust != NULL) {
        layout->adjust(&roles, data);
    }
    return roles;
}

uint32_t dt_item_role_bits(const dt_item *item, const dt_layout *layout)
{
    return layout->adjust != NULL && dt_field_has_roles(item->field)
               ? UINT32_MAX
               : dt_field_bits_where(item->field, dt_field_has_own_roles);
}

void dt_item_mark(const dt_item *item, dt_byte_order order, uint32_t bits, uint8_t *marks,
                  size_t count)
{
    const size_t width = dt_field_width(item->field);
    for (size_t i = 0; i < width && item->offset + i < count; i++) {
        const size_t place = order == DT_BIG_ENDIAN ? width - 1 - i : i;
        marks[item->offset + i] |= (uint8_t)(place < sizeof bits ? bits >> (8 * place) : UINT8_MAX);
    }
}
