"""What each message of Type 1, 11 or 101 holds (B-3.6.4.2, B-3.6.4.10, B-3.6.4.11, B-3.6.7.2.2.4)."""

from collections import Counter
from functools import lru_cache

from conformance.catalogue.catalogue import Catalogue
from conformance.recordings.framing import CORRECTION_TYPES
from conformance.recordings.heard import Corrections, Frame
from conformance.recordings.rules.rule import Rule
from conformance.recordings.tally import Sightings, Tally
from gbas_ref.recordings.bursts import TimedBurst

# The one code of a correction or its rate that is out of range, as sent
_LOWEST_CODE = b"\x00\x80"


class TypeContent:
    """`header` and `measurements` hold fields out of range; `codes` and `sources` hold spare codes."""

    def __init__(self, kind: int, catalogue: Catalogue) -> None:
        rows = catalogue["B-3.6.6"].parameters["tables"][f"type-{kind}"]
        z_count = next(row for row in rows if row.get("field") == "modified_z_count_s")
        self.highest_z_count = round(z_count["high"] / z_count["step"])
        self.most_measurements = next(row["high"] for row in rows if row.get("count") == "measurements")
        self.count = 0
        self.header, self.measurements, self.codes, self.sources, self.b_values = self.tallies = tuple(
            Tally(f"Type {kind} message") for _ in range(5)
        )
        self.with_decorrelation = Sightings()
        self.most_valid: Counter[str] = Counter()


class CorrectionContent(Rule):
    """`withdrawn` counts the messages that hold no valid correction, as after a monitor action."""

    def prepare(self, catalogue: Catalogue) -> None:
        header, block = catalogue["B-3.6.4.2.3"].parameters, catalogue["B-3.6.4.2.4"].parameters
        self._flags = frozenset(header["additional_message_flags"].values())
        self._defined_types, self._reserved_types = (header["measurement_types"][key] for key in ("l1", "reserved"))
        self._constellations = {
            source: name for name, (low, high) in block["source_ids"].items() for source in range(low, high + 1)
        }
        self._sbas_iod, self._highest_glonass_iod = block["sbas_iod"], block["max_glonass_iod"]
        self._invalid = block["special_codes"]["sigma_pr_gnd_m"]
        self._no_b_values = bytes([block["special_codes"]["b_values_m"]]) * 4
        self._source_fault = lru_cache(maxsize=1024)(self._find_source_fault)
        self.types = {kind: TypeContent(kind, catalogue) for kind in CORRECTION_TYPES}
        self.constellations: set[str] = set()
        self.withdrawn = Sightings()
        # The first message with each number of B values in use. Every source leads in turn, so the first will do.
        self.receivers_used: dict[int, TimedBurst] = {}
        self._counted: set[tuple[int, bytes]] = set()

    def see(self, frames: list[Frame]) -> None:
        self._counted.clear()
        for frame in frames:
            for (kind, _), messages in frame.corrections.items():
                content, valid = self.types[kind], b""
                for message in messages:
                    self._judge(message, content)
                    valid += message.valid_sources(self._invalid)
                if not valid:
                    self.withdrawn.add(message.heard.burst)
                elif (kind, valid) not in self._counted:
                    self._counted.add((kind, valid))
                    content.most_valid |= self._count_by_constellation(valid)

    def finish(self) -> None:
        for content in self.types.values():
            for tally in content.tallies:
                tally.checked = content.count

    def _judge(self, message: Corrections, content: TypeContent) -> None:
        block, sources = message.block, message.sources
        content.count += 1
        if (
            message.z_count > content.highest_z_count
            or len(sources) > content.most_measurements
            or message.flag not in self._flags
            or message.measurement_type not in self._defined_types
        ):
            self._judge_header(message, content)
        if block[9]:
            content.with_decorrelation.add(message.heard.burst)
        if fault := self._source_fault(sources, message.iods):
            content.sources.fail(message.heard.burst, fault)
        if sources and self._constellations.get(sources[0]) == "SBAS":
            self._judge_sbas_leader(message, content)
        rate_end = message.start + (4 if message.message_type == 11 else 5)
        if 0x80 in block[rate_end - 2 :: message.stride] or 0x80 in block[rate_end :: message.stride]:
            self._judge_values(message, content, rate_end)
        if sources and message.stride == 11:
            if self._no_b_values in block:
                self._judge_b_values(message, content)
            if block[message.start + 6] != self._invalid:
                unused = block.count(self._no_b_values[0], message.start + 7, message.start + 11)
                self.receivers_used.setdefault(4 - unused, message.heard.burst)

    def _judge_header(self, message: Corrections, content: TypeContent) -> None:
        burst = message.heard.burst
        if message.z_count > content.highest_z_count:
            text = f"the Z-count is {message.z_count / 10:g} s, limit {content.highest_z_count / 10:g} s"
            content.header.fail(burst, text, message.z_count)
        if len(message.sources) > content.most_measurements:
            content.header.fail(burst, f"{len(message.sources)} measurements, limit {content.most_measurements}")
        if message.flag not in self._flags:
            content.codes.fail(burst, f"the additional message flag is {message.flag}, a spare code")
        if message.measurement_type in self._reserved_types:
            content.codes.doubt(burst, "a reserved measurement type is broadcast")
        elif message.measurement_type not in self._defined_types:
            content.codes.fail(burst, f"the measurement type is {message.measurement_type}, a spare code")

    def _judge_sbas_leader(self, message: Corrections, content: TypeContent) -> None:
        if message.decorrelation or (message.message_type != 11 and message.ephemeris_crc):
            text = f"SBAS source {message.sources[0]} has a decorrelation parameter or ephemeris CRC, should be zero"
            content.codes.fail(message.heard.burst, text)

    def _judge_values(self, message: Corrections, content: TypeContent, rate_end: int) -> None:
        for number, source in enumerate(message.sources):
            end = rate_end + number * message.stride + 1
            for name, code in (("PRC", message.block[end - 4 : end - 2]), ("RRC", message.block[end - 2 : end])):
                if code == _LOWEST_CODE:
                    text = f"the {name} of source {source} is -32768 steps, limit -32767"
                    content.measurements.fail(message.heard.burst, text)

    def _judge_b_values(self, message: Corrections, content: TypeContent) -> None:
        for number, (source, sigma) in enumerate(zip(message.sources, message.sigmas, strict=True)):
            end = message.start + (number + 1) * message.stride
            if sigma != self._invalid and message.block[end - 4 : end] == self._no_b_values:
                text = f"source {source} has a valid correction and all its B values marked not used"
                content.b_values.fail(message.heard.burst, text)

    def _count_by_constellation(self, sources: bytes) -> Counter[str]:
        return Counter(self._constellations[each] for each in set(sources) if each in self._constellations)

    def _find_source_fault(self, sources: bytes, iods: bytes) -> str:
        self.constellations.update(self._count_by_constellation(sources))
        if undefined := [source for source in sources if source not in self._constellations]:
            return f"ranging source ID {undefined[0]} is spare or reserved"
        for source, iod in zip(sources, iods, strict=False):
            name = self._constellations[source]
            if name == "SBAS" and iod != self._sbas_iod:
                return f"SBAS source {source} has IOD {iod}, should be {self._sbas_iod}"
            if name == "GLONASS" and iod > self._highest_glonass_iod:
                return f"GLONASS source {source} has IOD {iod}, limit {self._highest_glonass_iod}"
        return ""
