/* From the frames of explicit connections to whole messages. */
#include "devicenet/network.h"

dt_dn_pair *dt_dn_pair_of(dt_bus *bus, unsigned source, unsigned target)
{
    dt_dn_pair **pair = &dt_dn_network_of(bus)->pairs[source][target];
    if (*pair == NULL) {
        *pair = g_new0(dt_dn_pair, 1);
    }
    return *pair;
}

/* The fragments of one identifier. A node seldom has more than two towards one other. */
static dt_dn_fragments *lane_of(dt_dn_pair *pair, uint32_t can_id)
{
    size_t spare = 0;
    for (size_t i = DT_DN_SENDER_LANES; i-- > 0;) {
        if (pair->lanes[i].can_id == can_id) {
            return &pair->lanes[i].fragments;
        }
        spare = pair->lanes[i].can_id == 0 ? i : spare;
    }
    dt_dn_fragments *fragments = &pair->lanes[spare].fragments;
    pair->lanes[spare].can_id = can_id;
    *fragments = (dt_dn_fragments){.data = fragments->data, .in_step = pair->has_spoken};
    return fragments;
}

/* With its first fragment lost, only the identifier can tell. */
static bool carries_response(const dt_dn_frame *frame, dt_bytes body)
{
    const dt_dn_kind kind = (dt_dn_kind)frame->note.kind;
    if (kind != DT_DN_OPENED_EXPLICIT) {
        return kind == DT_DN_RESPONSE || kind == DT_DN_UCMM_RESPONSE;
    }
    return (dt_u8(body, 0) & DT_DN_IS_RESPONSE) != 0;
}

static void address(dt_dn_frame *frame, const dt_dn_message *message, bool from_server)
{
    frame->telegram.source = message->source;
    frame->telegram.target = message->target;
    frame->telegram.node = (int16_t)(from_server ? message->source : message->target);
    dt_bus_node(frame->bus, frame->telegram.node);
}

static void take_message(dt_dn_frame *frame, const dt_dn_message *message)
{
    const bool is_response = (dt_u8(message->body, 0) & DT_DN_IS_RESPONSE) != 0;
    if (message->body.length == 0 || is_response != carries_response(frame, message->body)) {
        if (!message->doubtful) {
            dt_dn_malformed(frame, "has no service, or one for the other direction");
        }
    } else if (is_response) {
        dt_dn_take_response(frame, message);
    } else {
        dt_dn_take_request(frame, message);
    }
}

static void lose_message(dt_dn_frame *frame, const dt_dn_message *message, bool is_response)
{
    if (is_response) {
        dt_dn_take_response_part(frame->bus, message, true);
    } else {
        dt_dn_pair *pair = dt_dn_pair_of(frame->bus, message->source, message->target);
        pair->as_client[message->channel].in_step = false;
    }
}

static void report_unfinished(dt_dn_frame *frame, const dt_dn_message *message, uint8_t due)
{
    if (!message->doubtful) {
        DT_DN_REPORT(frame->bus, DT_DN_FRAGMENT_SEQUENCE, frame->telegram.node,
                     "Node %u starts another explicit message where fragment %u was due.",
                     message->source, due);
    }
}

static void take_fragment(dt_dn_frame *frame, dt_dn_message *message, dt_dn_fragments *lane)
{
    const dt_bytes fragment = dt_from(frame->data, 1);
    const dt_dn_step step = dt_dn_add_fragment(lane, fragment, true);
    const bool is_response = carries_response(frame, dt_dn_assembled(lane));
    address(frame, message, is_response);
    if (step.cut_short) {
        report_unfinished(frame, message, step.due);
    }
    if (step.progress == DT_DN_COMPLETE) {
        frame->note.flags |= DT_DN_COMPLETES;
        frame->telegram.payload = message->body = dt_dn_assembled(lane);
        take_message(frame, message);
    } else if (step.progress == DT_DN_PART || step.progress == DT_DN_REPEATED) {
        frame->telegram.flags |= step.progress == DT_DN_REPEATED ? DT_TELEGRAM_RETRY : 0;
        if (is_response && lane->open) {
            dt_dn_take_response_part(frame->bus, message, false);
        }
    } else if (step.progress != DT_DN_STRAY && !message->doubtful) {
        if (step.progress == DT_DN_GAP) {
            DT_DN_REPORT(frame->bus, DT_DN_FRAGMENT_SEQUENCE, frame->telegram.node,
                         "An explicit message from node %u has fragment %u where %u was due.",
                         message->source, dt_u8(fragment, 0) & DT_DN_COUNT_MASK, step.due);
        } else {
            dt_report(frame->bus, &dt_core_rules[DT_RULE_LIMIT], frame->telegram.node,
                      "An explicit message is longer than %d bytes.", DT_DN_MESSAGE_LIMIT);
        }
        lose_message(frame, message, is_response);
    }
}

