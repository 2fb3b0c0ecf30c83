/* What Wireshark loads: registers the catalog, a dissector for each bus, and the carriers' hooks.
 */
#include "core/bus/registry.h"
#include "plugin/carriers/carriers.h"
#include "plugin/fields.h"
#include "plugin/preferences.h"
#include "plugin/remarks.h"
#include "plugin/statistics.h"
#include "plugin/stop_tree.h"
#include "plugin/stops.h"

static dissector_handle_t whole_frame_handle;

static dt_place whole_frame(tvbuff_t *tvb, packet_info *pinfo)
{
    return (dt_place){pinfo, tvb_get_ds_tvb(tvb)};
}

static bool take_serial(proto_tree *tree, dt_place place, const dt_bus_type *type)
{
    const dt_place frame = whole_frame(place.tvb, place.pinfo);
    return dt_network_take_frame(tree, frame) || dt_rtac_take_frame(tree, frame) ||
           dt_serial_take(tree, place, DT_CARRIER_STREAM, (dt_line_setup){.type = type});
}

/* Reached by Decode As, an exported PDU's name, the DLT_USER table or a recognised conversation. */
static int dissect_bus(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data, void *bus)
{
    const dt_bus_type *type = bus;
    const dt_place place = {pinfo, tvb};
    bool ours = false;
    if ((type->carriers & DT_CARRIER_CAN) == 0) {
        ours = take_serial(tree, place, type);
    } else if (data != NULL) {
        ours = dt_can_take(tree, place, data, type);
    } else {
        ours = dt_can_take_socketcan(tree, place, type);
    }
    /* 0 refuses a frame, and an empty one may well be ours. */
    return ours ? MAX(1, (int)tvb_captured_length(tvb)) : 0;
}

/* Runs for every frame of every capture, so each carrier first makes sure that it is concerned. */
static int dissect_whole_frame(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree,
                               void *data G_GNUC_UNUSED)
{
    const dt_place frame = {pinfo, tvb};
    if (!dt_can_frame_was_taken() && !dt_network_take_frame(tree, frame)) {
        dt_can_take_frame(tree, frame);
        dt_serial_take_frame(tree, frame);
    }
    dt_stop_tree_show(tree, frame);
    return (int)tvb_captured_length(tvb);
}

static void start_capture(void)
{
    dt_shapes_start();
    dt_lines_start();
}

static void end_capture(void)
{
    dt_history_clear();
    dt_shapes_end();
    dt_lines_end();
}

static void register_all(void)
{
    const int protocol =
        proto_register_protocol("drivetrace: findings and changes", "drivetrace", "drivetrace");
    dt_fields_register();
    dt_remarks_register(protocol);
    dt_preferences_register(protocol);
    dt_statistics_register();
    dt_stop_tree_register();
    for (const dt_bus_type *const *type = dt_bus_types; *type != NULL; type++) {
        register_dissector_with_data((*type)->protocol->filter, dissect_bus,
                                     dt_ws_protocol_of((*type)->protocol)->id, (void *)*type);
    }
    dt_serial_register(protocol);
    dt_network_register(protocol);
    whole_frame_handle = dt_silent_handle(dissect_whole_frame, protocol,
                                          "drivetrace search of whole frames", "drivetrace_search");
    register_init_routine(start_capture);
    register_postseq_cleanup_routine(dt_stops_settle);
    register_cleanup_routine(end_capture);
}

static void hook_all(void)
{
    dt_can_hook();
    dt_serial_hook();
    dt_network_hook();
    register_postdissector(whole_frame_handle);
}

DT_PLUGIN_EXPORT const char plugin_version[] = DT_VERSION;
DT_PLUGIN_EXPORT const int plugin_want_major = WIRESHARK_VERSION_MAJOR;
DT_PLUGIN_EXPORT const int plugin_want_minor = WIRESHARK_VERSION_MINOR;

DT_PLUGIN_EXPORT void plugin_register(void);
void plugin_register(void)
{
    static const proto_plugin plugin = {register_all, hook_all};
    proto_register_plugin(&plugin);
}

DT_PLUGIN_EXPORT uint32_t plugin_describe(void);
uint32_t plugin_describe(void)
{
    return DT_PLUGIN_DESCRIPTION;
}
