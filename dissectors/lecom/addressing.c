/* With standard addressing, C0249 shifts every code number and C0248 adds a subcode to it. */
#include "lecom/state.h"

enum { CODES_PER_BANK = 250 };

static const dt_param rows[] = {
    {DT_LECOM_INPUT_SELECTION,
     .field = {DT_FIELD("lecom.input_selection", "Input selection", DT_U8)}},
    {DT_LECOM_CODE_BANK, .field = {DT_FIELD("lecom.code_bank", "Code bank", DT_U8)}},
};

const dt_param_table dt_lecom_addressing_codes = {
    "LECOM addressing codes", {.space = DT_SPACE_CODE}, DT_ROWS(rows)};

static bool follows_selection(dt_lecom_code code)
{
    return !code.extended && code.number != DT_LECOM_INPUT_SELECTION &&
           code.number != DT_LECOM_CODE_BANK;
}

dt_param_id dt_lecom_resolve(const dt_lecom_selection *selection, dt_lecom_code code)
{
    if (follows_selection(code)) {
        code.number = (uint16_t)(code.number + selection->bank * CODES_PER_BANK);
        code.subcode = selection->subcode;
    }
    return code.subcode != 0 ? dt_id_sub(DT_SPACE_CODE, code.number, code.subcode)
                             : dt_id(DT_SPACE_CODE, code.number);
}

void dt_lecom_select(dt_lecom_selection *selection, dt_param_id id, const dt_lecom_value *value,
                     uint32_t frame)
{
    if (!dt_lecom_is_addressing_code(id)) {
        return;
    }
    dt_value number;
    dt_lecom_value_for(value, NULL, &number);
    if (!dt_value_fits(&rows[0].field, &number)) {
        return;
    }
    if (id.number == DT_LECOM_CODE_BANK) {
        selection->bank = (uint8_t)number.raw;
    } else {
        selection->subcode = (uint8_t)number.raw;
        selection->selected_in = frame;
        selection->used = false;
    }
}

/* The first code after C0248 is the one meant. Each other code gets its subcode by accident. */
void dt_lecom_check_selection(dt_node *node, dt_lecom_code code)
{
    dt_lecom_selection *selection = &dt_lecom_station_of(node)->selection;
    if (selection->subcode == 0 || !follows_selection(code)) {
        selection->reported = selection->reported && selection->subcode != 0;
        return;
    }
    const dt_param_id id = dt_lecom_resolve(selection, code);
    if (!selection->used) {
        selection->used = true;
        selection->used_for = id.number;
    } else if (id.number != selection->used_for && !selection->reported) {
        selection->reported = true;
        dt_report(node->bus, &dt_lecom_rules[DT_LECOM_RULE_SUBCODE_LEFT_SET], node->address,
                  "C0248 is still %u from frame %u, so this request goes to %s.",
                  selection->subcode, selection->selected_in, dt_id_text(id).chars);
    }
}
