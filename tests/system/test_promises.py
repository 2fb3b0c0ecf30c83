"""What an earlier release offered and stored keeps working. Never regenerate tests/stored/."""

import re
import shlex
import unittest

import promises
import wireshark
from support import CAPTURES, ROOT, SANITIZED, rows, run

RELEASES = sorted(path for path in (ROOT / "tests/stored").iterdir() if path.is_dir())


def lines_of(path):
    return [line for line in path.read_text("utf-8").splitlines() if line and not line.startswith("#")]


class Promises(unittest.TestCase):
    maxDiff = None

    def each_release(self, check):
        self.assertTrue(RELEASES)
        for release in RELEASES:
            with self.subTest(release.name):
                check(release)

    def assert_offered(self, frozen, offered):
        promised = set(lines_of(frozen))
        self.assertGreater(len(promised), 1000)
        self.assertEqual(sorted(promised - offered), [], f"{frozen.name} promises these")


class Analyzer(Promises):
    def test_names(self):
        offered = {*promises.command_line(), *promises.tables()}
        self.each_release(
            lambda release: self.assert_offered(
                release / "analyzer.txt", offered | set(promises.output(promises.captures_in(release)))
            )
        )

    def test_a_first_baseline_is_compared_on_the_models_and_rules_of_its_release(self):
        source = (ROOT / "analyzer/regression/first_format.c").read_text("utf-8")
        frozen = lines_of(ROOT / "tests/stored/0.1/analyzer.txt")
        for kind in ("model", "rule"):
            listed = re.findall(r'"(.*?)"', re.search(kind + r"s\[\] = \{(.*?)\}", source, re.DOTALL)[1])
            names = {line.split()[1] for line in frozen if line.startswith(f"{kind} ")}
            # No baseline holds findings about the file.
            self.assertEqual(set(listed), {name for name in names if not name.startswith("capture.")})

    def test_command_lines_with_their_settings_and_exit_statuses(self):
        def check(release):
            for line in lines_of(release / "commands.txt"):
                status, arguments, *texts = (part.strip() for part in line.split(" | "))
                with self.subTest(arguments):
                    done = run(*shlex.split(arguments), cwd=release, errors="replace")
                    self.assertEqual(done.returncode, int(status), done.stderr)
                    self.assertEqual([text for text in texts if text not in done.stdout], [])

        self.each_release(check)

    def test_baselines_pass_on_their_captures_and_on_those_converted(self):
        def check(release):
            for capture in promises.captures_in(release):
                name = capture.name.partition(".")[0]
                for file in capture, release / f"converted/{name}.pcapng.gz":
                    with self.subTest(file.name):
                        done = run("diff", "--tolerance", "1ms", release / f"baselines/{name}.baseline", file)
                        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

        self.each_release(check)

    def test_converted_captures_hold_the_same_telegrams(self):
        def telegrams(folder):
            return [(row["time"], row.get("source"), row.get("target"), row["summary"]) for row in rows("decode", folder)]

        def check(release):
            for pair in zip(telegrams(release / "converted"), telegrams(release / "captures"), strict=True):
                self.assertEqual(*pair)

        self.each_release(check)


class Plugin(Promises):
    @unittest.skipIf(SANITIZED, "tshark -G defaultprefs hangs with the sanitizer preloaded")
    def test_names(self):
        offered = set(promises.plugin())
        self.each_release(lambda release: self.assert_offered(release / "plugin.txt", offered))

    def test_the_names_that_tshark_takes_on_its_command_line(self):
        """It refuses one that it does not know."""
        choices = "can.subdissector,dnet", "rtacser.data,lecom", "tcp.port==4001,lecom", "udp.port==4001,profibus"
        arguments = ["--enable-heuristic", "drivetrace_can", "-C", "drivetrace", "-z", "drivetrace,tree", "-q"]
        arguments += ["-o", "drivetrace.bus:devicenet", "-o", "drivetrace.devices:5=smv,name=Fan"]
        capture = wireshark.share("stored.pcap.gz", (RELEASES[0] / "captures/smv-overvoltage-trip.pcap.gz").read_bytes())
        self.assertIn("(Fan)", wireshark.tshark("-r", capture, *arguments, *(f"-d{choice}" for choice in choices)))


class Filters(unittest.TestCase):
    def test_a_ramp_keeps_its_filter_name_with_its_unit_or_without(self):
        sample = CAPTURES / "line-mid-stream.pcap"
        for options, unit in (([], "ms"), (["--device", "7=acdrive,units=raw"], None)):
            (write,) = (row for row in rows("params", *options, sample) if row["access"] == "write")
            self.assertEqual((write["value"], write.get("unit")), (500, unit))
            fields = rows("decode", *options, sample)[write["frame"] - 1]["fields"]
            self.assertEqual(fields["odva.ac_drive.deceleration_time"], 500)
