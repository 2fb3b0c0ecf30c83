"""convert --annotate, as a Wireshark without the plugin shows it."""

import os
import re
import subprocess
from xml.etree import ElementTree

from support import CAPTURES, ROOT, SANITIZED, ScratchTest, config_of, rows, run, samples

PROFILE = ROOT / "plugin/profile-annotated"


class Annotate(ScratchTest):
    def annotated(self, sample):
        file = self.scratch / f"{sample.stem}.pcapng"
        run("convert", "--annotate", *config_of(sample), sample, "-o", file, check=True)
        return file

    def stock_tshark(self, *arguments):
        """With our profile, and with no plugin of the user's or of the system's."""
        profiles = self.scratch / "wireshark/profiles"
        if not profiles.exists():
            profiles.mkdir(parents=True)
            (profiles / "annotated").symlink_to(PROFILE)
        empty = str(self.scratch / "none")
        environment = {"PATH": os.environ["PATH"], "HOME": empty, "XDG_CONFIG_HOME": str(self.scratch)}
        command = ["tshark", "-C", "annotated", *map(str, arguments)]
        return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8", check=True).stdout

    def test_the_chain_is_on_its_frames_and_coloured(self):
        sample = CAPTURES / "line-mid-stream.pcap"
        (stop,) = rows("stops", sample)
        fields = ("-e", "frame.coloring_rule.name", "-e", "frame.comment")
        lines = self.stock_tshark("-r", self.annotated(sample), "--color", "-T", "fields", *fields).splitlines()
        self.assertRegex(lines[0], "^Verdict, stop or its cause\tVerdict: .* node 62 changed Deceleration time")
        self.assertRegex(lines[stop["began_frame"] - 1], f"\tCause: node 62 changed .* in frame {stop['frame']},")
        self.assertRegex(lines[stop["frame"] - 1], r"^Error\tStop: node 7: drive fault: DC link over.*\[faulted\]$")
        self.assertRegex(lines[7], r"^Running\t.*Poll response: running, Actual speed 1050 rpm +\[running\]$")

    def test_the_details_pane_shows_a_long_comment_whole(self):
        sample = CAPTURES / "line-mid-stream.pcap"
        details = self.stock_tshark("-r", self.annotated(sample), "-c", 1, "-T", "pdml")
        labels = [field.get("showname") for field in ElementTree.fromstring(details).iterfind(".//field[@name='frame.comment']")]
        self.assertGreater(len(verdict := rows("summary", sample)[0]["message"]), 240)
        self.assertTrue("".join(labels).startswith(f"Verdict: {verdict}"), labels)

    def test_the_profile_shows_the_comments_of_a_serial_bus(self):
        file = self.annotated(CAPTURES / "vlt-trip.pcap")
        self.assertEqual(self.stock_tshark("-r", file, "-Y", "_ws.malformed"), "")
        buttons = re.findall(r'^"TRUE","(\w+)","(.*?)",', (PROFILE / "dfilter_buttons").read_text(), re.MULTILINE)
        self.assertEqual([label for label, _ in buttons], ["Story", "Stops", "Problems"])
        for _, expression in buttons:
            self.assertIn("Stop: node 3: drive fault", self.stock_tshark("-r", file, "-Y", expression.replace(r"\x22", '"')))

    def test_every_finding_and_stop_is_in_the_file_and_it_reads_as_before(self):
        for sample in samples()[:: 4 if SANITIZED else 1]:
            with self.subTest(sample.name):
                file = self.annotated(sample)
                content, stops = file.read_bytes(), rows("stops", *config_of(sample), sample)
                for text in [row["inferred"] for row in stops] + [r["message"] for r in rows("check", *config_of(sample), sample)]:
                    self.assertEqual([part for part in text.split(". ") if part[:100].encode() not in content], [])
                again = rows("stops", *config_of(sample), file)
                self.assertEqual([(r["frame"], r["cause"]) for r in again], [(r["frame"], r["cause"]) for r in stops])
