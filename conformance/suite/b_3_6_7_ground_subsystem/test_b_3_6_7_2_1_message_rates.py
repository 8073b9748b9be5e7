"""The rates of Table B-76, for each measurement type, FAS block and impacted source (B-3.6.7.2.1.1.4 and .5)."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import replace

from conformance.catalogue.catalogue import Catalogue
from conformance.core.findings import Finding, Outcome, at_most_partial, combined
from conformance.messages.blocks import CORRECTION_TYPES
from conformance.messages.decoder import Misfit, decoder_of
from conformance.messages.values import FasDataSet, Type4, Type5
from conformance.subjects.broadcast.checks import BroadcastCheck
from conformance.subjects.broadcast.correction_reader import CorrectionReader
from conformance.subjects.broadcast.frames import Corrections, Frame, StationBurst
from conformance.subjects.broadcast.stretches import Stretch
from conformance.suite.b_3_6_7_ground_subsystem.rate_windows import Describe, GreatestRate, LeastRate
from conformance.suite.b_3_6_7_ground_subsystem.sources_in_every_frame import SourcesInEveryFrame
from conformance.suite.b_3_6_7_ground_subsystem.table_b_75a import listed_for_class, number_in
from conformance.suite.builders.messages_sent import has_type
from conformance.suite.builders.recorded import STOPPED, Recorded, in_recording
from gbas_ref.files.times import NS_PER_S
from gbas_ref.recordings.bursts import TimedBurst


def _describer(kind: int) -> Describe:
    if kind in CORRECTION_TYPES:
        return lambda item: f"Type {kind}" + (f" of measurement type {item[0]}" if item[0] else "")
    if kind == 4:
        return lambda item: f"FAS block {item[1]} (RPDS {item[0]})"
    if kind == 5:
        return lambda item: f"Type 5 for source {item[0]}" if item else "Type 5"
    return lambda _: f"Type {kind}"


def _fas_blocks(message: Type4) -> list[Hashable]:
    return [
        (each.reference_path_data_selector, each.reference_path_id, each.runway_number, each.runway_letter)
        for each in message.data_sets
        if isinstance(each, FasDataSet)
    ]


class MessageRates(BroadcastCheck):
    def prepare(self, catalogue: Catalogue) -> None:
        rows = {int(kind): row for kind, row in catalogue["B-3.6.7.2.1.1.5"].parameters["rates"].items()}
        flags = catalogue["B-3.6.4.2.3"].parameters["additional_message_flags"]
        self._pair = {flags["first"], flags["second"]}
        self.greatest = {kind: GreatestRate(f"Type {kind}", _describer(kind), row) for kind, row in rows.items()}
        self.least = {
            kind: LeastRate(f"Type {kind}", _describer(kind), frames, self.recorder, kind in CORRECTION_TYPES)
            for kind, row in rows.items()
            if (frames := row.get("at_least_once_in_frames"))
        }
        self.bursts_are_known = True
        self._type_3_in_frame = rows[3]["at_most_per_frame"]
        self._type_5_frames = rows[5]["at_least_once_in_frames"]
        self._impacted: dict[Hashable, tuple[int, float]] = {}
        self._latest: TimedBurst | None = None
        self.sources = SourcesInEveryFrame(self.recorder)
        self._decoder = decoder_of(catalogue)
        self._reader = CorrectionReader(self._decoder)

    def see(self, frames: Iterable[Frame]) -> None:
        see_null = self.greatest[3].see
        for frame in frames:
            if (index := frame.index) is None:
                for block, _ in frame.bursts[0].blocks:
                    if block[4] in self.least:
                        self.least[block[4]].unplaced += 1
                continue
            for (kind, measurement_type), messages in frame.corrections.items():
                self._see_corrections(frame, index, kind, measurement_type, messages)
            for heard, _ in frame.nulls:
                see_null(None, index, heard)
            if (count := len(frame.nulls)) > self._type_3_in_frame:
                text = f"Type 3 comes {count} times in a frame, limit {self._type_3_in_frame}"
                self.greatest[3].tally.fail(frame.bursts[-1].burst, text, count)
            for heard, block, message in frame.others:
                self._see_other(index, heard, block[4], message, self._regular(frame, heard))
            self._latest = frame.bursts[0].burst
            self.bursts_are_known &= self._latest.whole
            for kind in dict.fromkeys(frame.tested):
                self._excuse(kind, index, self._latest, self._tested_items(frame, kind))

    def skim(self, stretch: Stretch) -> bool:
        kinds = [3, *(kind for kind, _ in stretch.corrections)]
        may_fill_each_slot = all(self.greatest[kind].allows_every_slot for kind in kinds)
        if not may_fill_each_slot or len(stretch.before.bursts) > self._type_3_in_frame:
            return False
        self.greatest[3].tally.checked += stretch.nulls.total()
        for kind, measurement_type in stretch.corrections:
            self.greatest[kind].tally.checked += len(stretch)
            self.least[kind].see_in_every_frame((measurement_type,), stretch.last)
            self.sources.see_the_same_until(stretch.last, (kind, measurement_type))
        for heard, block, message in stretch.others:
            self._see_other((heard.slot or 0) // len(self.grid.letters), heard, block[4], message, regular=True)
        self._latest = stretch.last_frame.bursts[0].burst
        return True

    def finish(self) -> None:
        for kind, rate in self.least.items():
            if self._latest:
                rate.finish(self._latest, due_to_the_end=kind != 5)
        self.sources.finish()
        if self._latest:
            self._end_predictions(list(self._impacted), self.reception.last, self._latest)

    def _see_corrections(
        self, frame: Frame, index: int, kind: int, measurement_type: int, messages: list[Corrections]
    ) -> None:
        greatest = self.greatest[kind]
        if len(messages) == 1 and greatest.allows_every_slot:
            message = messages[0]
            greatest.tally.checked += 1
        else:
            for message in messages:
                greatest.see((measurement_type, message.flag), index, message.heard)
        if not (linked := message.flag in self._pair) or len({each.flag for each in messages}) > 1:
            regular = frame.slots == frame.regular or message.heard.slot is None or self._regular(frame, message.heard)
            self.least[kind].see((measurement_type,), index, message.heard.burst, regular, 1 + linked)
            self.sources.see(index, (kind, measurement_type), messages)

    def _see_other(self, index: int, heard: StationBurst, kind: int, message: object, regular: bool) -> None:
        if kind not in self.greatest:
            return
        items: list[Hashable] = []
        if kind == 2:
            items = [None]
        elif isinstance(message, Misfit):
            # It was sent, and its structure is judged elsewhere.
            self._excuse(kind, index, heard.burst)
        elif isinstance(message, Type5):
            self._see_type_5(index, heard, message, regular)
        elif isinstance(message, Type4):
            items = _fas_blocks(message)
        for item in items:
            self.greatest[kind].see(item, index, heard)
            self.least[kind].see(item, index, heard.burst, regular)

    def _see_type_5(self, index: int, heard: StationBurst, message: Type5, regular: bool) -> None:
        """A source is due again for as long as its predicted change is still to come."""
        lists = {each.reference_path_data_selector: each.impacted_sources for each in message.obstructed_approaches}
        due: dict[Hashable, float] = {
            (source.ranging_source_id, source.sense, selector): source.duration_s * NS_PER_S / self.grid.frame_ns
            for selector, sources in ((None, message.impacted_sources), *lists.items())
            for source in sources
        }
        for item, frames in (due or {None: math.inf}).items():
            self.greatest[5].see(item, index, heard)
            if item in self._impacted and self._impacted[item][1] >= index:
                self.least[5].see(item, index, heard.burst, regular)
            else:
                self._end_predictions(self._impacted.keys() & {item}, index - 1, heard.burst)
                self.least[5].begin(item, index, regular)
            self._impacted[item] = index, index + frames
        if due:
            self._impacted.pop(None, None)

    def _end_predictions(self, items: Iterable[Hashable], index: int, burst: TimedBurst) -> None:
        """They were due until this frame, or until they came true."""
        for item in items:
            last, until = self._impacted.pop(item)
            if min(until, index) - last >= self._type_5_frames:
                place = self.reception.burst_in(last + self._type_5_frames, burst)
                reason = "a prediction in Type 5 ceases, and may have been withdrawn or left out"
                self.least[5].tally.leave_open(place, reason)

    def _excuse(self, kind: int, index: int, burst: TimedBurst, holds: set[Hashable] | None = None) -> None:
        if kind == 5:
            self._end_predictions(list(self._impacted), index - 1, burst)
        elif kind in self.least:
            self.least[kind].excuse(index, burst, holds)
            self.sources.excuse(index, kind)

    def _tested_items(self, frame: Frame, kind: int) -> set[Hashable] | None:
        """The measurement types or FAS blocks in a frame's test messages of one type, if all of those can be read."""
        items: set[Hashable] = set()
        for heard in frame.bursts:
            for block, end in heard.blocks:
                if block[4] != kind or block[0] == self.broadcast.normal_identifier:
                    continue
                if kind in CORRECTION_TYPES and (corrections := self._reader.read(heard, block, end)):
                    items.add((corrections.measurement_type,))
                elif kind == 4 and isinstance(message := self._decoder.message_or_misfit(block), Type4):
                    items.update(_fas_blocks(message))
                else:
                    return None
        return items

    def _regular(self, frame: Frame, heard: StationBurst) -> bool:
        """Whether a lost burst with this message would have been noticed."""
        if heard.slot is None:
            return False
        return bool(frame.regular >> heard.slot % len(self.grid.letters) & 1)


