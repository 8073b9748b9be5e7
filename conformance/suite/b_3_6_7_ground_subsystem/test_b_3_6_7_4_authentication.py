"""The authentication protocols (B-3.6.7.2.1.3.1, B-3.6.7.4). Slot occupancy has a file of its own."""

from conformance.catalogue.catalogue import Catalogue
from conformance.core.findings import Finding, combined
from conformance.subjects.broadcast.checks import BroadcastCheck
from conformance.subjects.broadcast.features import blocks_sent
from conformance.subjects.broadcast.frames import OtherMessage
from conformance.subjects.broadcast.tally import Tally
from conformance.suite.b_3_6_3_data_structure.test_b_3_6_3_1_2_slot_use import SlotUse
from conformance.suite.b_3_6_7_ground_subsystem.test_b_3_6_7_4_1_3_slot_occupancy import occupancy_finding
from conformance.suite.builders.distinct_data import name_of, of_all_approaches, of_all_kept, tally_of
from conformance.suite.builders.recorded import Recorded, in_recording


class SlotOfType2(BroadcastCheck):
    def prepare(self, catalogue: Catalogue) -> None:
        self.messages = Tally("Type 2 message", "no Type 2 message has a known slot and SSID")

    def see_others(self, others: list[OtherMessage]) -> None:
        for heard, block, _ in others:
            if block[4] == 2 and heard.slot is not None and (ssid := heard.burst.ssid):
                self.messages.checked += 1
                if (letter := self.grid.letters[heard.slot % len(self.grid.letters)]) != ssid:
                    self.messages.fail(heard.burst, f"Type 2 is in slot {letter}, should be in the SSID's slot {ssid}")


@in_recording("B-3.6.7.2.1.3.1")
def test_authentication_is_supported(recorded: Recorded) -> Finding:
    if 4 not in blocks_sent(recorded.broadcast):
        return recorded.finding(_block_4(recorded))
    letters = [_path_letters(recorded)] if recorded.broadcast.sent(4) else []
    return combined(
        [
            _slot_group(recorded),
            _slot_of_type_2(recorded),
            occupancy_finding(recorded),
            *letters,
        ]
    )


@in_recording("B-3.6.7.4.1.1")
def test_slot_group(recorded: Recorded) -> Finding:
    return _slot_group(recorded)


@in_recording("B-3.6.7.4.1.2", needs="slot")
def test_type_2_is_in_the_first_slot(recorded: Recorded) -> Finding:
    return _slot_of_type_2(recorded)


@in_recording("B-3.6.7.4.1.4")
def test_reference_path_identifier_codes_the_ssid(recorded: Recorded) -> Finding:
    return _path_letters(recorded)


@in_recording("B-3.6.7.4.2.1")
def test_no_ssid_letter_without_authentication(recorded: Recorded) -> Finding:
    forbidden = tuple(recorded.record.parameters["forbidden_letters"])
    text = f"should start with none of {', '.join(forbidden)} at a station without authentication"
    tally = tally_of(
        recorded.broadcast.station.approaches,
        "FAS block",
        lambda each: [f"{name_of(each)} {text}"] * each.reference_path_id.startswith(forbidden),
    )
    return of_all_approaches(recorded, tally)


def _block_4(recorded: Recorded) -> Tally:
    text = "Type 2 has no additional data block 4, should have it"
    return tally_of(
        recorded.broadcast.station.type_2, "Type 2 message", lambda each: [text] * (not each.authentication)
    )


def _slot_group(recorded: Recorded) -> Finding:
    letters, within = recorded.broadcast.grid.letters, Tally("burst", recorded.broadcast.recorder.without("slot"))
    for (_, slot, group), seen in recorded.broadcast.check(SlotUse).uses.items():
        if slot is not None and group:
            within.checked += seen.count
            if not group >> slot & 1:
                assigned = "".join(letter for number, letter in enumerate(letters) if group >> number & 1)
                within.fail_all(seen, f"a burst is in slot {letters[slot]}, should be in the slot group {assigned}")
    for type_2 in recorded.broadcast.station.type_2:
        if (block := type_2.item.authentication) and not block.slot_group:
            within.fail_all(type_2.occurrences, "the slot group is empty, should name the assigned slots")
    return recorded.broadcast.recorder.if_slots_are_confirmed(of_all_kept(recorded, _block_4(recorded), within))


def _slot_of_type_2(recorded: Recorded) -> Finding:
    broadcast = recorded.broadcast
    return broadcast.recorder.if_slots_are_confirmed(recorded.finding(broadcast.check(SlotOfType2).messages))


def _path_letters(recorded: Recorded) -> Finding:
    """Where the recording has no SSID, the first slot of the slot group stands for it."""
    letters, station = recorded.broadcast.grid.letters, recorded.broadcast.station
    coding = recorded.broadcast.catalogue["B-3.6.7.4.1.4"].parameters["letter_by_ssid"]
    by_ssid = {letters[int(ssid)]: letter for ssid, letter in coding.items()}
    firsts = {block.slot_group[:1] for seen in station.type_2 if (block := seen.item.authentication)}
    tally = Tally("FAS block")
    for seen in station.approaches:
        if not (ssid := seen.burst.ssid or (min(firsts) if len(firsts) == 1 else None)):
            tally.leave_open(seen.burst, "the recording gives no SSID")
            continue
        tally.checked += seen.count
        if not seen.item.reference_path_id.startswith(by_ssid[ssid]):
            tally.fail_all(seen.occurrences, f"{name_of(seen.item)} should start with {by_ssid[ssid]}, for SSID {ssid}")
    return of_all_approaches(recorded, tally)
