/* The bus type, and the first sorting of its frames. */
#include "core/bus/recogniser.h"
#include "devicenet/describe.h"
#include "devicenet/gap.h"
#include "devicenet/network.h"

#include <string.h>

static const dt_protocol protocol = {"dnet", "DeviceNet", "DeviceNet with drive profiles"};
static const dt_field links[] = DT_LINK_FIELDS("dnet");

static const dt_option options[] = {
    {"out", "N", "the output assembly", NULL, 1, UINT16_MAX},
    {"in", "N", "the input assembly", NULL, 1, UINT16_MAX},
    {"cos", "N", "the change-of-state or cyclic input assembly, where it is another", NULL, 1,
     UINT16_MAX},
    {"out_size", "N", "bytes of a poll command; above 8 it comes in fragments", NULL, 0,
     DT_DN_MESSAGE_LIMIT},
    {"in_size", "N", "bytes of an input message; above 8 it comes in fragments", NULL, 0,
     DT_DN_MESSAGE_LIMIT},
    {"out_known", "N", "decode only the first N bytes of the outputs", NULL, 0, UINT8_MAX},
    {"in_known", "N", "decode only the first N bytes of the inputs", NULL, 0, UINT8_MAX},
    {"packet_rate", "N", "expected packet rate of the I/O connections in ms (0 for no time-out)",
     NULL, 0, UINT16_MAX},
    {"format", "8/8|8/16|16/16|16/8|epath", "bits of class and instance in explicit requests", NULL,
     0, 0},
    DT_END,
};

static void list(dt_catalog *catalog)
{
    dt_dn_list_frame_fields(catalog);
    dt_dn_list_explicit_fields(catalog);
    dt_dn_list_io_fields(catalog);
    dt_cip_list_objects(catalog);
    dt_catalog_add_rules(catalog, dt_dn_rules, DT_DN_RULE_COUNT);
}

static bool has_facet(const dt_device *device)
{
    return device->cip != NULL;
}

/* A standard data frame with the gap after it, less its stuff bits. */
static uint32_t wire_bits(const dt_telegram *telegram)
{
    enum { OVERHEAD = 47, ERROR_FRAME = 17 };
    return (telegram->record_flags & DT_RECORD_CAN_ERROR) != 0
               ? ERROR_FRAME
               : OVERHEAD + 8 * (uint32_t)telegram->bytes.length;
}

static void *new_station(void)
{
    enum { DEFAULT_EXPLICIT_RATE = 2500 };
    dt_dn_station *station = g_new0(dt_dn_station, 1);
    station->master = DT_NO_NODE;
    station->explicit_limit = DT_DN_SILENT_RATES * DEFAULT_EXPLICIT_RATE * DT_MILLISECOND;
    station->identity = DT_DN_NO_IDENTITY;
    return station;
}

void dt_dn_malformed(dt_dn_frame *frame, const char *what)
{
    const uint32_t can_id = frame->telegram.can_id;
    bool *reported = &dt_dn_network_of(frame->bus)->malformed_ids[can_id];
    frame->telegram.flags |= DT_TELEGRAM_DAMAGED;
    if (!*reported) {
        *reported = true;
        DT_DN_REPORT(frame->bus, DT_DN_MALFORMED, frame->telegram.node,
                     "The frame with identifier 0x%03X %s.", can_id, what);
    }
}

static void dispatch(dt_dn_frame *frame)
{
    switch (frame->note.kind) {
    case DT_DN_POLL_COMMAND:
        dt_dn_track_command(frame);
        break;
    case DT_DN_POLL_RESPONSE:
        dt_dn_track_input(frame, DT_CIP_POLL);
        break;
    case DT_DN_STROBE_RESPONSE:
        dt_dn_track_input(frame, DT_CIP_STROBE);
        break;
    case DT_DN_COS_DATA:
        dt_dn_track_input(frame, DT_CIP_COS);
        break;
    case DT_DN_MULTICAST_RESPONSE:
        dt_dn_track_input(frame, DT_CIP_MULTICAST);
        break;
    case DT_DN_STROBE_COMMAND:
    case DT_DN_MULTICAST_COMMAND:
        dt_dn_track_broadcast(frame);
        break;
    case DT_DN_COS_ACK:
        dt_dn_track_ack(frame);
        break;
    case DT_DN_MAC_CHECK:
        dt_dn_track_mac_check(frame);
        break;
    case DT_DN_REQUEST:
    case DT_DN_RESPONSE:
    case DT_DN_UNCONNECTED_REQUEST:
    case DT_DN_UCMM_REQUEST:
    case DT_DN_UCMM_RESPONSE:
    case DT_DN_OPENED_EXPLICIT:
    case DT_DN_UNASSIGNED:
        dt_dn_track_explicit(frame);
        break;
    case DT_DN_RESERVED:
        dt_dn_malformed(frame, "lies in a range that DeviceNet does not use");
        break;
    case DT_DN_CAN_ERROR:
        dt_dn_track_error(frame);
        break;
    default: /* the offline connection set is only described */
        break;
    }
}

