#!/usr/bin/env python3
"""Builds drivetrace, generates busy captures, and measures each speed and memory target."""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.dont_write_bytecode = True
sys.path.insert(0, str(ROOT / "captures/source"))

import traffic  # noqa: E402

FIRST_RELEASE = "e2af49b"
MILLION = 1_000_000
NOBODY = 65534
MEGABYTE = 1024 * 1024
STOCK = ["-d", "can.subdissector,devicenet"]
EXPERT: tuple[str, ...] = ("-q", "-z", "expert")

Command = list[str | Path]


@dataclass(frozen=True)
class Cost:
    times: list[float]  # seconds, a round each
    peak: int  # bytes

    @property
    def seconds(self) -> float:
        return statistics.median(self.times)

    def over(self, other: "Cost") -> float:
        """Round by round, since a shared machine's speed changes from one second to the next."""
        return statistics.median(mine / theirs for mine, theirs in zip(self.times, other.times))


@dataclass(frozen=True)
class Row:
    what: str
    value: float
    unit: str
    limit: float | None = None
    is_floor: bool = False

    @property
    def holds(self) -> bool:
        return self.limit is None or (self.value >= self.limit if self.is_floor else self.value <= self.limit)


def table_line(runs: list[Row]) -> str:
    """The same row of each run."""
    row, held = runs[0], sum(run.holds for run in runs)
    least, most = (f"{pick(run.value for run in runs):.3g}" for pick in (min, max))
    measured = least if least == most else f"{least} to {most}"
    if row.limit is None:
        return f"| {row.what} | {measured}{row.unit} | | |"
    target = f"at {'least' if row.is_floor else 'most'} {row.limit:g}{row.unit}"
    holds = "yes" if held == len(runs) else f"in {held} of {len(runs)}" if held else "no"
    return f"| {row.what} | {measured}{row.unit} | {target} | {holds} |"


def seconds_of(command: Command) -> float:
    start = time.perf_counter()
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    seconds = time.perf_counter() - start
    if done.returncode not in (0, 1):
        sys.exit(f"{command} exited with {done.returncode}: {done.stderr}")
    return seconds


def measure(command: Command) -> Cost:
    """GNU time gives the peak, since a child of this process would inherit its own."""
    with tempfile.NamedTemporaryFile("r") as peak:
        seconds = seconds_of(["/usr/bin/time", "--quiet", "-f", "%M", "-o", peak.name, *command])
        return Cost([seconds], int(peak.read()) * 1024)


def side_by_side(rounds: int, *commands: Command) -> list[Cost]:
    """Rounds are timed without GNU time, whose own start would pull a ratio of short times towards 1."""
    first = [measure(command) for command in commands]
    if rounds == 1:
        return first
    times = zip(*([seconds_of(command) for command in commands] for _ in range(rounds)))
    return [Cost(list(own), cost.peak) for own, cost in zip(times, first)]


def at_most(what: str, ours: Cost, theirs: Cost, limit: float | None) -> Row:
    return Row(what, ours.over(theirs), "x", limit)


def faster(what: str, ours: Cost, theirs: Cost, factor: float) -> Row:
    return Row(what, theirs.over(ours), "x faster", factor, is_floor=True)


def build_in(source: Path, build: Path, *targets: str) -> None:
    subprocess.run(["cmake", "-S", source, "-B", build, "-DBUILD_TESTING=ON"], check=True, stdout=sys.stderr)
    command: Command = ["cmake", "--build", build, "-j", str(os.cpu_count()), "--target", *targets]
    subprocess.run(command, check=True, stdout=sys.stderr)


def build_first_release(work: Path) -> Path:
    source = work / "first-release"
    source.mkdir()
    archive = subprocess.check_output(["git", "-C", ROOT, "archive", FIRST_RELEASE])
    subprocess.run(["tar", "-x", "-C", source], input=archive, check=True)
    build_in(source, source / "build", "drivetrace")
    return source / "build/drivetrace"


