/* What a gap in the capture leaves unknown of a DeviceNet network. */
#include "devicenet/gap.h"

#include "devicenet/network.h"

static void forget_fragments(dt_dn_fragments *fragments)
{
    fragments->open = false;
    fragments->in_step = false;
}

static void forget_lane(dt_dn_lane *lane)
{
    forget_fragments(&lane->fragments);
    lane->seen = false;
}

static void forget_pair(dt_dn_pair *pair)
{
    pair->has_spoken = false;
    for (size_t channel = 0; channel < DT_DN_CHANNEL_COUNT; channel++) {
        pair->as_client[channel].in_step = false;
    }
    for (size_t lane = 0; lane < DT_DN_SENDER_LANES; lane++) {
        forget_fragments(&pair->lanes[lane].fragments);
    }
}

static void forget_station(dt_node *node)
{
    dt_dn_station *station = dt_dn_station_of(node);
    dt_dn_end_requests(node, true);
    station->first_unanswered.frame = 0;
    /* The owner of the address may have answered the check. */
    station->check.undecided = false;
    forget_lane(&station->output);
    for (size_t kind = 0; kind < DT_CIP_CONNECTION_COUNT; kind++) {
        dt_dn_connection *connection = &station->connections[kind];
        connection->watched_since = node->bus->clock;
        connection->unanswered = 0;
        forget_lane(&connection->input);
    }
}

void dt_dn_take_gap(dt_bus *bus)
{
    dt_dn_network *network = dt_dn_network_of(bus);
    for (size_t mac = 0; mac < DT_DN_MAC_COUNT; mac++) {
        if (bus->nodes[mac] != NULL) {
            forget_station(bus->nodes[mac]);
        }
        for (size_t target = 0; target < DT_DN_MAC_COUNT; target++) {
            if (network->pairs[mac][target] != NULL) {
                forget_pair(network->pairs[mac][target]);
            }
        }
    }
}

bool dt_dn_may_be_loss(const dt_bus *bus, const dt_rule *rule, int address)
{
    if (rule == &dt_dn_rules[DT_DN_NO_RESPONSE]) {
        /* Lost frames are not the answers alone, poll after poll. */
        const dt_dn_station *station = dt_dn_station_of(bus->nodes[address]);
        return station->connections[DT_CIP_POLL].unanswered < 2;
    }
    return rule == &dt_dn_rules[DT_DN_UNEXPECTED_RESPONSE] ||
           rule == &dt_dn_rules[DT_DN_FRAGMENT_SEQUENCE];
}
