"""On every sample, Wireshark shows what the analyzer does, however its frames are visited."""

import functools
import json
import random
from collections import defaultdict

import lookalikes
import wireshark
from support import SANITIZED, config_of, samples
from wireshark import BUSES, AgreementTest, Sharkd, as_list, catalog, packets, rows_in_one_pass, telegrams_in

# A bus shows itself within this many frames; those before stay with Wireshark's own dissectors.
RECOGNISED_BY = 8
CLICKS = 25
# Each start of tshark takes seconds under the sanitizers.
TWO_PASS_STEP = 6 if SANITIZED else 1
# The release build has had every sample clicked and filtered.
SHARKD_STEP = 3 if SANITIZED else 1


@functools.cache
def captures():
    """Those that Wireshark cannot read are converted first."""
    shared = [wireshark.sample(sample.name) for sample in samples()]
    return [path if path.suffix != ".hex" else wireshark.converted(path) for path in shared]


def config_path(capture):
    return "".join(map(str, config_of(capture)[1:]))


@functools.cache
def trees(capture, *arguments):
    return packets(capture, "-o", f"drivetrace.config:{config_path(capture)}", *arguments)


def is_ours(name):
    """sharkd does not name a heading."""
    return catalog("fields").get(name, {"type": "group"})["type"] != "group" or name.startswith("drivetrace.")


def labels_in_pdml(packet):
    fields = [field for field in packet.iter("field") if is_ours(field.get("name")) and not field.get("hide")]
    return [(field.get("name"), field.get("showname")) for field in fields]


def labels_in_sharkd(nodes):
    for node in nodes:
        name = node.get("f", "").split(" ")[0]
        if is_ours(name):
            yield name, node["l"]
        yield from labels_in_sharkd(node.get("n", []))


def without_hindsight(labels):
    return [(name, label) for name, label in labels if not name.endswith(".response_in") and "drive.stop" not in name]


def literal(name, value):
    if isinstance(value, bool):
        return int(value)
    if catalog("fields")[name]["type"] == "bytes":
        return value.replace(" ", ":") if " " in value else f"0x{value}"
    return json.dumps(value, ensure_ascii=False)


