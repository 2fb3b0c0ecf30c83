#include "core/tables/rule.h"

const char *dt_severity_name(dt_severity severity)
{
    static const char *const names[] = {"note", "warning", "error"};
    return names[severity];
}

const dt_rule dt_core_rules[DT_CORE_RULE_COUNT] = {
    [DT_RULE_FAULT] = {"drive.fault", DT_ERROR, "Drive fault",
                       "Remove the cause before a reset; the drive's fault history keeps the code.",
                       false},
    [DT_RULE_FAULT_CODE] = {"drive.fault_code", DT_NOTE, "Code of an earlier fault",
                            "Look the code up in the drive's manual.", false},
    [DT_RULE_WARNING] = {"drive.warning", DT_WARNING, "Drive warning",
                         "The drive can still run, but may trip if the cause lasts.", false},
    [DT_RULE_WARNING_CODE] = {"drive.warning_code", DT_NOTE, "Code of an earlier warning",
                              "Look the code up in the drive's manual.", false},
    [DT_RULE_BOTH_DIRECTIONS] = {"drive.both_directions", DT_WARNING,
                                 "Forward and reverse commanded together",
                                 "Check the interlock of the two run bits in the master's program.",
                                 false},
    [DT_RULE_START_FAILED] = {"drive.start_failed", DT_WARNING, "Start commanded and not followed",
                              "Check the drive's control source, enable inputs and start delay.",
                              false},
    [DT_RULE_START_IGNORED] =
        {"drive.start_ignored", DT_WARNING, "Start in a control word that is not valid",
         "The master must set the word's data-valid bit (bit 10 on PROFIBUS).", false},
    [DT_RULE_START_INHIBITED] = {"drive.start_inhibited", DT_WARNING,
                                 "Start while switch-on is inhibited",
                                 "The master must take the start back first, then give it again.",
                                 false},
    [DT_RULE_START_REFUSED] =
        {"drive.start_refused", DT_WARNING, "Start refused again and again",
         "Check the drive's control source, and the input that enables control from the network.",
         false},
    [DT_RULE_CHATTER] = {"drive.chatter", DT_WARNING, "Chattering start",
                         "So many starts wear the motor and its contactor: debounce the signal "
                         "behind the run command.",
                         false},
    [DT_RULE_RESET_LOOP] =
        {"drive.reset_loop", DT_WARNING, "Trips and resets in a loop",
         "A reset does not remove the cause, and each new start into it may do damage.", false},
    [DT_RULE_LIMITING] =
        {"drive.limiting", DT_WARNING, "Lasting current or torque limit",
         "Check the driven machine for a jam or an overload, and the limit's setting.", false},
    [DT_RULE_SETPOINT_MISSED] =
        {"drive.setpoint_missed", DT_WARNING, "Setpoint not followed",
         "Check the load, the drive's limits, and where it takes its reference from.", false},
    [DT_RULE_MASTER_SILENT] = {"drive.master_silent", DT_ERROR, "The master has stopped polling",
                               "Check the master's power and mode. If all goes on afterwards with "
                               "no new start-up, the capture may have a gap instead.",
                               true},
    [DT_RULE_NODE_SILENT] = {"drive.node_silent", DT_ERROR, "A node has fallen silent",
                             "Check the node's power and its cable.", true},
    [DT_RULE_NOT_POLLED] = {"drive.not_polled", DT_WARNING, "A node is no longer polled",
                            "Check whether the master has taken it off its scan list, and why.",
                            true},
    [DT_RULE_NOT_READ] =
        {"drive.not_read", DT_NOTE, "Cyclic data not read",
         "If it is a drive, a stop there went unseen: say what it is with --device.", false},
    [DT_RULE_TAKEN_BACK] = {"drive.taken_back", DT_NOTE, "Taken for a drive by mistake",
                            "Disregard its states, stops, faults and warnings in those frames.",
                            false},
    [DT_RULE_TRUNCATED] = {"capture.truncated", DT_WARNING, "Capture cut short",
                           "All that came before the cut is analysed.", false},
    [DT_RULE_CORRUPT] = {"capture.corrupt", DT_WARNING, "Damaged part of a capture",
                         "Findings just after it may come from the missing frames.", false},
    [DT_RULE_SKIPPED_LINES] = {"capture.skipped_lines", DT_WARNING, "Lines not understood",
                               "Frames in them are missing from the analysis.", false},
    [DT_RULE_TIME_ORDER] =
        {"capture.time_order", DT_WARNING, "Time steps back",
         "Durations across the step are not reliable; later steps are not reported.", false},
    [DT_RULE_UNRECOGNISED] = {"capture.unrecognised", DT_WARNING, "Traffic of no known bus",
                              "If you know the bus, name it with --bus.", false},
    [DT_RULE_LIMIT] = {"capture.limit", DT_WARNING, "Limit reached",
                       "What lies past the limit is not analysed.", false},
    [DT_RULE_ASSUMPTION] = {"capture.assumption", DT_NOTE, "File read under an assumption",
                            "Check that it holds for this file.", false},
    [DT_RULE_SOURCE_LOST] = {"capture.source_lost", DT_WARNING,
                             "Adapter or interface lost while recording",
                             "Check its cable and power. It is opened again as soon as it is back.",
                             false},
    [DT_RULE_LOST_FRAMES] =
        {"capture.lost_frames", DT_WARNING, "Frames lost by the capture",
         "This is no fault of the bus: give the capturing computer less load or a larger buffer.",
         false},
    [DT_RULE_MAYBE_LOST] =
        {"capture.maybe_lost", DT_NOTE, "Missing frame that the capture may have lost",
         "The capture has dropped frames at unknown places, and this may be one of them.", false},
    [DT_RULE_COARSE_CLOCK] = {"capture.coarse_clock", DT_NOTE, "Coarse clock",
                              "Times and durations may be off by one step, and a time-out counts "
                              "only once it is a step overdue.",
                              false},
    [DT_RULE_WRONG_TIME] = {"capture.wrong_time", DT_WARNING, "Single wrong time stamp",
                            "Later ones are treated alike, and are not reported.", false},
    [DT_RULE_STRAY_REPLIES] = {"capture.stray_replies", DT_WARNING,
                               "Only stray bytes in place of replies",
                               "Check the wiring (A and B swapped, termination, bias resistors), "
                               "and that the stations and the capture use one baud rate.",
                               true},
};
