#include "input/reader.h"

enum { NAME_SIZE = 128, JULIAN_1970 = 719163 };

/* Clocks that count from power-on or from the start of a measurement stay far below this. */
#define EARLIEST_DATE (10 * 365 * DT_DAY)

/* In this machine's zone, as Wireshark takes it, so that dates are shown as the file has them. */
static dt_time from_local(dt_time time)
{
    g_autoptr(GTimeZone) zone = g_time_zone_new_local();
    gint64 seconds = time / DT_SECOND;
    const int interval = g_time_zone_adjust_time(zone, G_TIME_TYPE_DAYLIGHT, &seconds);
    return time - g_time_zone_get_offset(zone, interval) * DT_SECOND;
}

void dt_input_set_origin(dt_input *input, dt_time time)
{
    input->has_origin = true;
    input->first_time = time;
    input->facts.dated = time >= EARLIEST_DATE;
    input->facts.origin = input->facts.dated && input->local_time ? from_local(time) : time;
}

G_GNUC_NO_INLINE
dt_time dt_input_unusual_time(dt_input *input, dt_time time)
{
    time = CLAMP(time, -DT_TIME_LIMIT, 2 * DT_TIME_LIMIT);
    if (!input->has_origin) {
        dt_input_set_origin(input, time);
    }
    return CLAMP(time - input->first_time, -DT_TIME_LIMIT, DT_TIME_LIMIT);
}

bool dt_midnight(uint32_t year, uint32_t month, uint32_t day, dt_time *time)
{
    if (year < 1970 || year > 2099 || month > 12 || day > 31 ||
        !g_date_valid_dmy((GDateDay)day, (GDateMonth)month, (GDateYear)year)) {
        return false;
    }
    GDate date;
    g_date_clear(&date, 1);
    g_date_set_dmy(&date, (GDateDay)day, (GDateMonth)month, (GDateYear)year);
    *time = ((dt_time)g_date_get_julian(&date) - JULIAN_1970) * DT_DAY;
    return true;
}

static bool has_room(dt_input *input, bool speculative)
{
    const uint32_t limit = speculative ? DT_SPECULATIVE_LIMIT : DT_BUS_LIMIT;
    if (input->channel_counts[speculative] < limit) {
        return true;
    }
    if (!input->limit_reported) {
        input->limit_reported = true;
        dt_input_problem(input, DT_RULE_LIMIT, "Frame %u passes the limit of %u %s in one file.",
                         input->facts.frames, limit,
                         speculative ? "network conversations" : "buses");
    }
    return false;
}

uint32_t dt_input_channel_for(dt_input *input, dt_channel channel)
{
    /* The carrier leads the key, since one interface may have lines of several kinds. */
    char key[NAME_SIZE];
    dt_text text = DT_TEXT_OVER(key);
    dt_text_add_integer(&text, channel.carrier);
    const size_t name_offset = text.length;
    dt_text_add_escaped(&text, dt_string_bytes(channel.interface));
    const uint32_t known = GPOINTER_TO_UINT(g_hash_table_lookup(input->channel_numbers, key));
    if (known != 0) {
        return known - 1;
    }
    if (!has_room(input, channel.speculative)) {
        return DT_NO_CHANNEL;
    }
    char *kept = g_strdup(key);
    channel.interface = kept + name_offset;
    input->channel_counts[channel.speculative]++;
    g_ptr_array_add(input->channels, g_memdup2(&channel, sizeof channel));
    g_hash_table_insert(input->channel_numbers, kept, GUINT_TO_POINTER(input->channels->len));
    return input->channels->len - 1;
}

static uint32_t find_can_channel(dt_input *input, uint32_t number)
{
    char name[NAME_SIZE];
    dt_text text = DT_TEXT_OVER(name);
    dt_text_add(&text, "CAN-");
    dt_text_add_integer(&text, number);
    return dt_input_channel_for(input, (dt_channel){.interface = name, .carrier = DT_CARRIER_CAN});
}

uint32_t dt_input_can_channel(dt_input *input, uint32_t number)
{
    if (number >= DT_COUNT(input->can_channels)) {
        return find_can_channel(input, number);
    }
    if (input->can_channels[number] == 0) {
        input->can_channels[number] = find_can_channel(input, number) + 1;
    }
    return input->can_channels[number] - 1;
}

void dt_input_problem(dt_input *input, dt_core_rule rule, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *detail = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    input->cut_reported = input->cut_reported || rule == DT_RULE_TRUNCATED;
    input->listener.on_problem(input->listener.context, rule, detail);
}

void dt_input_cut(dt_input *input, uint64_t offset)
{
    dt_input_problem(input, DT_RULE_TRUNCATED,
                     "The capture ends after frame %u, in a record that starts at byte %" PRIu64
                     ".",
                     input->facts.frames, offset);
}

void dt_input_damage(dt_input *input, uint64_t offset)
{
    if (input->damaged_parts < DT_DAMAGE_REPORT_LIMIT) {
        input->damaged_parts++;
        dt_input_problem(input, DT_RULE_CORRUPT,
                         "After frame %u, %" PRIu64 " bytes from byte %" PRIu64
                         " on hold no valid record and are passed over.%s",
                         input->facts.frames, input->source->offset - offset, offset,
                         input->damaged_parts == DT_DAMAGE_REPORT_LIMIT
                             ? " Further damage is not reported."
                             : "");
    }
}

void dt_input_fail(dt_input *input, const char *format, ...)
{
    if (input->failure == NULL) {
        va_list arguments;
        va_start(arguments, format);
        input->failure = g_strdup_vprintf(format, arguments);
        va_end(arguments);
    }
}

bool dt_refuse(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(DT_ERROR_DOMAIN, 0, format, arguments));
    va_end(arguments);
    return false;
}
