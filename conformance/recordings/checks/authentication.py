"""The authentication protocols (B-3.6.7.2.1.3.1, B-3.6.7.4)."""

from conformance.recordings.distinct import name_of, of_all_approaches, of_all_kept, tally_of
from conformance.recordings.features import blocks_sent
from conformance.recordings.judging import Asked, Check, tallied
from conformance.recordings.tally import Tally, at_most_partial, combined
from conformance.running.cases import Finding


def _block_4(asked: Asked) -> Tally:
    text = "Type 2 has no additional data block 4, should have it"
    return tally_of(asked.survey.station.type_2, "Type 2 message", lambda each: [text] * (not each.authentication))


def _slot_group(asked: Asked) -> Finding:
    letters, within = asked.survey.grid.letters, Tally("burst", asked.survey.without("slot"))
    for (_, slot, group), seen in asked.survey.slots.uses.items():
        if slot is not None and group:
            within.checked += seen.count
            if not group >> slot & 1:
                assigned = "".join(letter for number, letter in enumerate(letters) if group >> number & 1)
                within.fail_all(seen, f"a burst is in slot {letters[slot]}, should be in the slot group {assigned}")
    for type_2 in asked.survey.station.type_2:
        if (block := type_2.item.authentication) and not block.slot_group:
            within.fail_all(type_2.sightings, "the slot group is empty, should name the assigned slots")
    return of_all_kept(asked, _block_4(asked), within)


def _occupancy(asked: Asked) -> Finding:
    finding = asked.finding(asked.survey.occupancy.occupancy)
    if reason := asked.survey.without("slot"):
        return at_most_partial(finding, f"the bursts are long enough, but an empty slot would not show: {reason}")
    if 4 not in blocks_sent(asked.survey):
        return at_most_partial(finding, "the bursts are long enough, but no slot group says which slots are assigned")
    return finding


def _path_letters(asked: Asked) -> Finding:
    """Where the recording has no SSID, the first slot of the slot group stands for it."""
    letters, station = asked.survey.grid.letters, asked.survey.station
    coding = asked.survey.catalogue["B-3.6.7.4.1.4"].parameters["letter_by_ssid"]
    by_ssid = {letters[int(ssid)]: letter for ssid, letter in coding.items()}
    firsts = {block.slot_group[:1] for seen in station.type_2 if (block := seen.item.authentication)}
    tally = Tally("FAS block")
    for seen in station.approaches:
        if not (ssid := seen.burst.ssid or (min(firsts) if len(firsts) == 1 else None)):
            tally.doubt(seen.burst, "the recording gives no SSID")
            continue
        tally.checked += seen.count
        if not seen.item.reference_path_id.startswith(by_ssid[ssid]):
            tally.fail_all(seen.sightings, f"{name_of(seen.item)} should start with {by_ssid[ssid]}, for SSID {ssid}")
    return of_all_approaches(asked, tally)


def _forbidden_letters(asked: Asked) -> Finding:
    forbidden = tuple(asked.record.parameters["forbidden_letters"])
    text = f"should start with none of {', '.join(forbidden)} at a station without authentication"
    tally = tally_of(
        asked.survey.station.approaches,
        "FAS block",
        lambda each: [f"{name_of(each)} {text}"] * each.reference_path_id.startswith(forbidden),
    )
    return of_all_approaches(asked, tally)


def _supported(asked: Asked) -> Finding:
    if 4 not in blocks_sent(asked.survey):
        return asked.finding(_block_4(asked))
    letters = [_path_letters(asked)] if asked.survey.sent(4) else []
    return combined([_slot_group(asked), asked.finding(asked.survey.station.type_2_slot), _occupancy(asked), *letters])


CHECKS = (
    Check("B-3.6.7.2.1.3.1", _supported),
    Check("B-3.6.7.4.1.1", _slot_group),
    Check("B-3.6.7.4.1.2", tallied("station.type_2_slot"), needs="slot"),
    Check("B-3.6.7.4.1.3", _occupancy, of_any_block=True),
    Check("B-3.6.7.4.1.4", _path_letters),
    Check("B-3.6.7.4.2.1", _forbidden_letters),
)
