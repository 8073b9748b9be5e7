"""The integrity parameters in a recording, and Type 11 beside its Type 1 (B-3.6.7.2.2.4)."""

from collections.abc import Iterable
from dataclasses import replace

from conformance.catalogue.catalogue import Catalogue
from conformance.core.findings import Finding, Outcome
from conformance.subjects.broadcast.checks import BroadcastCheck
from conformance.subjects.broadcast.frames import Corrections, Frame
from conformance.subjects.broadcast.stretches import Stretch
from conformance.subjects.broadcast.tally import Occurrences, Tally
from conformance.suite.b_3_6_4_data_content.test_b_3_6_4_2_recorded_corrections import CorrectionContent
from conformance.suite.builders.recorded import Recorded, in_recording


class Type1AndType11(BroadcastCheck):
    """A Type 1 and a Type 11 message with one Z-count. Neither needs a time."""

    def prepare(self, catalogue: Catalogue) -> None:
        self._alone = catalogue["B-3.6.4.2.3"].parameters["additional_message_flags"]["alone"]
        self._invalid = catalogue["B-3.6.4.2.4"].parameters["special_codes"]["sigma_pr_gnd_m"]
        self._invalid_d = catalogue["B-3.6.4.11.4"].parameters["special_codes"]["sigma_pr_gnd_d_m"]
        self.invalid = Tally("invalid source", "no source is marked invalid in a Type 1 that has its Type 11")
        self.split = Tally("linked message", "no linked message has its companion of the other type")
        self.only_in_type_11 = Occurrences()
        self._waiting: dict[tuple[int, int], list[Corrections]] = {}

    def see(self, frames: Iterable[Frame]) -> None:
        for frame in frames:
            waiting = self._waiting
            for key, messages in frame.corrections.items():
                kind, measurement_type = key
                if kind == 101:
                    continue
                for message in messages:
                    for other in waiting.get((11 if kind == 1 else 1, measurement_type), ()):
                        if other.z_count == message.z_count:
                            self._compare(*((message, other) if kind == 1 else (other, message)))
                earlier = waiting.get(key) if frame.index is None else None
                waiting[key] = [earlier[-1], *messages] if earlier else messages
            if frame.index is not None:
                # The Z-count of an older message comes round again.
                self._waiting = dict(frame.corrections)

    def skim(self, stretch: Stretch) -> bool:
        messages = [each.before for (kind, _), each in stretch.corrections.items() if kind != 101]
        is_any_invalid = any(each.message_type == 1 and self._invalid in each.sigmas for each in messages)
        if len(messages) > 1 and (is_any_invalid or len({frozenset(each.sources) for each in messages}) > 1):
            return False
        self._waiting = dict(stretch.last_frame.corrections)
        return True

    def _compare(self, type_1: Corrections, type_11: Corrections) -> None:
        burst = type_11.heard.burst
        if self._invalid in type_1.sigmas:
            self._compare_invalid(type_1, type_11)
        if type_1.flag == type_11.flag == self._alone:
            if type_1.sources != type_11.sources and type_11.sources.translate(None, type_1.sources):
                self.only_in_type_11.add(burst)
        elif self._alone in (type_1.flag, type_11.flag):
            self.split.fail(burst, "only one of Types 1 and 11 is a linked pair, should be both")
        elif type_1.flag == type_11.flag:
            self.split.checked += 1
            if type_1.sources != type_11.sources:
                self._compare_order(type_1, type_11)
        elif misplaced := set(type_1.sources) & set(type_11.sources):
            self.split.fail(burst, f"source {min(misplaced)} is in the first of one pair and the second of the other")

    def _compare_order(self, type_1: Corrections, type_11: Corrections) -> None:
        shared_1 = [source for source in type_1.sources if source in type_11.sources]
        shared_11 = [source for source in type_11.sources if source in type_1.sources]
        if shared_1 != shared_11:
            text = f"linked Type 11 orders its sources {shared_11}, should be {shared_1} as in Type 1"
            self.split.fail(type_11.heard.burst, text)

    def _compare_invalid(self, type_1: Corrections, type_11: Corrections) -> None:
        sigmas_d = dict(zip(type_11.sources, type_11.sigmas, strict=True))
        for source, sigma in zip(type_1.sources, type_1.sigmas, strict=True):
            if sigma == self._invalid and (source in sigmas_d or type_1.flag == type_11.flag):
                self.invalid.checked += 1
                if sigmas_d.get(source, self._invalid_d) != self._invalid_d:
                    text = f"source {source} is invalid in Type 1 and has a valid σ_pr_gnd_D, should be invalid too"
                    self.invalid.fail(type_11.heard.burst, text)


@in_recording("B-3.6.7.2.2.4", "B-3.6.7.2.2.4.1", part="broadcast")
def test_integrity_parameters_are_sent(recorded: Recorded) -> Finding:
    """Type 101 needs no B values, and every measurement block has room for its sigma."""
    types = recorded.broadcast.check(CorrectionContent).types
    kinds = [1, 11] if recorded.record.id.endswith(".4.1") else [kind for kind in (1, 101) if types[kind].count] or [1]
    finding = recorded.finding(*(types[kind].b_values for kind in kinds))
    if not all(recorded.broadcast.corrections.most_valid[kind] for kind in kinds) and finding.outcome == Outcome.PASS:
        return Finding(Outcome.NOT_TESTED, "the recording has no valid correction")
    if 11 in kinds and (extra := recorded.broadcast.check(Type1AndType11).only_in_type_11):
        return replace(
            finding, remarks=[f"Type 11 has a source that Type 1 lacks, which no receiver can use ({extra})"]
        )
    return finding


@in_recording("B-3.6.7.2.2.4.2")
def test_invalid_in_both_types(recorded: Recorded) -> Finding:
    return recorded.finding(recorded.broadcast.check(Type1AndType11).invalid)
