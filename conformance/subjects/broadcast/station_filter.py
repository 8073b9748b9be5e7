"""Cutting bursts into blocks, and telling the chosen station's from other stations' and from damage."""

from collections import Counter, defaultdict
from functools import lru_cache

import anycrc

from conformance.catalogue.catalogue import Catalogue
from conformance.core.findings import counted
from conformance.messages.blocks import MIN_BLOCK_BYTES, split_blocks
from conformance.subjects.broadcast.clock import Grid
from conformance.subjects.broadcast.frames import StationBurst
from conformance.subjects.broadcast.tally import Occurrences
from gbas_ref.errors import InputError
from gbas_ref.recordings.stations import gbas_id_of, station_choice_error

MAX_STATIONS = 1000

_STRAY_SHARE = 0.03


class StationFilter:
    """`wanted` is a GBAS ID, or an ID and an SSID as in LFBO/E. Without it there must be only one station."""

    def __init__(self, catalogue: Catalogue, wanted: str | None) -> None:
        width, *powers = catalogue["B-3.6.3.4.2.2"].parameters["generator_powers"]
        polynomial = sum(1 << power for power in powers)
        self.crc_remainder = anycrc.CRC(width=width, poly=polynomial, init=0, refin=True, refout=True, xorout=0).calc
        self._wanted = wanted.strip().upper() if wanted else None
        name, _, self._wanted_ssid = (self._wanted or "").partition("/")
        self.gbas_id = name.strip() if self._wanted else None
        self._id_octets: bytes | None = None
        self._later_blocks = lru_cache(maxsize=256)(self._find_later_blocks)
        self.bursts_by_station: dict[str, Counter[str | None]] = defaultdict(Counter)
        self.undecodable, self.unattributed, self.others_in_silence = Occurrences(), Occurrences(), Occurrences()
        self._frame_ns = Grid.of(catalogue).frame_ns
        self._last_own_ns: int | None = None

    def of_station(self, batch: list[StationBurst]) -> list[StationBurst]:
        """The station's bursts with their `blocks` filled in, and the damaged bursts that may be its own."""
        usual = Counter([heard.burst.ssid for heard in batch if self._cut_quickly(heard)])
        if usual and self.gbas_id is not None:
            self.bursts_by_station[self.gbas_id].update(usual)
        if usual.total() == len(batch):
            self._last_own_ns = batch[-1].time_ns if batch else self._last_own_ns
            return batch
        cut = [(heard, [], []) if heard.blocks else (heard, *self._cut(heard)) for heard in batch]
        if len(self.bursts_by_station) > MAX_STATIONS:
            raise InputError(f"the recording has more than {MAX_STATIONS} GBAS IDs")
        own = []
        for heard, names, bad in cut:
            if heard.blocks or (not names and self._may_be_own(heard)):
                own.append(heard)
                self._last_own_ns = heard.time_ns
                heard.unsound, heard.damaged = bad, bool(bad) or not heard.burst.data
                if heard.damaged and not bad:
                    self.undecodable.add(heard.burst)
            elif not names:
                self.unattributed.add(heard.burst)
            elif heard.burst.resolution_ns < self._frame_ns and self._is_silent_at(heard.time_ns):
                self.others_in_silence.add(heard.burst)
        return own

    def check_choice(self) -> None:
        found = self.bursts_by_station.get(self.gbas_id or "", ())
        absent = not found or (self._wanted_ssid and self._wanted_ssid not in found)
        if absent if self._wanted else len(self.bursts_by_station) > 1:
            raise station_choice_error({name: self.describe(name) for name in self.bursts_by_station}, self._wanted)

    def describe(self, gbas_id: str) -> str:
        by_ssid = self.bursts_by_station[gbas_id]
        usual = (ssid for ssid, count in by_ssid.items() if ssid and count > _STRAY_SHARE * by_ssid.total())
        ssids = " and ".join(sorted(usual))
        return f"{f'SSID {ssids}, ' if ssids else ''}{counted(by_ssid.total(), 'burst')}"

    def _cut_quickly(self, heard: StationBurst) -> bool:
        """Whether the burst is all sound blocks of the station, once that is known."""
        data = heard.burst.data
        if len(data) < MIN_BLOCK_BYTES or not MIN_BLOCK_BYTES <= (end := data[5]) <= len(data):
            return False
        if data[1:4] != self._id_octets or self.crc_remainder(first := data[:end]):
            return False
        rest = self._later_blocks(data[end:], end)
        if rest is None or (self._wanted_ssid and heard.burst.ssid != self._wanted_ssid):
            return False
        heard.blocks = [(first, end), *rest]
        return True

    def _find_later_blocks(self, rest: bytes, end: int) -> list[tuple[bytes, int]] | None:
        """What follows the first block, which seldom changes. None unless it is all sound and the station's."""
        blocks = []
        for block in split_blocks(rest):
            if not self._is_sound(block) or block[1:4] != self._id_octets:
                return None
            blocks.append((block, end := end + len(block)))
        return blocks

    def _is_sound(self, block: bytes) -> bool:
        return len(block) >= MIN_BLOCK_BYTES and block[5] == len(block) and not self.crc_remainder(block)

    def _cut(self, heard: StationBurst) -> tuple[list[str], list[bytes]]:
        """The stations that the burst's sound blocks name, and its other pieces."""
        names: list[str] = []
        bad, end, ssid = [], 0, heard.burst.ssid
        for block in split_blocks(heard.burst.data):
            end += len(block)
            if not self._is_sound(block):
                bad.append(block)
                continue
            if (name := gbas_id_of(block[1:4])) not in names:
                names.append(name)
                self.bursts_by_station[name][ssid] += 1
                if self.gbas_id is None:
                    self.gbas_id = name
            if name == self.gbas_id and (not self._wanted_ssid or ssid == self._wanted_ssid):
                heard.blocks.append((block, end))
                self._id_octets = block[1:4]
        return names, bad

    def _is_silent_at(self, time_ns: int | None) -> bool:
        return time_ns is not None and self._last_own_ns is not None and time_ns - self._last_own_ns > self._frame_ns

    def _may_be_own(self, heard: StationBurst) -> bool:
        ssid = heard.burst.ssid
        if ssid is None:
            named = gbas_id_of(heard.burst.data[1:4])
            return named == self.gbas_id or named not in self.bursts_by_station
        if self._wanted_ssid:
            return ssid == self._wanted_ssid
        return self.gbas_id is None or ssid in self.bursts_by_station.get(self.gbas_id, ())