static void take_ack(dt_dn_frame *frame, const dt_dn_message *message)
{
    const uint8_t status = dt_u8(frame->data, 2);
    dt_dn_pair *back = dt_dn_pair_of(frame->bus, message->target, message->source);
    bool from_server = carries_response(frame, DT_NOWHERE);
    for (size_t i = 0; i < DT_DN_SENDER_LANES; i++) {
        dt_dn_fragments *sent = &back->lanes[i].fragments;
        const bool is_acknowledged =
            sent->length > 0 && ((sent->last ^ dt_u8(frame->data, 1)) & DT_DN_COUNT_MASK) == 0;
        if (is_acknowledged && message->channel == DT_DN_OPENED) {
            from_server = (dt_u8(dt_dn_assembled(sent), 0) & DT_DN_IS_RESPONSE) == 0;
        }
        sent->open = sent->open && !(is_acknowledged && status != 0);
    }
    address(frame, message, from_server);
    if (status != 0 && !message->doubtful) {
        frame->telegram.flags |= DT_TELEGRAM_NEGATIVE;
        DT_DN_REPORT(frame->bus, DT_DN_FRAGMENT_REFUSED, frame->telegram.node,
                     "Node %u refuses a fragment from node %u with status %u%s.", message->source,
                     message->target, status, status == 1 ? ": too much data" : "");
    }
}

/* An identifier of group 3 could also carry I/O, so a frame must look the part. */
static bool could_be_explicit(const dt_dn_frame *frame)
{
    const dt_bytes data = frame->data;
    const uint8_t service = dt_u8(data, 1) & DT_DN_SERVICE;
    if (frame->id.group != 3 || data.length < 2 ||
        (dt_u8(data, 0) & DT_DN_MAC_MASK) == frame->id.mac) {
        return false;
    }
    if ((dt_u8(data, 0) & DT_DN_FRAGMENTED) == 0) {
        return dt_name_find(dt_cip_services, service) != NULL || service == DT_CIP_ALLOCATE ||
               service == DT_CIP_RELEASE;
    }
    const dt_dn_fragment_type type = dt_dn_fragment_type_of(dt_u8(data, 1));
    return type == DT_DN_LAST || data.length == (type == DT_DN_ACK ? 3U : DT_DN_FRAME_SIZE);
}

static dt_dn_message envelope_of(const dt_dn_frame *frame)
{
    const dt_dn_kind kind = (dt_dn_kind)frame->note.kind;
    const uint8_t other = dt_u8(frame->data, 0) & DT_DN_MAC_MASK;
    /* In group 2 the identifier names the server, whichever way the frame goes. */
    const bool to_identified = frame->id.group == 2 && !carries_response(frame, DT_NOWHERE) &&
                               !dt_dn_network_of(frame->bus)->serving_ids[frame->telegram.can_id];
    return (dt_dn_message){
        .channel = kind == DT_DN_OPENED_EXPLICIT ? DT_DN_OPENED
                   : frame->id.group == 3        ? DT_DN_UCMM
                                                 : DT_DN_PREDEFINED,
        .source = to_identified ? other : frame->id.mac,
        .target = to_identified ? frame->id.mac : other,
        .xid = dt_u8(frame->data, 0) & DT_DN_XID,
    };
}

void dt_dn_track_explicit(dt_dn_frame *frame)
{
    dt_bus *bus = frame->bus;
    const bool unassigned = frame->note.kind == DT_DN_UNASSIGNED;
    if (unassigned && !could_be_explicit(frame)) {
        frame->telegram.source = frame->id.mac;
        return;
    }
    if (frame->data.length < 2) {
        frame->telegram.node = (int16_t)dt_bus_node(bus, frame->id.mac)->address;
        dt_dn_malformed(frame, "is too short for an explicit message");
        return;
    }
    frame->note.kind = unassigned ? DT_DN_OPENED_EXPLICIT : frame->note.kind;
    dt_dn_message message = envelope_of(frame);
    dt_dn_pair *pair = dt_dn_pair_of(bus, message.source, message.target);
    dt_dn_fragments *lane = lane_of(pair, frame->telegram.can_id);
    message.doubtful = unassigned && !pair->opened;
    if ((dt_u8(frame->data, 0) & DT_DN_FRAGMENTED) == 0) {
        message.body = dt_from(frame->data, 1);
        address(frame, &message, carries_response(frame, message.body));
        if (lane->open && !dt_dn_is_unasked(message.body)) {
            report_unfinished(frame, &message, dt_dn_count_due(lane));
            lane->open = false;
        }
        lane->in_step = true;
        lane->last = lane->open ? lane->last : DT_DN_ONLY_FRAGMENT;
        take_message(frame, &message);
    } else if (dt_dn_fragment_type_of(dt_u8(frame->data, 1)) == DT_DN_ACK) {
        take_ack(frame, &message);
    } else {
        take_fragment(frame, &message, lane);
    }
    frame->note.flags |= unassigned && !pair->opened ? DT_DN_CONNECTION_ASSUMED : 0;
    if (!message.doubtful) {
        dt_dn_station *sender = dt_dn_station_of(dt_bus_node(bus, message.source));
        sender->heard = dt_bus_now(bus);
        sender->first_unanswered.frame = 0;
    }
}
