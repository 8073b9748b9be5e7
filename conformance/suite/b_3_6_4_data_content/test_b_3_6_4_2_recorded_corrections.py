"""What each recorded message of Type 1, 101 or 11 holds (B-3.6.4.2, B-3.6.4.10, B-3.6.4.11, and B-3.6.6)."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.message_tables import Row, code_range
from conformance.core.findings import Finding, combined
from conformance.messages.blocks import CORRECTION_TYPES
from conformance.messages.correction_layouts import CorrectionLayout
from conformance.messages.decoder import decoder_of
from conformance.subjects.broadcast.checks import BroadcastCheck
from conformance.subjects.broadcast.features import blocks_sent, type_2_is_known
from conformance.subjects.broadcast.frames import Corrections, Frame
from conformance.subjects.broadcast.stretches import Series, Stretch
from conformance.subjects.broadcast.tally import Occurrences, Tally
from conformance.suite.builders.field_ranges import FieldRanges
from conformance.suite.builders.recorded import Recorded, in_recording, without_sign_or_scale
from gbas_ref.recordings.bursts import TimedBurst

_TYPE_BY_SECTION = {"B-3.6.4.2": 1, "B-3.6.4.10": 101, "B-3.6.4.11": 11}
# The one code of a correction or its rate that is out of range, as sent
_LOWEST_CODE = b"\x00\x80"
# All their codes but one are in range. That one is special, or is looked for here.
_WITH_ONE_CODE_APART = {
    *("source_availability_duration_s", "ranging_source_id", "prc_m", "rrc_m_s", "b_values_m"),
    *("sigma_pr_gnd_m", "sigma_pr_gnd_d_m", "sigma_pr_gnd_30_m"),
}


class TypeContent:
    """`header` and `measurements` hold fields out of range; `codes` and `sources` hold spare codes."""

    def __init__(self, kind: int, catalogue: Catalogue) -> None:
        rows = catalogue["B-3.6.6"].parameters["tables"][f"type-{kind}"]
        z_count = next(row for row in rows if row.get("field") == "modified_z_count_s")
        self.highest_z_count = round(z_count["high"] / z_count["step"])
        count = next(row for row in rows if row.get("count") == "measurements")
        self.allowed_counts = range(count["low"], count["high"] + 1)
        self.message_type, self.count = kind, 0
        self.header, self.measurements, self.codes, self.sources, self.b_values = self.tallies = tuple(
            Tally(f"Type {kind} message") for _ in range(5)
        )
        self.with_decorrelation = Occurrences()
        self.needs_full_decoding = any(map(_has_codes_to_look_for, decoder_of(catalogue).tables.within(f"type-{kind}")))


def _has_codes_to_look_for(row: Row) -> bool:
    """An amendment may leave codes unused that the quick checks here know nothing of."""
    if "codes" in row:
        return bool(len(row["codes"]) < 2 ** row["bits"])
    if "low" not in row or "count" in row or row["field"] == "modified_z_count_s":
        return False
    low, high = code_range(row)
    return bool(2 ** row["bits"] - (high - low + 1) > (row["field"] in _WITH_ONE_CODE_APART))


class CorrectionContent(BroadcastCheck):
    def prepare(self, catalogue: Catalogue) -> None:
        header, block = catalogue["B-3.6.4.2.3"].parameters, catalogue["B-3.6.4.2.4"].parameters
        self._flags = frozenset(header["additional_message_flags"].values())
        self._defined_types, self._reserved_types = (header["measurement_types"][key] for key in ("l1", "reserved"))
        self._constellations = self.broadcast.corrections.constellation_of
        self._sbas = {source for source, name in self._constellations.items() if name == "SBAS"}
        self._sbas_iod, self._highest_glonass_iod = block["sbas_iod"], block["max_glonass_iod"]
        self._invalid = block["special_codes"]["sigma_pr_gnd_m"]
        self._no_b_values = bytes([block["special_codes"]["b_values_m"]]) * 4
        self._source_fault = lru_cache(maxsize=1024)(self._find_source_fault)
        self.types = {kind: TypeContent(kind, catalogue) for kind in CORRECTION_TYPES}
        # The first message with each number of B values in use. Every source leads in turn, so the first will do.
        self.receivers_used: dict[int, TimedBurst] = {}

    def see(self, frames: Iterable[Frame]) -> None:
        by_layout: dict[CorrectionLayout, list[Corrections]] = defaultdict(list)
        for frame in frames:
            for messages in frame.corrections.values():
                for message in messages:
                    by_layout[message.layout].append(message)
        for layout, messages in by_layout.items():
            self._judge(messages, layout, self.types[layout.message_type])

    def skim(self, stretch: Stretch) -> bool:
        if any(map(self._may_have_a_fault, stretch.corrections.values())):
            return False
        for (kind, _), series in stretch.corrections.items():
            content, codes = self.types[kind], series.codes
            content.count += len(series)
            numbers = np.flatnonzero(codes.field("ephemeris_decorrelation_m_per_m"))
            content.with_decorrelation.add_all((series.heard[each].burst for each in numbers), len(numbers))
            if codes.layout.has_b_values:
                [valid] = np.nonzero(codes.codes(codes.layout.first_sigma)[:, 0] != self._invalid)
                used = (codes.octets_of("b_values_m")[valid, 0] != self._no_b_values[0]).sum(axis=1)
                for first in sorted(np.unique(used, return_index=True)[1]):
                    self.receivers_used.setdefault(int(used[first]), series.heard[valid[first]].burst)
        return True

    def finish(self) -> None:
        for content in self.types.values():
            for tally in content.tallies:
                tally.checked = content.count

    def _may_have_a_fault(self, series: Series) -> bool:
        like, codes, content = series.before, series.codes, self.types[series.before.message_type]
        if content.needs_full_decoding or self._has_odd_header(like, content):
            return True
        if self._source_fault(like.sources, like.iods) or series.z_counts.max() > content.highest_z_count:
            return True
        if sbas := list(self._sbas.intersection(like.sources)):
            names = codes.layout.fields.keys() & {"ephemeris_decorrelation_m_per_m", "ephemeris_crc"}
            if any(codes.field(name)[np.isin(series.leaders, sbas)].any() for name in names):
                return True
        if codes.layout.has_b_values:
            is_valid = codes.codes(codes.layout.first_sigma) != self._invalid
            if (is_valid & codes.holds("b_values_m", self._no_b_values)).any():
                return True
        return any(codes.holds(name, _LOWEST_CODE).any() for name in ("prc_m", "rrc_m_s"))

    def _has_odd_header(self, message: Corrections, content: TypeContent) -> bool:
        return (
            message.z_count > content.highest_z_count
            or len(message.sources) not in content.allowed_counts
            or message.flag not in self._flags
            or message.measurement_type not in self._defined_types
        )

    def _judge(self, messages: list[Corrections], layout: CorrectionLayout, content: TypeContent) -> None:
        content.count += len(messages)
        for message in messages:
            sources = message.sources
            if self._has_odd_header(message, content):
                self._judge_header(message, content)
            if content.needs_full_decoding:
                self._judge_ranges(message, content)
            if fault := self._source_fault(sources, message.iods):
                content.sources.fail(message.heard.burst, fault)
            if sources and sources[0] in self._sbas:
                self._judge_sbas_leader(message, content)
            if message.block.find(_LOWEST_CODE) >= 0:
                self._judge_values(message, content)
        octet = layout.octet_of["ephemeris_decorrelation_m_per_m"]
        bursts = [each.heard.burst for each in messages if each.block[octet]]
        content.with_decorrelation.add_all(bursts, len(bursts))
        if layout.has_b_values:
            self._see_b_values(messages, layout, content)

    def _see_b_values(self, messages: list[Corrections], layout: CorrectionLayout, content: TypeContent) -> None:
        start, count, unused = (
            layout.octet_of["b_values_m"],
            layout.measurement["b_values_m"].repeats,
            self._no_b_values,
        )
        for message in messages:
            if message.block.find(unused) >= 0:
                self._judge_b_values(message, content)
            if message.sources and message.sigmas[0] != self._invalid:
                used = count - message.block.count(unused[0], start, start + count)
                if used not in self.receivers_used:
                    self.receivers_used[used] = message.heard.burst

    def _judge_header(self, message: Corrections, content: TypeContent) -> None:
        burst = message.heard.burst
        if message.z_count > content.highest_z_count:
            text = f"the Z-count is {message.z_count / 10:g} s, limit {content.highest_z_count / 10:g} s"
            content.header.fail(burst, text, message.z_count)
        if (count := len(message.sources)) not in (allowed := content.allowed_counts):
            content.header.fail(burst, f"{count} measurements, limit {allowed[0 if count < allowed[0] else -1]}")
        if message.flag not in self._flags:
            content.codes.fail(burst, f"the additional message flag is {message.flag}, a spare code")
        if message.measurement_type in self._reserved_types:
            content.codes.leave_open(burst, "a reserved measurement type is broadcast")
        elif message.measurement_type not in self._defined_types:
            content.codes.fail(burst, f"the measurement type is {message.measurement_type}, a spare code")

    def _judge_ranges(self, message: Corrections, content: TypeContent) -> None:
        catalogue = self.broadcast.catalogue
        decoded = decoder_of(catalogue).message(message.block)
        for fault in FieldRanges(catalogue).faults(f"type-{message.message_type}", decoded):
            is_of_a_measurement = fault.partition(" ")[0] in message.layout.measurement
            (content.measurements if is_of_a_measurement else content.header).fail(message.heard.burst, fault)

    def _judge_sbas_leader(self, message: Corrections, content: TypeContent) -> None:
        if message.decorrelation or (message.message_type != 11 and message.ephemeris_crc):
            text = f"SBAS source {message.sources[0]} has a decorrelation parameter or ephemeris CRC, should be zero"
            content.codes.fail(message.heard.burst, text)

    def _judge_values(self, message: Corrections, content: TypeContent) -> None:
        for number, source in enumerate(message.sources):
            for name, field in (("PRC", "prc_m"), ("RRC", "rrc_m_s")):
                if message.octets_of(field, number) == _LOWEST_CODE:
                    text = f"the {name} of source {source} is -32768 steps, limit -32767"
                    content.measurements.fail(message.heard.burst, text)

    def _judge_b_values(self, message: Corrections, content: TypeContent) -> None:
        for number, (source, sigma) in enumerate(zip(message.sources, message.sigmas, strict=True)):
            if sigma != self._invalid and message.octets_of("b_values_m", number) == self._no_b_values:
                text = f"source {source} has a valid correction and all its B values marked not used"
                content.b_values.fail(message.heard.burst, text)

    def _find_source_fault(self, sources: bytes, iods: bytes) -> str:
        if undefined := [source for source in sources if source not in self._constellations]:
            return f"ranging source ID {undefined[0]} is spare or reserved"
        for source, iod in zip(sources, iods, strict=False):
            name = self._constellations[source]
            if name == "SBAS" and iod != self._sbas_iod:
                return f"SBAS source {source} has IOD {iod}, should be {self._sbas_iod}"
            if name == "GLONASS" and iod > self._highest_glonass_iod:
                return f"GLONASS source {source} has IOD {iod}, limit {self._highest_glonass_iod}"
        return ""


@in_recording("B-3.6.4.2.1", "B-3.6.4.10.1", "B-3.6.4.11.1")
@in_recording("B-3.6.4.2.2", "B-3.6.4.10.2", "B-3.6.4.11.2", part="coding")
def test_layout(recorded: Recorded) -> Finding:
    return _layout(recorded, _content(recorded))


@in_recording("B-3.6.4.2.3", "B-3.6.4.10.3", "B-3.6.4.11.3", part="coding")
def test_range_of_the_message_fields(recorded: Recorded) -> Finding:
    return recorded.finding(_content(recorded).header)


@in_recording("B-3.6.4.2.3", "B-3.6.4.10.3", "B-3.6.4.11.3", part="content")
def test_codes_of_the_message_fields(recorded: Recorded) -> Finding:
    broadcast, content = recorded.broadcast, _content(recorded)
    if content.message_type == 11 or not content.with_decorrelation or 1 in blocks_sent(broadcast):
        return recorded.finding(content.codes)
    zero = Tally(content.codes.unit)
    zero.checked = content.count
    if type_2_is_known(broadcast):
        zero.fail_all(content.with_decorrelation, "P is not zero, and should be without additional data block 1")
    else:
        zero.leave_open(
            content.with_decorrelation.first[0], "P is not zero, and no Type 2 shows additional data block 1"
        )
    return recorded.finding(content.codes, zero)


@in_recording("B-3.6.4.2.4", "B-3.6.4.10.4", "B-3.6.4.11.4", part="coding")
def test_range_of_the_measurement_blocks(recorded: Recorded) -> Finding:
    return without_sign_or_scale(recorded.finding(_content(recorded).measurements))


@in_recording("B-3.6.4.2.4", "B-3.6.4.10.4", "B-3.6.4.11.4", part="content")
def test_ranging_source_ids(recorded: Recorded) -> Finding:
    return recorded.finding(_content(recorded).sources)


@in_recording("B-3.6.6", part="type-1")
def test_table_of_type_1(recorded: Recorded) -> Finding:
    return _whole_table(recorded, 1)


@in_recording("B-3.6.6", part="type-101")
def test_table_of_type_101(recorded: Recorded) -> Finding:
    return _whole_table(recorded, 101)


@in_recording("B-3.6.6", part="type-11")
def test_table_of_type_11(recorded: Recorded) -> Finding:
    return _whole_table(recorded, 11)


def _content(recorded: Recorded) -> TypeContent:
    return recorded.broadcast.check(CorrectionContent).types[_TYPE_BY_SECTION[recorded.record.id.rpartition(".")[0]]]


def _layout(recorded: Recorded, content: TypeContent) -> Finding:
    misfits = recorded.broadcast.station.structure[content.message_type]
    layout = Tally(misfits.unit)
    layout.checked, layout.faults = misfits.checked + content.count, misfits.faults
    return recorded.finding(layout)


def _whole_table(recorded: Recorded, message_type: int) -> Finding:
    content = recorded.broadcast.check(CorrectionContent).types[message_type]
    return without_sign_or_scale(
        combined([_layout(recorded, content), recorded.finding(content.header, content.measurements)])
    )