@in_recording("B-3.6.7.2.1.1.4", needs="frame")
def test_rate_of_type_5(recorded: Recorded) -> Finding:
    least, greatest = (
        recorded.broadcast.check(MessageRates).least[5].tally,
        recorded.broadcast.check(MessageRates).greatest[5].tally,
    )
    if not least.checked:
        return has_type(recorded, 5)
    return recorded.broadcast.recorder.if_none_resent(recorded.finding(least, greatest))


@in_recording("B-3.6.7.2.1.1.5", needs="frame")
def test_message_rates(recorded: Recorded) -> Finding:
    broadcast, rates = recorded.broadcast, recorded.broadcast.check(MessageRates)
    required = [number_in(name) for name in listed_for_class(recorded, "required") if name.startswith("type")]
    if choices := [number_in(name) for name in listed_for_class(recorded, "exactly_one_of")]:
        required.append(max(choices, key=lambda kind: broadcast.sent(kind).count))
    tallies = [rates.least[kind].tally for kind in required if kind in rates.least]
    tallies += [rate.tally for rate in rates.greatest.values() if rate.tally.checked]
    tallies += [rates.sources.tally] if rates.sources.tally.faults or rates.sources.tally.left_open else []
    absent = [has_type(recorded, kind) for kind in required if kind in CORRECTION_TYPES and broadcast.reception.stops]
    finding = combined([recorded.finding(*tallies), *(each for each in absent if each.outcome == Outcome.FAIL)])
    if broadcast.reception.last - broadcast.reception.first + 1 < broadcast.cycle_frames:
        finding = at_most_partial(finding, f"the recording has fewer than {broadcast.cycle_frames} whole frames")
    finding = broadcast.recorder.if_none_resent(finding)
    if not rates.bursts_are_known:
        finding = at_most_partial(finding, "the greatest rates need to know which messages share a burst")
    if finding.outcome != Outcome.PASS and 2 * broadcast.reception.stops.count > broadcast.reception.frames_heard:
        # A monitor action may be lawful, but no claim shows the rates of a station that was mostly out of service.
        finding = replace(finding, adverse=True)
    stops = [
        f"{STOPPED} ({broadcast.reception.stops.count:,} frames, first at {each.place})"
        for each in broadcast.reception.stops.first[:1]
    ]
    plot = broadcast.timeline.rate_plot([burst for tally in tallies for burst in tally.faults.first])
    return replace(
        finding, details=finding.details | ({"plot": plot} if plot else {}), remarks=[*finding.remarks, *stops]
    )
