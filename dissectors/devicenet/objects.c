#include "devicenet/objects.h"

static void format_revision(const dt_value *value, dt_text *out)
{
    /* The LTMR's guide gives both parts two bytes. */
    const size_t width = value->bytes.length / 2;
    if (value->bytes.length == 2 || value->bytes.length == 4) {
        dt_text_printf(out, "%u.%u", dt_uint(value->bytes, 0, width, DT_LITTLE_ENDIAN),
                       dt_uint(value->bytes, width, width, DT_LITTLE_ENDIAN));
    } else {
        dt_text_add(out, "bytes ");
        dt_text_add_bytes(out, value->bytes);
    }
}

static void format_allocation(const dt_value *value, dt_text *out)
{
    const uint8_t master = dt_u8(value->bytes, 1);
    dt_dn_add_choice(out, dt_u8(value->bytes, 0));
    if (value->bytes.length > 1 && master != UINT8_MAX) {
        dt_text_printf(out, " for master %u", master);
    }
}

static void format_path(const dt_value *value, dt_text *out)
{
    const uint16_t instance = dt_dn_assembly_of_path(value->bytes);
    if (instance != 0) {
        dt_text_printf(out, "assembly %u", instance);
    } else {
        dt_text_add(out, value->bytes.length > 0 ? "path " : "none");
        dt_text_add_bytes(out, value->bytes);
    }
}

/* clang-format off */

#define GET(attribute, filter_, name_, ...) {attribute, {.filter = "dnet." filter_, .name = (name_), .type = __VA_ARGS__}, true, false}
#define SET(attribute, filter_, name_, ...) {attribute, {.filter = "dnet." filter_, .name = (name_), .type = __VA_ARGS__}, false, false}
#define CHOICES(...) .names = (const dt_name[]){__VA_ARGS__, DT_END}

static const dt_param any_class[] = {
    GET(1, "object.revision", "Revision of the class", DT_U16),
    GET(2, "object.max_instance", "Highest instance", DT_U16),
};

static const dt_field identity_status[] = {
    {DT_BIT("dnet.identity.status.owned", "Owned by a master", 0)},
    {DT_BIT("dnet.identity.status.configured", "Configured", 2)},
    {DT_BIT("dnet.identity.status.minor_recoverable", "Minor recoverable fault", 8)},
    {DT_BIT("dnet.identity.status.minor_unrecoverable", "Minor unrecoverable fault", 9)},
    {DT_BIT("dnet.identity.status.major_recoverable", "Major recoverable fault", 10)},
    {DT_BIT("dnet.identity.status.major_unrecoverable", "Major unrecoverable fault", 11)},
    DT_END,
};

static const dt_param identity[] = {
    GET(DT_CIP_VENDOR, "identity.vendor", "Vendor", DT_U16, .names = dt_cip_vendors),
    GET(DT_CIP_DEVICE_TYPE, "identity.device_type", "Device type", DT_U16, .names = dt_cip_device_types),
    GET(DT_CIP_PRODUCT_CODE, "identity.product_code", "Product code", DT_U16),
    GET(DT_CIP_REVISION, "identity.revision", "Revision", DT_BYTES, .format = format_revision),
    GET(5, "identity.status", "Status", DT_U16, .bits = identity_status),
    GET(DT_CIP_SERIAL_NUMBER, "identity.serial_number", "Serial number", DT_U32, .hex = true),
    GET(DT_CIP_PRODUCT_NAME, "identity.product_name", "Product name", DT_TEXT),
    GET(8, "identity.state", "State", DT_U8, .names = dt_cip_device_states),
    GET(9, "identity.consistency", "Configuration consistency value", DT_U16, .hex = true),
    SET(10, "identity.heartbeat_interval", "Heartbeat interval", DT_U8, .unit = "s"),
};

static const dt_param router[] = {
    GET(1, "router.classes", "List of classes", DT_BYTES),
    GET(2, "router.connections_available", "Most connections", DT_U16),
    GET(3, "router.connections_active", "Active connections", DT_U16),
    GET(4, "router.connection_ids", "List of active connections", DT_BYTES),
};