class Bench:
    def __init__(self, build: Path, work: Path, frames: int, first_release: Path | None) -> None:
        self.first_release = first_release
        self.drivetrace = build / "drivetrace"
        self.read_loop = build / "read_loop"
        self.work = work
        self.frames = frames
        shutil.copytree(build / "plugins", work / "with")
        (work / "without").mkdir()
        for path in (work, *work.rglob("*")):
            path.chmod(0o755)

    def capture(self, bus: str, times: int = 1, start_up: bool = True) -> Path:
        path = self.work / f"{bus}-{times}-{start_up}.pcap"
        if not path.exists():
            traffic.write(bus, self.frames * times, path, start_up)
            path.chmod(0o644)
        return path

    def tshark(self, plugin: bool, capture: Path, *arguments: str) -> Command:
        """As root, tshark would ignore the plugin folder."""
        user = ["setpriv", f"--reuid={NOBODY}", f"--regid={NOBODY}", "--clear-groups"]
        folder = self.work / ("with" if plugin else "without")
        environment = ["env", f"HOME={self.work}", f"WIRESHARK_PLUGIN_DIR={folder}"]
        return [*(user if os.geteuid() == 0 else []), *environment, "tshark", "-n", "-r", capture, *arguments]

    def ours(self, *arguments: str | Path) -> Command:
        return [self.drivetrace, *arguments]

    def reading(self) -> Iterator[Row]:
        self.first_release = self.first_release or build_first_release(self.work)
        for bus in traffic.SCENES:
            file, cut = self.capture(bus), self.capture(bus, start_up=False)
            loop, first, check, summary, mid_stream = side_by_side(
                15, [self.read_loop, file], [self.first_release, file], self.ours("check", file), self.ours(file), self.ours(cut)
            )
            yield Row(f"{bus}: summary", summary.seconds * MILLION / self.frames, " s")
            yield at_most(f"{bus}: summary against 0.1's", summary, first, 1.25)
            yield at_most(f"{bus}: summary in mid-stream against 0.1's of the whole", mid_stream, first, 2)
            yield at_most(f"{bus}: summary against the read loop", summary, loop, 2)
            yield at_most(f"{bus}: `check` against the read loop", check, loop, 2)
            yield Row(f"{bus}: memory in mid-stream", mid_stream.peak / MEGABYTE, " MB", 40)

    def logs(self) -> Iterator[Row]:
        self.first_release = self.first_release or build_first_release(self.work)
        for layout, bus in {"candump": "devicenet", "ASC": "devicenet", "hex": "profibus", "socat": "profibus"}.items():
            log = self.work / f"{layout}.log"
            if not log.exists():
                traffic.write_log(self.capture(bus), layout, log)
            first, summary, pcap = side_by_side(5, [self.first_release, log], self.ours(log), self.ours(self.capture(bus)))
            yield at_most(f"{layout} log: summary against that of the pcap", summary, pcap, 3 if bus == "devicenet" else None)
            yield at_most(f"{layout} log: summary against 0.1's", summary, first, 1.25)
            yield Row(f"{layout} log: memory", summary.peak / MEGABYTE, " MB", 40)

    def wireshark(self) -> Iterator[Row]:
        file = self.capture("devicenet")
        probe = self.tshark(True, file, "-c", "100", "-T", "fields", "-e", "dnet.kind")
        if not subprocess.run(probe, capture_output=True, check=True).stdout.strip():
            sys.exit("tshark does not decode the capture with the plugin")
        for label, arguments in {"`-q -z expert`": EXPERT, "a line a frame": ()}.items():
            check, stock, plugin = side_by_side(
                5,
                self.ours("check", file),
                self.tshark(False, file, *STOCK, *arguments),
                self.tshark(True, file, *arguments),
            )
            if arguments:
                yield faster("`check` against stock `tshark -q -z expert`", check, stock, 10)
            yield at_most(f"tshark with the plugin against stock, {label}", plugin, stock, 1.3)
            more = (plugin.peak - stock.peak) / self.frames
            yield Row(f"its extra memory, {label}", more, " bytes a frame", 64)

    def foreign(self) -> Iterator[Row]:
        for protocol in traffic.FOREIGN:
            file = self.capture(protocol)
            # Wireshark takes five times as long for a UDP packet as for a CAN frame.
            count = str(self.frames // (5 if protocol == "UDP" else 1))
            without, plugin = side_by_side(5, *(self.tshark(on, file, "-c", count, *EXPERT) for on in (False, True)))
            yield at_most(f"tshark with the plugin against without, {protocol}", plugin, without, 1.05)

    def decoding(self) -> Iterator[Row]:
        for bus in traffic.SCENES:
            file = self.work / f"{bus}-tenth.pcap"
            traffic.write(bus, self.frames // 10, file)
            file.chmod(0o644)
            ours, theirs = side_by_side(1, self.ours("decode", "--format", "json", file), self.tshark(True, file, "-T", "ek"))
            yield faster(f"`decode --format json` against `tshark -T ek`, {bus}", ours, theirs, 10)

    def scaling(self) -> Iterator[Row]:
        out = self.work / "out"
        for bus in traffic.SCENES:
            files = self.capture(bus, 1, False), self.capture(bus, 10, False)
            costs = {}
            for name in ("summary", "timeline", "stops", "check", "params", "signals", "decode", "stats", "survey"):
                costs[name] = side_by_side(1, *(self.ours(name, file) for file in files))
            for name in ("convert", "baseline", "report"):
                costs[name] = side_by_side(1, *(self.ours(name, file, "-o", out) for file in files))
            page = out.stat().st_size / MEGABYTE
            costs["diff"] = side_by_side(1, *(self.ours("diff", file, file) for file in files))
            shorter, longer = (sum(pair[side].seconds for pair in costs.values()) for side in (0, 1))
            yield Row(f"{bus}, ten times the frames: time of all commands", longer / shorter, "x", 11)
            yield Row(f"{bus}: memory of `report`", costs.pop("report")[1].peak / MEGABYTE, " MB", 100)
            yield Row(f"{bus}: its page", page, " MB", 5)
            yield Row(f"{bus}: memory of any other command", max(long.peak for _, long in costs.values()) / MEGABYTE, " MB", 40)
            yield Row(f"{bus}: its growth", max(long.peak - short.peak for short, long in costs.values()) / MEGABYTE, " MB", 1)
            files[1].unlink()

    def jobs(self) -> Iterator[Row]:
        files = [self.capture(bus) for bus in traffic.SCENES] * 12
        one, two = side_by_side(5, *(self.ours("check", "-j", jobs, *files) for jobs in "12"))
        yield faster(f"`check -j 2` against `-j 1`, {len(files)} files", two, one, 1.7)


PARTS = ("reading", "logs", "wireshark", "foreign", "decoding", "scaling", "jobs")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)} (default: all)")
    parser.add_argument("--frames", type=int, default=MILLION, help="in the shorter captures")
    parser.add_argument("--build", type=Path, help="a finished build to measure, in place of a new one")
    parser.add_argument("--first-release", type=Path, help="a finished drivetrace 0.1, in place of a new one")
    parser.add_argument("--runs", type=int, default=3, help="how often all is measured")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(unknown)}")
    build = (options.build or ROOT / "build").resolve()
    if options.build is None:
        subprocess.run([ROOT / "packaging/install-packages.sh", "build", "bench"], check=True)
        build_in(ROOT, build, "drivetrace", "dt_plugin", "read_loop")
    with tempfile.TemporaryDirectory() as work:
        bench = Bench(build, Path(work), options.frames, options.first_release)
        runs: list[list[Row]] = [[] for _ in range(options.runs)]
        for number, run in enumerate(runs, 1):
            for part in options.parts or PARTS:
                print(f"run {number} of {options.runs}: {part}", file=sys.stderr)
                run += getattr(bench, part)()
    print("| what | measured | target | holds |\n|---|---|---|---|")
    print("\n".join(table_line(list(rows)) for rows in zip(*runs)))
    return 0 if all(row.holds for run in runs for row in run) else 1


if __name__ == "__main__":
    sys.exit(main())
