/* Turns a request and its outcome into a parameter transaction of each drive concerned. */
#include "lecom/state.h"

/* Without a node, by the device that is assumed. */
static const dt_param *find_row(const dt_node *node, dt_param_id id)
{
    const dt_param *row =
        node != NULL ? dt_node_param(node, id) : dt_lecom_assumed_device()->find_param(id);
    return row == NULL && !id.has_sub ? dt_param_find(&dt_lecom_addressing_codes, id.number) : row;
}

void dt_lecom_note_code(dt_lecom_note *note, const dt_node *node, const dt_transaction *transaction)
{
    const dt_device *device = node != NULL ? node->device : dt_lecom_assumed_device();
    const dt_param *row = transaction->param;
    const bool is_protocol_row = row != NULL && dt_lecom_is_addressing_code(transaction->id);
    note->has_id = true;
    note->id = transaction->id;
    note->param = row;
    if (row != NULL && !is_protocol_row && device != NULL && device->lecom != NULL) {
        note->protocol = device->lecom->protocol;
    }
}

void dt_lecom_begin(dt_bus *bus)
{
    dt_lecom_line *line = dt_lecom_line_of(bus);
    dt_lecom_request *request = &line->request;
    dt_transaction *transaction = &request->transaction;
    const dt_lecom_telegram *telegram = &request->telegram;
    const dt_param_id id =
        dt_lecom_resolve(&line->stations[telegram->address].selection, telegram->code);
    transaction->access = dt_lecom_access(request);
    transaction->id = id;
    transaction->param = find_row(request->node, id);
    transaction->asked = dt_bus_now(bus);
    transaction->master = DT_NO_NODE;
}

/* Another maker's device has its own codes and longer numbers, so a guess alone raises nothing. */
static bool has_flaw(dt_bus *bus, const dt_node *node, const dt_transaction *transaction,
                     const dt_lecom_value *value)
{
    const bool sure = transaction->result == DT_RESULT_REJECTED ||
                      (node != NULL && node->origin > DT_ORIGIN_ASSUMED && node->device != NULL &&
                       node->device->lecom != NULL);
    const bool malformed = value->format == DT_LECOM_MALFORMED || (value->irregular && sure);
    const bool read_only = sure && transaction->access == DT_WRITE && transaction->param != NULL &&
                           transaction->param->read_only;
    if (malformed) {
        char quote[DT_FACT_SIZE];
        dt_text text = DT_TEXT_OVER(quote);
        dt_text_add_escaped(&text, dt_lecom_value_text(value));
        dt_lecom_complain(bus, DT_LECOM_RULE_MALFORMED_VALUE, "has the malformed value \"%s\"",
                          quote);
    }
    if (read_only) {
        dt_lecom_complain(bus, DT_LECOM_RULE_READ_ONLY, "goes to a code that can only be read");
    }
    return malformed || read_only;
}

static dt_bytes written_text(const dt_lecom_request *request)
{
    return dt_lecom_part(dt_lecom_request_bytes(request), request->telegram.value_at);
}

void dt_lecom_conclude(dt_bus *bus, dt_result result, const char *error_name, dt_bytes value_read)
{
    dt_lecom_request *request = &dt_lecom_line_of(bus)->request;
    dt_node *node = request->node;
    request->open = false;
    if (node == NULL) {
        return;
    }
    dt_transaction *transaction = &request->transaction;
    const dt_access access = transaction->access;
    const bool has_value = !request->damaged && (access == DT_WRITE || result == DT_RESULT_OK);
    dt_lecom_value value;
    dt_lecom_value_parse(access == DT_WRITE ? written_text(request) : value_read, &value);
    if (result == DT_RESULT_OK && dt_lecom_weigh_evidence(node, access, transaction->id, &value)) {
        transaction->param = find_row(node, transaction->id);
    }
    if (result == DT_RESULT_OK) {
        dt_lecom_select(&dt_lecom_station_of(node)->selection, transaction->id, &value,
                        request->last.frame);
    }
    if (has_value) {
        dt_lecom_value_for(&value, transaction->param, &transaction->value);
    } else {
        transaction->value = (dt_value){0};
    }
    transaction->result = result;
    transaction->error_name = error_name;
    const bool flawed =
        has_value && result != DT_RESULT_PENDING && has_flaw(bus, node, transaction, &value);
    if (result == DT_RESULT_OK && !flawed) {
        dt_lecom_drop_complaints(node, access, transaction->id);
    }
    dt_drive_transaction(node, transaction);
    if (result == DT_RESULT_OK) {
        dt_lecom_addressed(node);
    }
}

static dt_node *known_node(dt_bus *bus, int address)
{
    const bool known =
        bus->nodes[address] != NULL || dt_bus_setting(bus, bus->type, address) != NULL;
    return known && !dt_lecom_is_group(address) ? dt_lecom_node(bus, address) : NULL;
}

/* The telegram is described as the first drive that it reaches takes it. */
static dt_transaction take_broadcast(dt_bus *bus, const dt_node *node, dt_param_id id,
                                     const dt_lecom_value *value, dt_lecom_note *note)
{
    const dt_param *row = find_row(node, id);
    dt_transaction transaction = {.access = DT_WRITE,
                                  .id = id,
                                  .param = row,
                                  .result = DT_RESULT_BROADCAST,
                                  .asked = dt_bus_now(bus),
                                  .master = DT_NO_NODE};
    dt_lecom_value_for(value, row, &transaction.value);
    if (!note->has_id) {
        dt_lecom_note_code(note, node, &transaction);
        has_flaw(bus, node, &transaction, value);
    }
    return transaction;
}

void dt_lecom_broadcast(dt_bus *bus, dt_lecom_note *note)
{
    dt_lecom_line *line = dt_lecom_line_of(bus);
    const dt_lecom_request *request = &line->request;
    if (dt_lecom_access(request) == DT_READ) {
        dt_lecom_note_code(note, NULL, &request->transaction);
        return;
    }
    dt_lecom_value value;
    dt_lecom_value_parse(written_text(request), &value);
    const int group = request->telegram.address;
    const int end = group == 0 ? DT_LECOM_ADDRESS_COUNT : group + 10;
    for (int address = group; address < end; address++) {
        /* The selection also holds for a drive that shows itself only later. */
        dt_lecom_selection *selection = &line->stations[address].selection;
        const dt_param_id id = dt_lecom_resolve(selection, request->telegram.code);
        dt_lecom_select(selection, id, &value, request->last.frame);
        dt_node *node = known_node(bus, address);
        if (node != NULL) {
            const dt_transaction transaction = take_broadcast(bus, node, id, &value, note);
            dt_drive_transaction(node, &transaction);
            dt_lecom_addressed(node);
        }
    }
    if (!note->has_id) {
        const dt_transaction transaction =
            take_broadcast(bus, NULL, request->transaction.id, &value, note);
        dt_node_emit(dt_bus_node(bus, group),
                     &(dt_event){.kind = DT_EVENT_PARAM, .transaction = &transaction});
    }
}