class Samples(AgreementTest):
    def each_capture(self, check, step=1):
        self.assertGreater(len(captures()), 10)
        for capture in captures()[::step]:
            with self.subTest(capture.name):
                check(capture)

    def each_loaded(self, check):
        with Sharkd() as sharkd:
            self.each_capture(lambda capture: check(capture, self.loaded(sharkd, capture)), SHARKD_STEP)

    def loaded(self, sharkd, capture):
        sharkd.load(capture, config=config_path(capture))
        return sharkd

    def test_fields_and_findings_are_the_analyzers(self):
        self.each_capture(
            lambda capture: self.assert_agree(capture, trees(capture), *config_of(capture), unclaimed=RECOGNISED_BY)
        )

    def test_two_passes_add_only_what_later_frames_show(self):
        def check(capture):
            for once, twice in zip(trees(capture), trees(capture, "-2"), strict=True):
                self.assertEqual(without_hindsight(labels_in_pdml(once)), without_hindsight(labels_in_pdml(twice)))

        self.each_capture(check, TWO_PASS_STEP)

    def test_stops_are_the_analyzers(self):
        def check(capture):
            told = rows_in_one_pass("stops", *config_of(capture), capture)
            shown = list(wireshark.stops_in(trees(capture, "-2")))
            self.assertEqual(len(shown), len(told))
            for parts, row in zip(shown, told):
                for key in ("node", "frame", "cause", "inferred", "began", "began_frame", "began_node", "points_at", "common_cause", "standing"):
                    self.assertEqual(" ".join(parts[key]), str(row.get(key, "")), key)
                for key in ("chain", "observed"):
                    lines = list(zip(map(int, parts[f"{key}_frame"]), parts[key], strict=True))
                    self.assertEqual(lines, [(each["frame"], each["text"]) for each in row[key]])
            in_one_pass = {(parts["node"][0], parts["frame"][0]) for parts in wireshark.stops_in(trees(capture))}
            self.assertEqual(in_one_pass, {(str(row["node"]), str(row["frame"])) for row in told})

        self.each_capture(check, TWO_PASS_STEP)

    def test_a_second_pass_leaves_out_what_was_taken_back(self):
        capture = wireshark.share("found-out.pcap", lookalikes.found_out(0).capture.pcap())
        fields = ["drive.stop.node", "drivetrace.finding.node", "drivetrace.finding", "_ws.col.Info"]
        first, second = (wireshark.table(capture, fields, *passes) for passes in ((), ("-2",)))
        self.assertEqual({row[0] for row in first if row[0]}, {"5", "6"})
        self.assertEqual([row[0] for row in second if row[0]], ["6"])
        self.assertEqual([row[1:3] for row in second if row[2]], [["5", "drive.taken_back"], ["6", "drive.fault"]])
        self.assertTrue(any("by mistake] Poll response: running" in row[3] for row in second))

    def test_the_list_of_stops(self):
        listed = wireshark.tshark("-r", wireshark.sample("line-mid-stream.pcap"), "-2", "-q", "-z", "drivetrace_stops,tree")
        self.assertRegex(listed, r"fault +1 .*\n +frame 934, devicenet node 7: drive fault: DC link overvoltage")
        self.assertIn("began in frame 425: node 62 changed Deceleration time", listed)

    def test_a_request_links_to_its_first_response(self):
        def links(capture, kind):
            for frame, packet in enumerate(trees(capture, "-2"), 1):
                for bus in BUSES:
                    for field in packet.iterfind(f".//field[@name='{bus}.{kind}']"):
                        yield frame, int(field.get("show"))

        def check(capture):
            backwards = [(request, frame) for frame, request in links(capture, "request_in") if request > RECOGNISED_BY]
            forwards = [link for link in links(capture, "response_in") if link[0] > RECOGNISED_BY]
            self.assertTrue(forwards)
            self.assertLessEqual(set(forwards), set(backwards))
            self.assertEqual(dict(reversed(forwards)).items() ^ dict(reversed(backwards)).items(), set())

        self.each_capture(check, TWO_PASS_STEP)

    def test_frames_clicked_in_any_order_show_the_same(self):
        def check(capture, sharkd):
            frames = list(enumerate(trees(capture), 1))
            for frame, packet in 2 * random.Random(1).sample(frames, min(len(frames), CLICKS)):
                clicked = without_hindsight(labels_in_sharkd(sharkd.tree(frame)))
                self.assertEqual(clicked, without_hindsight(labels_in_pdml(packet)), f"frame {frame}")

        self.each_loaded(check)

    def test_info_column_holds_the_analyzers_summary(self):
        def check(capture, sharkd):
            columns = sharkd.columns()
            for row in rows_in_one_pass("decode", *config_of(capture), capture):
                if row["frame"] > RECOGNISED_BY:
                    self.assertIn(row["summary"], columns[row["frame"]][-1])

        self.each_loaded(check)

    def test_each_field_filters_by_its_value(self):
        """A filter builds only the part of the tree that it names, so each is run alone."""
        tried = set()

        def check(capture, sharkd):
            frames = defaultdict(lambda: defaultdict(set))
            for row in rows_in_one_pass("decode", *config_of(capture), capture):
                for name, values in row["fields"].items():
                    for value in as_list(values) if name not in tried and row["frame"] > RECOGNISED_BY else []:
                        frames[name][value].add(row["frame"])
            for name, by_value in frames.items():
                value, wanted = by_value.popitem()
                display_filter = f"{name} == {literal(name, value)} && frame.number > {RECOGNISED_BY}"
                self.assertEqual(sharkd.matching(display_filter), sorted(wanted), display_filter)
                tried.add(name)

        self.each_loaded(check)
        self.assertLessEqual({"drive.state", "drive.speed", "drive.param.value"}, tried)

    def test_each_rule_and_protocol_is_a_filter(self):
        def check(capture, sharkd):
            frames = defaultdict(set)
            for frame, packet in enumerate(trees(capture), 1):
                for _, _, rule, _, _ in wireshark.findings_in(frame, packet):
                    frames[rule].add(frame)
                for name in {name for telegram in telegrams_in(packet) for name in telegram}:
                    frames[name.partition(".")[0]].add(frame)
            for name, wanted in frames.items():
                matched = set(sharkd.matching(name))
                self.assertEqual(matched if "." in name else matched & wanted, wanted, name)

        self.each_loaded(check)

    def test_every_field_and_rule_is_registered_once(self):
        names = [line.split("\t")[2] for line in wireshark.run("tshark", "-G", "fields").stdout.splitlines()]
        ours = catalog("fields") | catalog("rules")
        self.assertEqual(sorted(name for name in names if name in ours), sorted(ours))
