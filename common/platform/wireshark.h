/* Wireshark's API, with all that differs between 4.0 and 4.6 in this one place. */
#ifndef DT_COMPAT_WIRESHARK_H
#define DT_COMPAT_WIRESHARK_H

#include <ws_version.h>

#include <epan/packet.h>

#include <epan/dissectors/packet-socketcan.h>
#include <epan/stats_tree.h>
#include <epan/unit_strings.h>
#include <wiretap/wtap.h>

#include <stdbool.h>
#include <stdint.h>

#define DT_WIRESHARK_SINCE(major, minor)                                                           \
    (WIRESHARK_VERSION_MAJOR * 100 + WIRESHARK_VERSION_MINOR >= (major)*100 + (minor))

#if DT_WIRESHARK_SINCE(4, 4)
typedef bool dt_heuristic_result;
typedef bool dt_preference_bool;
#else
typedef gboolean dt_heuristic_result;
typedef gboolean dt_preference_bool;
#endif

/* Wireshark's own macro imports, for code that is built outside its tree. */
#ifdef _WIN32
#define DT_PLUGIN_EXPORT __declspec(dllexport)
#else
#define DT_PLUGIN_EXPORT WS_DLL_PUBLIC_DEF
#endif

/* Later loaders ask a plugin what it holds. */
#if DT_WIRESHARK_SINCE(4, 4)
#include <wsutil/plugins.h>
#define DT_PLUGIN_DESCRIPTION WS_PLUGIN_DESC_DISSECTOR
#else
#define DT_PLUGIN_DESCRIPTION 0
#endif

/* `fd` began as a boolean and became an enumeration, in which classic CAN is still 0. */
static inline bool dt_can_is_classic(const struct can_info *info)
{
    return info->fd == 0;
}

/* With several sections in a file, later versions number the interfaces of each from 0. */
#if DT_WIRESHARK_SINCE(4, 2)
#define DT_SECTION(pinfo) ((pinfo)->rec->section_number)
#define DT_INTERFACE(pinfo, id) (pinfo)->epan, id, DT_SECTION(pinfo)
#else
#define DT_SECTION(pinfo) 0
#define DT_INTERFACE(pinfo, id) (pinfo)->epan, id
#endif

/* From 4.6 on, a record of libwiretap holds its own data. */
#if DT_WIRESHARK_SINCE(4, 6)
typedef struct {
    wtap_rec head;
} dt_wtap_record;
#define DT_WTAP_DATA(record) (&(record)->head.data)
#define DT_WTAP_READ_INTO(record) &(record)->head
#define DT_WTAP_INIT(record, space) wtap_rec_init(&(record)->head, space)
#define DT_WTAP_CLEAR(record) wtap_rec_cleanup(&(record)->head)
#else
typedef struct {
    wtap_rec head;
    Buffer data;
} dt_wtap_record;
#define DT_WTAP_DATA(record) (&(record)->data)
#define DT_WTAP_READ_INTO(record) &(record)->head, &(record)->data
#define DT_WTAP_INIT(record, space)                                                                \
    (wtap_rec_init(&(record)->head), ws_buffer_init(&(record)->data, space))
#define DT_WTAP_CLEAR(record) (wtap_rec_cleanup(&(record)->head), ws_buffer_free(&(record)->data))
#endif

#endif
