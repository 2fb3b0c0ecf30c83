"""Busy synthetic captures of any length: a start-up, then one period of traffic over and over.

In each period every drive is started, runs with a speed or current that changes in each cycle, is
asked for parameters, and stops. One drive of each kind trips and is reset.
"""

import itertools
import math
import random
import struct
import time
from collections.abc import Callable
from pathlib import Path

from lib import ltmr
from lib.devicenet import Network, words
from lib.dp_drives import Movitrac, Plant, Vlt
from lib.lecom import Master
from lib.pcap import START, Capture
from lib.smv import OVERVOLTAGE, DeviceNetDrive, LecomDrive
from lib.taps import RtacTap, UdpTap

CYCLES = 400  # in a period; even, so that toggle bits join up
STARTS, TRIPS, RESETS, STOPS = 10, 250, 300, 340

Scene = tuple[Capture, Callable[[int], None]]  # and what happens in a given cycle


def devicenet(noise: random.Random) -> Scene:
    """16 SMVectors, and 4 LTMRs whose I/O comes in fragments."""
    network = Network()
    drives = [DeviceNetDrive(network, mac, in_hertz=mac % 2 == 0) for mac in range(1, 17)]
    starters = [ltmr.Starter(ltmr.connect(network, mac), (455, 456, 457, 459), 12) for mac in range(20, 24)]
    for drive in drives:
        drive.connect(packet_rate=76)
    for starter in starters:
        starter.slave.read_paths(produced=113, consumed=103)
        starter.slave.set_packet_rate(76)

    def cycle(count: int) -> None:
        running = STARTS <= count < STOPS
        if count in (TRIPS, RESETS):
            drives[0].cut_off(OVERVOLTAGE if count == TRIPS else 0)
        for drive in drives:
            drive.wanted = (running, noise.uniform(39, 41) if running else 0)
            drive.poll()
        for starter in starters:
            starter.control = running
            if count % 10 == 0:
                starter.ask(ltmr.READ_32, 500)
            starter.cycle(noise.uniform(0.6, 0.9))
            network.wait(-ltmr.CYCLE)
        drives[count % len(drives)].read_current(noise.uniform(3, 4))
        if count % 50 == 0:
            drives[1].slave.set((0x0F, 105, 1), words(100 + count))
        if count == TRIPS + 1:
            drives[0].slave.get((0x0F, 69, 1), words(OVERVOLTAGE))

    return network, cycle


def lecom(noise: random.Random) -> Scene:
    """16 SMVectors, a telegram a record."""
    tap = RtacTap()
    master = Master(tap)
    drives = [LecomDrive(master, address) for address in range(1, 19) if address not in (10, 18)]
    for drive in drives:
        drive.identify()

    def cycle(count: int) -> None:
        if count in (TRIPS, RESETS):
            drives[0].cut_off(OVERVOLTAGE if count == TRIPS else 0)
        for drive in drives:
            if count == STARTS:
                drive.start(40)
            elif count == STOPS:
                drive.quick_stop()
            drive.setpoint = noise.uniform(39, 41)
            drive.poll()
        master.write(drives[count % len(drives)].address, 1061, f"{noise.uniform(39, 41):.1f}")

    return tap, cycle


