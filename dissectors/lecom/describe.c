#include "lecom/state.h"

#include <string.h>

static const dt_name kinds[] = {
    {DT_LECOM_RECEIVE, "Read"},
    {DT_LECOM_SEND, "Write"},
    {DT_LECOM_VALUE, "Reply"},
    {DT_LECOM_QUERY, "Transmission error"},
    {DT_LECOM_UNKNOWN_CODE, "Unknown code"},
    {DT_LECOM_ACKNOWLEDGE, "ACK"},
    {DT_LECOM_REFUSAL, "NAK"},
    DT_END,
};

static const dt_name formats[] = {
    {DT_LECOM_MALFORMED, "malformed"}, {DT_LECOM_DECIMAL, "decimal"}, {DT_LECOM_HEX, "hexadecimal"},
    {DT_LECOM_STRING, "string"},       {DT_LECOM_OCTETS, "octets"},   DT_END,
};

enum {
    TYPE,
    ADDRESS,
    BROADCAST,
    EXTENDED,
    SENT_CODE,
    CODE,
    SUBCODE,
    FORMAT,
    TEXT,
    CHECK,
    CHECK_GOOD,
    HAS_PARITY,
    RETRY,
    ECHO,
    STRAY,
    FIELD_COUNT
};

static const dt_field fields[FIELD_COUNT] = {
    [TYPE] = {DT_FIELD("lecom.type", "Telegram", DT_U8), .names = kinds},
    [ADDRESS] = {DT_FIELD("lecom.address", "Address", DT_U8)},
    [BROADCAST] = {DT_FIELD("lecom.broadcast", "Group address", DT_BOOL)},
    [EXTENDED] = {DT_FIELD("lecom.extended", "Extended addressing", DT_BOOL)},
    [SENT_CODE] = {DT_FIELD("lecom.sent_code", "Code number as sent", DT_U16)},
    [CODE] = {DT_FIELD("lecom.code", "Code", DT_U16)},
    [SUBCODE] = {DT_FIELD("lecom.subcode", "Subcode", DT_U8)},
    [FORMAT] = {DT_FIELD("lecom.format", "Value format", DT_U8), .names = formats},
    [TEXT] = {DT_FIELD("lecom.value", "Value as sent", DT_TEXT)},
    [CHECK] = {DT_FIELD("lecom.check", "Check character", DT_U8), .hex = true},
    [CHECK_GOOD] = {DT_FIELD("lecom.check_good", "Check character is right", DT_BOOL)},
    [HAS_PARITY] = {DT_FIELD("lecom.parity_kept", "Bit 7 holds the parity", DT_BOOL)},
    [RETRY] = {DT_FIELD("lecom.retry", "Retry", DT_BOOL)},
    [ECHO] = {DT_FIELD("lecom.echo", "Local echo", DT_BOOL)},
    [STRAY] = {DT_FIELD("lecom.stray", "Bytes outside any telegram", DT_BYTES)},
};

void dt_lecom_list_fields(dt_catalog *catalog)
{
    dt_catalog_add_fields(catalog, fields, FIELD_COUNT);
}

dt_lecom_note dt_lecom_note_of(const dt_telegram *telegram)
{
    dt_lecom_note note = {0};
    if (telegram->note.length == sizeof note) {
        memcpy(&note, telegram->note.data, sizeof note);
    }
    return note;
}

static void emit_mark(dt_sink *sink, int field, bool holds)
{
    if (holds) {
        dt_emit_word(sink, &fields[field], DT_NOWHERE, 1);
    }
}

static void describe_address(const dt_telegram *telegram, const dt_lecom_telegram *parsed,
                             dt_sink *sink)
{
    if (!dt_lecom_is_request(parsed)) {
        if (telegram->node >= 0) {
            dt_emit_word(sink, &fields[ADDRESS], DT_NOWHERE, (uint32_t)telegram->node);
        }
        return;
    }
    const dt_bytes at = dt_lecom_part(telegram->bytes, parsed->address_at);
    dt_emit_word(sink, &fields[ADDRESS], at, parsed->address);
    dt_emit_word(sink, &fields[BROADCAST], at, dt_lecom_is_group(parsed->address));
    if (parsed->address == 0) {
        dt_text_add(sink->summary, " to all:");
    } else if (dt_lecom_is_group(parsed->address)) {
        dt_text_add(sink->summary, " to ");
        dt_text_add_integer(sink->summary, parsed->address + 1);
        dt_text_add(sink->summary, "-");
        dt_text_add_integer(sink->summary, parsed->address + 9);
        dt_text_add(sink->summary, ":");
    }
}

static void describe_code(dt_bytes bytes, const dt_lecom_telegram *parsed,
                          const dt_lecom_note *note, dt_sink *sink)
{
    const dt_bytes at = dt_lecom_part(bytes, parsed->code_at);
    if (at.length > 0) {
        dt_emit_word(sink, &fields[EXTENDED], at, parsed->code.extended);
        dt_emit_word(sink, &fields[SENT_CODE], at, parsed->code.number);
    }
    if (note->has_id) {
        dt_emit_word(sink, &fields[CODE], at, note->id.number);
    }
    if (note->id.has_sub) {
        dt_emit_word(sink, &fields[SUBCODE], at, note->id.sub);
    }
}