static const dt_param port[] = {
    SET(1, "port.mac", "MAC ID", DT_U8),
    SET(2, "port.baud_rate", "Baud rate", DT_U8, CHOICES({0, "125 kbit/s"}, {1, "250 kbit/s"}, {2, "500 kbit/s"})),
    SET(3, "port.bus_off_action", "Action on bus-off", DT_U8, CHOICES({0, "stay off the bus"}, {1, "reset and go on"})),
    SET(4, "port.bus_off_count", "Bus-off counter", DT_U8),
    GET(5, "port.allocation", "Allocation", DT_BYTES, .format = format_allocation),
};

static const dt_param assembly[] = {
    GET(1, "assembly.members", "Number of members", DT_U16),
    SET(DT_CIP_ASSEMBLY_DATA, "assembly.data", "Assembly data", DT_BYTES),
};

static const dt_param connection[] = {
    GET(1, "connection.state", "Connection state", DT_U8, CHOICES({0, "nonexistent"}, {1, "configuring"}, {2, "waiting for the connection ID"}, {3, "established"}, {4, "timed out"}, {5, "deferred delete"})),
    GET(2, "connection.type", "Connection type", DT_U8, CHOICES({0, "explicit"}, {1, "I/O"})),
    GET(3, "connection.trigger", "Transport class and trigger", DT_U8, .hex = true),
    GET(4, "connection.produced_id", "Produced connection ID", DT_U16, .hex = true),
    GET(5, "connection.consumed_id", "Consumed connection ID", DT_U16, .hex = true),
    GET(6, "connection.characteristics", "Initial communication characteristics", DT_U8, .hex = true),
    GET(DT_CIP_PRODUCED_SIZE, "connection.produced_size", "Produced size in bytes", DT_U16),
    GET(DT_CIP_CONSUMED_SIZE, "connection.consumed_size", "Consumed size in bytes", DT_U16),
    SET(DT_CIP_PACKET_RATE, "connection.packet_rate", "Expected packet rate", DT_U16, .unit = "ms"),
    SET(12, "connection.timeout_action", "Action on time-out", DT_U8, CHOICES({0, "stay timed out"}, {1, "auto delete"}, {2, "auto reset"}, {3, "deferred delete"})),
    GET(13, "connection.produced_path_length", "Length of the produced path", DT_U16),
    SET(DT_CIP_PRODUCED_PATH, "connection.produced_path", "Produced path", DT_BYTES, .format = format_path),
    GET(15, "connection.consumed_path_length", "Length of the consumed path", DT_U16),
    SET(DT_CIP_CONSUMED_PATH, "connection.consumed_path", "Consumed path", DT_BYTES, .format = format_path),
    SET(17, "connection.inhibit_time", "Production inhibit time", DT_U16, .unit = "ms"),
};

static const dt_param parameter_class[] = {
    GET(8, "parameter.class_descriptor", "Parameter class descriptor", DT_U16, .hex = true),
    GET(9, "parameter.configuration_assembly", "Configuration assembly", DT_U16),
    GET(10, "parameter.language", "Native language", DT_U16, CHOICES({0, "English"})),
};

/* Attribute 1, the value, is the device's own. */
static const dt_param parameter[] = {
    GET(2, "parameter.link_path_size", "Size of the link path", DT_U8),
    GET(3, "parameter.link_path", "Link path", DT_BYTES),
    GET(4, "parameter.descriptor", "Parameter descriptor", DT_U16, .hex = true),
    GET(5, "parameter.data_type", "Data type", DT_U8, .hex = true),
    GET(6, "parameter.data_size", "Data size in bytes", DT_U8),
};

static const dt_param group_class[] = {
    GET(8, "parameter_group.language", "Native language", DT_U16, CHOICES({0, "English"})),
};

enum { FIRST_MEMBER = 3 };