def profibus(noise: random.Random) -> Scene:
    """16 VLTs and 8 MOVITRACs, all with a parameter channel."""
    vlts = [Vlt(address, "F3 F5" if address % 2 else "F3 F1") for address in range(3, 19)]
    movitracs = [Movitrac(address, "F3 F1") for address in range(20, 28)]
    plant = Plant(*vlts, *movitracs)

    def cycle(count: int) -> None:
        running = STARTS <= count < STOPS
        vlts[0].tripped = TRIPS <= count < RESETS
        movitracs[0].fault = 1 if TRIPS <= count < RESETS else 0
        for vlt in vlts:
            vlt.control = Vlt.START if running else Vlt.STOP
            vlt.setpoint = noise.randint(0x2F00, 0x3100)
            if (count + vlt.address) % 10 == 0:
                vlt.ask(1, (520, 518)[(count + vlt.address) // 10 % 2])
        for movitrac in movitracs:
            movitrac.control = Movitrac.ENABLE if running else Movitrac.STOP
            movitrac.setpoint = noise.randint(5900, 6100)
            if count % 50 == 5:
                movitrac.ask(Movitrac.READ, 1025)
        for drive in plant.drives:
            plant.poll(drive)
        plant.master.token()

    return plant.capture, cycle


SCENES = {"devicenet": devicenet, "lecom": lecom, "profibus": profibus}


def canopen(noise: random.Random) -> Scene:
    """A SYNC, and a PDO each way for 16 nodes."""
    network = Network()

    def cycle(_: int) -> None:
        network.send(0x080)
        for can_id in (*range(0x181, 0x191), *range(0x201, 0x211)):
            network.send(can_id, noise.randbytes(8))

    return network, cycle


def udp(noise: random.Random) -> Scene:
    """Random bytes between two hosts."""
    tap = UdpTap()

    def cycle(count: int) -> None:
        for _ in range(20):
            tap.carry(noise.randbytes(20), count % 2 == 0)

    return tap, cycle


FOREIGN = {"CANopen": canopen, "UDP": udp}


def write(kind: str, frames: int, path: Path, start_up: bool = True) -> None:
    capture, cycle = (SCENES | FOREIGN)[kind](random.Random(7))

    def play_period() -> int:
        """Whole seconds long, so that repeating it changes only the seconds of each record."""
        begin = capture.microseconds
        for count in range(CYCLES):
            cycle(count)
        seconds = math.ceil((capture.microseconds - begin) / 1e6)
        for index in range(len(capture.records) - 1, -1, -1):
            time, data = capture.records[index]
            if time < begin:
                break
            stretched = begin + (time - begin) * seconds * 1_000_000 // (capture.microseconds - begin + 1000)
            capture.records[index] = (stretched, data)
        capture.microseconds = begin + seconds * 1_000_000
        return seconds

    play_period()
    first = len(capture.records)
    seconds = play_period()
    period = [
        (START + time // 1_000_000, struct.pack("<III", time % 1_000_000, len(data), len(data)) + data)
        for time, data in capture.records[first:]
    ]
    del capture.records[min(first, frames) if start_up else 0 :]
    left = frames - len(capture.records)
    with path.open("wb") as file:
        file.write(capture.pcap())
        for shift in itertools.count(0, seconds):
            if left <= 0:
                break
            file.write(b"".join((whole + shift).to_bytes(4, "little") + rest for whole, rest in period[:left]))
            left -= len(period)


def log_line(layout: str, seconds: int, fraction: int, record: bytes) -> str:
    if layout == "hex":
        return f"{seconds - START}.{fraction:06} {record.hex(' ')}\n"
    if layout == "socat":
        when = time.strftime("%Y/%m/%d %H:%M:%S", time.gmtime(seconds))
        return f"> {when}.{fraction:06}  length={len(record)} from=0 to=0\n {record.hex(' ')}\n"
    identifier, data = record[:4].hex()[5:], record[8 : 8 + record[4]]
    if layout == "candump":
        return f"({seconds}.{fraction:06}) can0 {identifier}#{data.hex()}\n"
    return f"{seconds - START:4}.{fraction:06} 1  {identifier}             Rx   d {len(data)} {data.hex(' ')}\n"


def write_log(capture: Path, layout: str, path: Path) -> None:
    content, at = capture.read_bytes(), 24
    with path.open("w", encoding="ascii") as log:
        if layout == "ASC":
            log.write("date Sat Mar 14 03:00:00.000 AM 2026\nbase hex  timestamps absolute\n")
        while at < len(content):
            seconds, fraction, length = struct.unpack_from("<III", content, at)
            log.write(log_line(layout, seconds, fraction, content[at + 16 : at + 16 + length]))
            at += 16 + length
