/* What a node keeps of its drive. The files of core/drive/ change it. */
#ifndef DT_CORE_DRIVE_STATE_H
#define DT_CORE_DRIVE_STATE_H

#include "core/bus/event.h"

enum { DT_SIGNAL_LIMIT = 96, DT_CYCLIC_LIMIT = 64, DT_CODE_SIZE = 120, DT_NAMING_LIMIT = 8 };
enum { DT_FLAG_LIMIT = 32 };

typedef struct {
    const dt_field *field; /* NULL if there is none yet */
    double number;
    uint32_t frame; /* where it took this value */
} dt_reading;

typedef struct {
    dt_reading latest;
    dt_reading before;
    uint64_t telegram; /* the bus's count when the latest came */
} dt_readings;

/* The last value of one code. It names a condition that starts later only if it is still current.
 */
typedef struct {
    const dt_field *field; /* NULL: not in use */
    char name[DT_CODE_SIZE];
    uint32_t code;
    dt_code_rank rank; /* DT_RANK_COUNT if this value names nothing */
    uint32_t seen_in;  /* frame, or UINT32_MAX for a code in the cyclic data */
    uint32_t first_in; /* the frame where it took this value */
    dt_time changed;   /* when it was seen to change, or DT_NEVER */
    bool in_name;      /* the condition has its name from it */
} dt_naming;

/* A fault or a warning. */
typedef struct {
    bool active;
    uint32_t since;          /* frame */
    char name[DT_CODE_SIZE]; /* "" until a code names it */
    uint32_t code;
    dt_code_rank rank; /* DT_RANK_COUNT without a name */
    dt_naming offers[DT_NAMING_LIMIT];
} dt_condition;

typedef enum { DT_ON_IDLE, DT_ON_TIME_OUT, DT_OCCASION_COUNT } dt_occasion;
typedef enum { DT_RESPONSE_UNKNOWN, DT_RUNS_ON, DT_STOPS, DT_TRIPS } dt_response;

/* What a drive is set to do when its master goes idle or silent. */
typedef struct {
    dt_response response;
    char source[DT_CODE_SIZE];
} dt_reaction;

enum { DT_READING_LIMIT = 6 };

/* Where a setpoint, a speed or a current stands in the data. */
typedef struct {
    const dt_item *item;
    uint64_t span; /* a bit for each of its bytes */
    bool is_word;  /* it is a whole integer of two bytes, as nearly all are */
} dt_reading_place;

typedef struct {
    const dt_layout *layout; /* NULL: nothing to compare with */
    size_t length;
    uint64_t code_bytes; /* a bit for each byte that is part of a fault or warning code */
    dt_reading_place readings[DT_READING_LIMIT];
    size_t reading_count;
    /* As dt_chunk gives them: */
    uint64_t role_bits[DT_CYCLIC_LIMIT / 8]; /* those that bear on state or command */
    uint64_t flag_bits[DT_CYCLIC_LIMIT / 8]; /* those that have a name */
    uint64_t data[DT_CYCLIC_LIMIT / 8];
} dt_last_data;

typedef struct {
    dt_state state;
    dt_roles status;
    dt_roles control;
    dt_command command;
    dt_moment commanded;
    int commander; /* the master that sent `control` */
    bool start_pending;
    bool start_ignored;
    bool idle;
    dt_time start_timeout;
    dt_condition fault;
    dt_condition warning;
    dt_reaction reactions[DT_OCCASION_COUNT];
    dt_last_data last[2];                 /* by dt_side */
    dt_readings readings[DT_CURRENT + 1]; /* by dt_quantity */
    dt_time next_sample;
    size_t flag_count;
    dt_reading flags[DT_FLAG_LIMIT]; /* words that hold named bits, as last told */
    dt_roles_memo words;
    size_t signal_count;
    dt_reading signals[DT_SIGNAL_LIMIT];
} dt_drive;

#endif
