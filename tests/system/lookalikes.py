"""Stations that are no drives, though their data has a drive's lengths and follows their outputs."""

import struct

import incidents  # noqa: F401 (puts the capture library on the path)
from lib.line import AcDrive, DeviceNetLine, Station


class Lookalike(Station):
    """Its master changes its mind every second or two."""

    def __init__(self, address, chance, order):
        super().__init__(address)
        self.chance, self.order = chance, order
        self.left = self.control = self.wanted = self.status = self.value = 0
        self.spare = bytes(chance.choice((0, 0, 0, 2, 4, 8)))
        self.set_up()

    def set_up(self):
        pass

    def bits(self, count, among=16):
        return [1 << bit for bit in self.chance.sample(range(among), count)]

    def words(self, first, second):
        return struct.pack(self.order + "HH", first & 0xFFFF, round(second) & 0xFFFF) + self.spare

    def outputs(self):
        return self.words(self.control, self.wanted)

    def inputs(self):
        return self.words(self.status, self.value)

    def step(self, seconds):
        self.act(seconds)
        self.left -= seconds
        if self.left <= 0:
            self.left = self.chance.uniform(0.6, 2.5)
            self.decide()


class ValveIsland(Lookalike):
    """Each valve has a switch at either end of its cylinder, which takes a while to travel."""

    def set_up(self):
        self.places = [0.0] * self.chance.randint(1, 6)

    def decide(self):
        self.control ^= 1 << self.chance.randrange(len(self.places))

    def act(self, seconds):
        self.status = 0
        for valve, place in enumerate(self.places):
            place = min(1, max(0, place + seconds * (4 if self.control >> valve & 1 else -4)))
            self.places[valve] = place
            self.status |= ((place == 0) | (place == 1) << 1) << 2 * valve


class Echo(Lookalike):
    """Outputs that are read back, one of them analogue."""

    def decide(self):
        self.control ^= self.bits(1, 8)[0]
        self.wanted = self.chance.choice((0, self.chance.randrange(27648)))

    def act(self, seconds):
        self.status, self.value = self.control, self.wanted


class FlowController(Lookalike):
    """The flow follows the setpoint while it is enabled, and a bit says that it is there."""

    def set_up(self):
        self.enable, self.alive, self.in_band = 1, *self.bits(2, 8)

    def decide(self):
        self.control ^= self.enable * (self.chance.random() < 0.6)
        self.wanted = self.chance.randrange(2000, 16000)

    def act(self, seconds):
        target = self.wanted if self.control else 0
        self.value = max(0, self.value + (target - self.value) * 5 * seconds + self.chance.gauss(0, 8))
        self.status = self.alive | self.in_band * (abs(self.value - target) < 200)


class Weigher(Lookalike):
    """It fills to the wanted weight, and is emptied."""

    def set_up(self):
        self.valid, self.filling, self.steady, self.full = self.bits(4, 8)

    def decide(self):
        self.control = 1 if self.control != 1 else 2
        self.wanted = self.wanted or self.chance.randrange(500, 5000)

    def act(self, seconds):
        before = self.value
        self.value = min(self.wanted, max(0, self.value + self.wanted * seconds * (1.5 if self.control == 1 else -3)))
        self.status = self.valid | self.filling * (self.value > before) | self.steady * (self.value == before)
        self.status |= self.full * (self.value == self.wanted)


class Heater(Lookalike):
    """Its status says "ready" and "on" as a drive's might, but it never cools to zero."""

    def set_up(self):
        self.ready, self.on = self.bits(2, 8)
        self.value = 900

    def decide(self):
        self.control ^= 1
        self.wanted = 1000

    def act(self, seconds):
        self.value += ((self.wanted if self.control else 200) - self.value) * 0.1 * seconds
        self.status = self.ready | self.on * self.control


class Encoder(Lookalike):
    def decide(self):
        self.rate = self.chance.choice((0, 40, 3000, 200000))

    def set_up(self):
        self.rate, self.place = 0, self.chance.randrange(1 << self.chance.choice((12, 18, 25)))

    def act(self, seconds):
        self.place += self.rate * seconds

    def inputs(self):
        return struct.pack(self.order + "I", round(self.place)) + self.spare


class PhotoEyes(Lookalike):
    """One byte each way, as a motor starter has: lamps out, and beams in."""

    def decide(self):
        self.control ^= self.bits(1, 3)[0]

    def act(self, seconds):
        if self.chance.random() < 2 * seconds:
            self.status ^= self.bits(1, 6)[0]

    def outputs(self):
        return bytes([self.control])

    def inputs(self):
        return bytes([self.status])


KINDS = (ValveIsland, Echo, FlowController, Weigher, Heater, Encoder, PhotoEyes)


def found_out(pause):
    """Node 5 trips as a drive would, and flickers after the pause. Then node 6, a real one, trips."""
    false, real = AcDrive(5), AcDrive(6, 0.5)
    line = DeviceNetLine(false, real, cycle=0.02)
    line.run(1)
    false.tripped = True
    line.run(0.5 + pause)
    for status in (0xF4, 0x70) * 40:
        false.inputs = lambda: bytes([status, 4, 0x78, 5])
        line.run(0.02)
    real.tripped = True
    line.run(1)
    return line
