"""Correction messages that go together: copies (B-3.6.7.2.2.6), linked pairs (.9), and Types 1 and 11 (.4.2)."""

from collections import defaultdict

from conformance.catalogue.catalogue import Catalogue
from conformance.recordings.heard import Corrections, Frame
from conformance.recordings.rules.rule import LOST, Rule
from conformance.recordings.tally import Sightings, Tally

_NO_PAIR = "the recording has no linked pair in a known frame"


class Pairs(Rule):
    def prepare(self, catalogue: Catalogue) -> None:
        flags = catalogue["B-3.6.4.2.3"].parameters["additional_message_flags"]
        self._alone, self._first, self._second = flags["alone"], flags["first"], flags["second"]
        rows = catalogue["B-3.6.6"].parameters["tables"]["type-1"]
        self._most_in_one = next(row["high"] for row in rows if row.get("count") == "measurements")
        self.copies = Tally("repeat", "no frame of the recording has a correction message twice")
        self.pairing, self.need = Tally("linked pair", _NO_PAIR), Tally("linked pair", _NO_PAIR)
        self.linked = Sightings()

    def see(self, frames: list[Frame]) -> None:
        for frame in frames:
            for messages in frame.corrections.values():
                if len(messages) > 1 or messages[0].flag != self._alone:
                    self._see_set(frame, messages)

    def _see_set(self, frame: Frame, messages: list[Corrections]) -> None:
        by_flag: dict[int, list[Corrections]] = defaultdict(list)
        for message in messages:
            by_flag[message.flag].append(message)
        first, second = (next(iter(by_flag.get(flag, ())), None) for flag in (self._first, self._second))
        if half := first or second:
            self.linked.add(half.heard.burst)
        if frame.index is None:
            return
        name = f"Type {messages[0].message_type}"
        for original, *copies in by_flag.values():
            self.copies.checked += len(copies)
            for copy in copies:
                if copy.block != original.block:
                    self.copies.fail(copy.heard.burst, f"two copies of {name} in a frame differ, should be identical")
        if half and self._alone in by_flag:
            self.copies.fail(half.heard.burst, f"a frame has {name} both alone and linked, should be identical")
        if first and second:
            self._judge_pair(name, first, second, frame.whole and messages[0] is second)
        elif half and frame.whole:
            self.pairing.fail(half.heard.burst, f"a linked {name} has no partner in its frame")
        elif half and not frame.at_edge:
            self.pairing.doubt(half.heard.burst, LOST)

    def _judge_pair(self, name: str, first: Corrections, second: Corrections, reversed_: bool) -> None:
        burst, slot = second.heard.burst, second.heard.slot
        self.pairing.checked += 1
        both = first.sources + second.sources
        in_one_slot = first.heard is second.heard or (slot is not None and slot == first.heard.slot)
        twice = sorted(source for source in set(both) if both.count(source) > 1)
        for broken, text in (
            (first.z_count != second.z_count, "has two Z-counts, should have one"),
            (not (first.sources and second.sources), "has a message with no correction, should have one or more"),
            (twice, f"has source {twice and twice[0]} twice, limit once"),
            (in_one_slot, "is in one slot, should be in two"),
            (reversed_, "has its second message sent first"),
        ):
            if broken:
                self.pairing.fail(burst, f"a linked pair of {name} {text}")
        if first.message_type != 11:
            self.need.checked += 1
            if len(both) <= self._most_in_one:
                text = f"a linked pair has {len(both)} corrections, and one message holds {self._most_in_one}"
                self.need.fail(burst, text, -len(both))


class Companions(Rule):
    """A Type 1 and a Type 11 message with one Z-count. Neither needs a time."""

    def prepare(self, catalogue: Catalogue) -> None:
        self._alone = catalogue["B-3.6.4.2.3"].parameters["additional_message_flags"]["alone"]
        self._invalid = catalogue["B-3.6.4.2.4"].parameters["special_codes"]["sigma_pr_gnd_m"]
        self._invalid_d = catalogue["B-3.6.4.11.4"].parameters["special_codes"]["sigma_pr_gnd_d_m"]
        self.invalid = Tally("invalid source", "no source is marked invalid in a Type 1 that has its Type 11")
        self.split = Tally("linked message", "no linked message has its companion of the other type")
        self.only_in_type_11 = Sightings()
        self._waiting: dict[tuple[int, int], list[Corrections]] = {}

    def see(self, frames: list[Frame]) -> None:
        waiting = self._waiting
        for frame in frames:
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