static const dt_param group[] = {
    GET(1, "parameter_group.name", "Group name", DT_TEXT),
    GET(2, "parameter_group.count", "Number of members", DT_U16),
    GET(FIRST_MEMBER, "parameter_group.member", "Parameter in the group", DT_U16),
};

static const dt_param ack_handler[] = {
    SET(1, "ack_handler.timer", "Acknowledge timer", DT_U16, .unit = "ms"),
    SET(2, "ack_handler.retry_limit", "Retry limit", DT_U8),
    GET(3, "ack_handler.connection", "Producing connection", DT_U16),
};

/* Instance 1 stands for every instance, and class 0 for every class. */
#define OBJECT(title, class_id, instance, array) {title, DT_CIP_OBJECT(class_id, instance), DT_ROWS(array)}

static const dt_param_table objects[] = {
    OBJECT("CIP: the class attributes of any object", 0, 0, any_class),
    OBJECT("CIP Identity object", DT_CIP_IDENTITY, 1, identity),
    OBJECT("CIP Message Router object", DT_CIP_ROUTER, 1, router),
    OBJECT("CIP DeviceNet object", DT_CIP_DEVICENET, 1, port),
    OBJECT("CIP Assembly object, any instance", DT_CIP_ASSEMBLY, 1, assembly),
    OBJECT("CIP Connection object, any instance", DT_CIP_CONNECTION, 1, connection),
    OBJECT("CIP Parameter class", DT_CIP_PARAMETER, 0, parameter_class),
    OBJECT("CIP Parameter object, any instance", DT_CIP_PARAMETER, 1, parameter),
    OBJECT("CIP Parameter Group class", DT_CIP_PARAMETER_GROUP, 0, group_class),
    OBJECT("CIP Parameter Group object, any instance", DT_CIP_PARAMETER_GROUP, 1, group),
    OBJECT("CIP Acknowledge Handler object", DT_CIP_ACK_HANDLER, 1, ack_handler),
};

/* clang-format on */

const dt_param *dt_cip_standard_attribute(dt_param_id id)
{
    enum { FIRST_VENDOR_CLASS = 0x64 };
    if (id.space != DT_SPACE_CIP) {
        return NULL;
    }
    const bool is_member = id.number == DT_CIP_PARAMETER_GROUP && id.instance != 0;
    const uint16_t attribute = is_member ? MIN(id.sub, FIRST_MEMBER) : id.sub;
    const dt_param *row = NULL;
    for (size_t i = 0; row == NULL && id.number < FIRST_VENDOR_CLASS && i < DT_COUNT(objects);
         i++) {
        const dt_param_id first = objects[i].first;
        if ((first.number == id.number || first.number == 0) &&
            first.instance == (id.instance != 0)) {
            row = dt_param_find(&objects[i], attribute);
        }
    }
    return row;
}

const dt_param *dt_cip_attribute(const dt_node *node, dt_param_id id)
{
    const dt_param *row = dt_node_param(node, id);
    const dt_cip_device *cip = node->device != NULL ? node->device->cip : NULL;
    if (row != NULL && cip != NULL && cip->adapt != NULL) {
        row = cip->adapt(node, row);
    }
    return row != NULL ? row : dt_cip_standard_attribute(id);
}

dt_bytes dt_cip_identity_part(dt_bytes all, uint16_t attribute)
{
    static const uint8_t offsets[] = {0, 2, 4, 6, 8, 10, 14};
    const size_t offset = offsets[attribute - 1];
    const size_t width =
        attribute == DT_CIP_PRODUCT_NAME ? 1U + dt_u8(all, offset) : offsets[attribute] - offset;
    return dt_has(all, offset, width) ? dt_slice(all, offset, width) : DT_NOWHERE;
}

void dt_cip_list_objects(dt_catalog *catalog)
{
    for (size_t i = 0; i < DT_COUNT(objects); i++) {
        dt_catalog_add_params(catalog, &objects[i]);
    }
}
