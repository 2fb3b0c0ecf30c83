"""Drives are recognised in mid-stream, by every way in, and nothing else is taken for one."""

import gzip
import random

import incidents
import lookalikes
from lib.line import AcDrive, DeviceNetLine, ProfibusLine, ProfiDrive, Terminals
from support import CAPTURES, ScratchTest, rows, run
from test_excerpts import records_of

LINES = ((DeviceNetLine, AcDrive, "<"), (ProfibusLine, ProfiDrive, ">"))


def tripping(line_type, drive_type):
    """Node 5 trips after 2 s, and node 6 runs on."""
    drive = drive_type(5)
    line = line_type(drive, drive_type(6, 0.5), Terminals(20))
    line.run(2)
    drive.tripped = True
    line.run(1)
    return line


def stops_of(*arguments, **options):
    done = run("stops", "--format", "csv", *arguments, **options)
    header, *lines = (line.split(",") for line in done.stdout.splitlines())
    return [(int(line[header.index("node")]), line[header.index("cause")]) for line in lines]


def verdict_of(*arguments):
    return next(row["message"] for row in rows("summary", *arguments) if row["kind"] == "verdict")


class Recognition(ScratchTest):
    def test_every_way_in_finds_the_trip(self):
        for line_type, drive_type, _ in LINES:
            capture = tripping(line_type, drive_type).capture
            whole = self.write("whole.pcap", capture.pcap())
            records = records_of(capture.pcap())
            halves = [
                self.write(f"ring-{number}.pcap", capture.pcap()[:24] + b"".join(part))
                for number, part in enumerate((records[:9], records[9:]))
            ]
            converted = self.scratch / "converted.pcapng"
            run("convert", whole, "-o", converted, check=True)
            ways = ([whole], [self.write("whole.pcap.gz", gzip.compress(capture.pcap()))], ["--join", *halves], [converted])
            for arguments in ways:
                with self.subTest(line_type.__name__, way=arguments):
                    self.assertEqual(stops_of(*arguments), [(5, "fault")])
                    first = next(row for row in rows("timeline", *arguments) if row["event"] == "state")
                    self.assertEqual((first["frame"], first["state"]), (2, "running"))
            piped = run("stops", "--format", "json", "-", input=capture.pcap(), encoding=None)
            self.assertIn(b'"cause":"fault"', piped.stdout)

    def test_one_switch_turns_it_off_and_the_verdict_is_no_all_clear(self):
        for line_type, drive_type, _ in LINES:
            file = self.write("line.pcap", tripping(line_type, drive_type).capture.pcap())
            self.assertEqual(stops_of("--no-infer", file), [])
            self.assertIn("Not read: the cyclic data of nodes 5, 6 and 20.", verdict_of("--no-infer", file))
            self.assertIn("Not read: the cyclic data of node 20.", verdict_of(file))
            unread = [row["node"] for row in rows("check", "--no-infer", file) if row["rule"] == "drive.not_read"]
            self.assertEqual(unread, [5, 6, 20])

    def test_the_survey_writes_settings_that_need_no_inference(self):
        for (line_type, drive_type, _), model in zip(LINES, ("acdrive", "profidrive")):
            file = self.write("line.pcap", tripping(line_type, drive_type).capture.pcap())
            models = {row["node"]: row.get("model") for row in rows("survey", file)}
            self.assertEqual([models[5], models[6], models[20]], [model, model, None])
            config = self.scratch / f"{model}.conf"
            run("survey", file, "-o", config, check=True)
            self.assertEqual(stops_of("--no-infer", "--config", config, file), [(5, "fault")])

    def test_a_named_model_needs_no_assemblies(self):
        content = (CAPTURES / "ltmr-overload-trip.pcap").read_bytes()
        records = records_of(content)
        file = self.write("late.pcap", content[:24] + b"".join(records[len(records) // 3 :]))
        node = rows("stops", CAPTURES / "ltmr-overload-trip.pcap")[0]["node"]
        self.assertEqual(stops_of("--device", f"{node}=ltmr", file), [(node, "fault")])

    def test_an_identity_that_comes_later_holds_from_the_start(self):
        drive = AcDrive(5)
        line = DeviceNetLine(drive)
        line.run(1)
        slave = incidents.Slave(line.network, 5)
        slave.identify(587, 2, 2)
        line.run(0.2)
        file = self.write("line.pcap", line.capture.pcap())
        self.assertEqual([(row["model"], row["origin"]) for row in rows("survey", "-n", 5, file)], [("smv", "bus")])
        self.assertEqual([row["frame"] for row in rows("timeline", file) if row["event"] == "state"], [2])

    def test_a_claim_that_was_taken_back_is_not_made_again_lightly(self):
        """It runs as a drive would, then flickers into a fault and out with no command."""
        drive = AcDrive(5)
        line = DeviceNetLine(drive)
        line.run(1)
        for tripped in (True, False):
            drive.inputs = lambda: bytes([0xF5 if tripped else 0xF4, 4, 0x78, 5])
            line.run(0.02)
        del drive.inputs
        line.run(1)
        done = run("timeline", "-", input=line.capture.pcap(), encoding=None)
        claims = [line for line in done.stdout.decode().splitlines() if "survey" in line]
        self.assertEqual(["taken back" in claim for claim in claims], [False, True])

    def test_what_was_taken_back_is_no_part_of_the_result(self):
        for pause in (0, 40):  # the false stop still waits for its explanation, or has been told
            with self.subTest(pause=pause):
                piped = {"input": lookalikes.found_out(pause).capture.pcap(), "encoding": None}
                summary = rows("summary", "-", **piped)
                stops = [(row["node"], row["cause"]) for row in summary if row["kind"] == "stop"]
                self.assertEqual((stops, summary[0]["count"]), ([(6, "fault")], 1))
                self.assertRegex(summary[0]["message"], r"^At [^,]*, node 6 tripped")
                found = {(row["node"], row["rule"]) for row in summary if row["kind"] == "finding"}
                unread = {(5, "drive.not_read"), (6, "drive.not_read")}  # node 6 until it was recognised
                self.assertEqual(found - unread, {(6, "drive.fault"), (5, "drive.taken_back")})
                self.assertEqual([run("check", "-n", node, "-", **piped).returncode for node in (5, 6)], [0, 1])
                page = self.scratch / f"{pause}.html"
                run("report", "-o", page, "-", **piped)
                self.assertNotRegex(page.read_text(encoding="utf-8"), "(?i)node 5 tripped")

    def test_a_drive_that_is_exchanged_for_another_device_keeps_its_stops(self):
        drive = AcDrive(5)
        line = DeviceNetLine(drive)
        line.run(2)
        drive.tripped = True
        line.run(1)
        drive.outputs, drive.inputs = lambda: bytes(8), lambda: bytes([0xFF] * 8)
        line.run(2)
        file = self.write("line.pcap", line.capture.pcap())
        for summary in rows("summary", file), rows("summary", "-", input=file.read_bytes(), encoding=None):
            self.assertEqual([(row["node"], row["cause"]) for row in summary if row["kind"] == "stop"], [(5, "fault")])
            self.assertNotIn("drive.taken_back", [row.get("rule") for row in summary])

    def test_stations_that_only_look_like_drives_stay_raw(self):
        files = []
        for seed in range(12):
            for line_type, _, order in LINES:
                chance = random.Random(seed)
                kinds = enumerate(lookalikes.KINDS * 2, start=3)
                line = line_type(*(kind(address, chance, order) for address, kind in kinds), cycle=0.05)
                line.run(chance.choice((4, 10)))
                files.append(self.write(f"{line_type.__name__}-{seed}.pcap", line.capture.pcap()))
        surveyed = [row for row in rows("survey", *files) if 3 <= row["node"] < 3 + 2 * len(lookalikes.KINDS)]
        self.assertEqual(len(surveyed), 2 * len(lookalikes.KINDS) * len(files))
        self.assertEqual([row for row in surveyed if "model" in row], [])
        self.assertEqual([row for row in rows("check", *files) if row["severity"] != "note"], [])


class Silence(ScratchTest):
    def test_a_master_that_pauses_takes_its_drives_offline_from_when_it_began(self):
        for line_type, drive_type, _ in LINES:
            line = line_type(drive_type(5), drive_type(6))
            line.run(2)
            line.capture.wait(3)
            line.run(0.5)
            file = self.write("pause.pcap", line.capture.pcap())
            findings = [row["rule"] for row in rows("check", file) if row["severity"] != "note"]
            self.assertEqual(findings, ["drive.master_silent"])
            stops = rows("stops", file)
            self.assertEqual([(row["node"], row["cause"]) for row in stops], [(n, "communication_lost") for n in (5, 6)])
            self.assertAlmostEqual(stops[0]["time"], 2, delta=0.03)

    def test_a_trace_that_just_ends_says_who_runs(self):
        line = DeviceNetLine(AcDrive(5), AcDrive(6))
        line.run(2)
        self.assertEqual(
            verdict_of(self.write("end.pcap", line.capture.pcap())),
            "No drive stopped. No errors or warnings. The capture ends with nodes 5 and 6 running.",
        )