static void describe_checks(const dt_telegram *telegram, const dt_lecom_telegram *parsed,
                            dt_sink *sink)
{
    const dt_bytes at = dt_lecom_part(telegram->bytes, parsed->bcc_at);
    if (at.length > 0) {
        dt_emit_word(sink, &fields[CHECK], at, dt_lecom_char(at, 0));
    }
    if (at.length > 0 || parsed->bad_bcc) {
        dt_emit_word(sink, &fields[CHECK_GOOD], at, !parsed->bad_bcc);
    }
    emit_mark(sink, HAS_PARITY, dt_lecom_has_bit_7(telegram->bytes));
    emit_mark(sink, RETRY, (telegram->flags & DT_TELEGRAM_RETRY) != 0);
}

/* What a status word or a command says, in a word. */
static void summarise_roles(const dt_field *field, dt_value value, bool written,
                            const dt_sink *sink)
{
    dt_text *summary = sink->summary;
    if (value.kind != DT_VALUE_INTEGER || field->bits == NULL || !dt_value_fits(field, &value)) {
        return;
    }
    const dt_roles roles = dt_roles_of(field, (uint32_t)value.raw, NULL);
    if (written && dt_roles_command(roles) != DT_COMMAND_NONE) {
        dt_text_add(summary, ", ");
        dt_text_add(summary, dt_command_name(dt_roles_command(roles)));
    } else if (!written && dt_roles_state(roles) != DT_STATE_UNKNOWN) {
        /* Whether the motor runs may take more than this word to tell. */
        const bool is_open = (roles.known & DT_IS_RUNNING) == 0 && sink->view != NULL;
        dt_text_add(summary, ", ");
        dt_text_add(summary, dt_state_name(is_open ? sink->view->state : dt_roles_state(roles)));
    }
}

/* The text is NULL for a telegram without a value. */
static void describe_param(const dt_lecom_telegram *parsed, const dt_lecom_note *note, dt_bytes at,
                           const dt_lecom_value *text, dt_sink *sink)
{
    dt_value value = {0};
    if (text != NULL) {
        dt_lecom_value_for(text, note->param, &value);
    }
    if (note->protocol != NULL) {
        dt_emit_layer(sink, note->protocol, at);
    }
    dt_text_add(sink->summary, " ");
    dt_emit_param(sink, note->id, note->param, at, value);
    if (note->param != NULL && sink->summary != NULL) {
        summarise_roles(&note->param->field, value, parsed->kind == DT_LECOM_SEND, sink);
    }
}

/* Without its request, or damaged, a telegram is shown as it was sent. */
static void summarise_as_sent(const dt_lecom_telegram *parsed, const dt_lecom_value *text,
                              dt_text *summary)
{
    if (parsed->code_at.length > 0) {
        dt_text_add(summary, " code ");
        dt_text_add_integer(summary, parsed->code.number);
    }
    if (text != NULL) {
        dt_text_add(summary, " \"");
        dt_text_add_escaped(summary, dt_lecom_value_text(text));
        dt_text_add(summary, "\"");
    }
}

static const char *remark_on(const dt_telegram *telegram, const dt_lecom_telegram *parsed)
{
    if (parsed->bad_bcc) {
        return " [bad check character]";
    }
    if ((telegram->record_flags & DT_RECORD_PARITY_ERROR) != 0) {
        return " [parity error]";
    }
    if ((telegram->record_flags & DT_RECORD_FRAMING_ERROR) != 0) {
        return " [framing error]";
    }
    return (telegram->flags & DT_TELEGRAM_RETRY) != 0 ? " [retry]" : "";
}

static void describe_telegram(const dt_telegram *telegram, const dt_lecom_note *note, dt_sink *sink)
{
    dt_lecom_telegram parsed;
    dt_lecom_scan(telegram->bytes, true, &parsed);
    dt_emit_word(sink, &fields[TYPE], dt_slice(telegram->bytes, 0, 1), parsed.kind);
    dt_text_add(sink->summary, dt_name_or(kinds, parsed.kind, ""));
    describe_address(telegram, &parsed, sink);
    describe_code(telegram->bytes, &parsed, note, sink);

    const dt_bytes at = dt_lecom_part(telegram->bytes, parsed.value_at);
    dt_lecom_value value;
    const dt_lecom_value *text = NULL;
    if (parsed.kind == DT_LECOM_SEND || parsed.kind == DT_LECOM_VALUE) {
        dt_lecom_value_parse(at, &value);
        dt_emit_word(sink, &fields[FORMAT], at, value.format);
        dt_emit_value(sink, &fields[TEXT], at, dt_value_text(dt_lecom_value_text(&value)));
        text = &value;
    }
    describe_checks(telegram, &parsed, sink);
    if (note->has_id) {
        describe_param(&parsed, note, at, text, sink);
    } else {
        summarise_as_sent(&parsed, text, sink->summary);
    }
    dt_text_add(sink->summary, remark_on(telegram, &parsed));
}

void dt_lecom_describe(const dt_telegram *telegram, dt_sink *sink)
{
    const dt_lecom_note note = dt_lecom_note_of(telegram);
    if ((telegram->flags & DT_TELEGRAM_GARBAGE) != 0) {
        dt_emit_value(sink, &fields[STRAY], telegram->bytes, dt_value_bytes(telegram->bytes));
        dt_text_add(sink->summary, "Stray bytes ");
        dt_text_add_bytes(sink->summary, telegram->bytes);
    } else if (note.echo) {
        dt_emit_word(sink, &fields[ECHO], telegram->bytes, 1);
        dt_text_add(sink->summary, "Echo of the request");
    } else {
        describe_telegram(telegram, &note, sink);
    }
}