static void track(dt_bus *bus, const dt_record *record)
{
    dt_dn_network *network = dt_dn_network_of(bus);
    const bool is_error = (record->flags & DT_RECORD_CAN_ERROR) != 0;
    if (G_UNLIKELY(!is_error &&
                   ((record->flags & DT_DN_FOREIGN_FLAGS) != 0 ||
                    record->can_id >= DT_DN_ID_COUNT || record->bytes.length > DT_DN_FRAME_SIZE))) {
        dt_bus_pass_over(bus, record);
        return;
    }
    /* Member by member: zeroing all of it would cost as much as tracking a cyclic frame. */
    dt_dn_frame frame;
    frame.bus = bus;
    frame.data = record->bytes;
    frame.id = dt_dn_identify(record->can_id);
    if (G_UNLIKELY(dt_bus_may_skip(bus, frame.id.mac)) && !is_error &&
        (frame.id.kind == DT_DN_POLL_COMMAND || frame.id.kind == DT_DN_POLL_RESPONSE)) {
        return;
    }
    dt_telegram_start(&frame.telegram, record);
    memset(&frame.note, 0, offsetof(dt_dn_note, pkw));
    frame.note.kind = is_error                              ? DT_DN_CAN_ERROR
                      : network->opened_ids[record->can_id] ? DT_DN_OPENED_EXPLICIT
                                                            : (uint16_t)frame.id.kind;
    dispatch(&frame);
    if (!is_error) {
        network->last_frame = dt_bus_now(bus);
        network->bus_off = false;
    }
    const size_t size =
        dt_dn_note_is_long(&frame.note) ? sizeof frame.note : offsetof(dt_dn_note, pkw);
    frame.telegram.note = (dt_bytes){(const uint8_t *)&frame.note, size};
    dt_bus_telegram(bus, &frame.telegram);
}

static void expire(dt_bus *bus)
{
    for (size_t mac = 0; mac < DT_DN_MAC_COUNT; mac++) {
        dt_node *node = bus->nodes[mac];
        if (node != NULL) {
            dt_dn_check_restart(node);
            dt_dn_check_connections(node);
            dt_dn_check_requests(node);
        }
    }
    dt_silence_check(bus, &dt_dn_silence);
}

static void finish(dt_bus *bus)
{
    for (size_t mac = 0; mac < DT_DN_MAC_COUNT; mac++) {
        dt_node *node = bus->nodes[mac];
        if (node != NULL) {
            dt_dn_finish_restart(node);
            dt_dn_end_requests(node, true);
            dt_dn_compare_sizes(node, DT_DN_CUT_SHORT);
            dt_pkw_finish(node, &dt_dn_station_of(node)->pkw);
        }
    }
}

static void release_station(dt_dn_station *station)
{
    g_free(station->pending);
    g_free(station->output.fragments.data);
    for (size_t kind = 0; kind < DT_CIP_CONNECTION_COUNT; kind++) {
        g_free(station->connections[kind].input.fragments.data);
    }
}

static void release(dt_bus *bus)
{
    dt_dn_network *network = dt_dn_network_of(bus);
    for (size_t mac = 0; mac < DT_DN_MAC_COUNT; mac++) {
        if (bus->nodes[mac] != NULL) {
            release_station(dt_dn_station_of(bus->nodes[mac]));
        }
        for (size_t target = 0; target < DT_DN_MAC_COUNT; target++) {
            dt_dn_pair *pair = network->pairs[mac][target];
            for (size_t lane = 0; pair != NULL && lane < DT_DN_SENDER_LANES; lane++) {
                g_free(pair->lanes[lane].fragments.data);
            }
            g_free(pair);
        }
    }
}

const dt_bus_type dt_bus_devicenet = {
    .name = "devicenet",
    .protocol = &protocol,
    .carriers = DT_CARRIER_CAN,
    .links = links,
    .options = options,
    .list = list,
    .find_param = dt_cip_standard_attribute,
    .has_facet = has_facet,
    .wire_bits = wire_bits,
    .probe_size = sizeof(dt_dn_evidence),
    .probe = dt_dn_probe,
    .state_size = sizeof(dt_dn_network),
    .new_station = new_station,
    .meet = dt_dn_recognise,
    .track = track,
    .expire = expire,
    .gap = dt_dn_take_gap,
    .may_be_loss = dt_dn_may_be_loss,
    .finish = finish,
    .release = release,
    .survey = &dt_dn_survey,
    .describe = dt_dn_describe,
};
