"""What a broadcast shows of its station: the conditions that hold, and the class that it seems to be."""

from conformance.messages.values import Type2
from conformance.subjects.broadcast.recorded_broadcast import RecordedBroadcast
from gbas_ref.errors import InputError


def block_numbers(message: Type2) -> set[int]:
    return {each.block_number for each in message.additional_blocks} | ({1} if message.additional_block_1 else set())


def blocks_sent(broadcast: RecordedBroadcast) -> set[int]:
    return {number for seen in broadcast.station.type_2 for number in block_numbers(seen.item)}


def type_2_is_known(broadcast: RecordedBroadcast) -> bool:
    """Whether an additional data block that was not seen is not broadcast."""
    station = broadcast.station
    return bool(station.type_2) and not station.structure[2].faults and not station.unkept


def is_never_sent(broadcast: RecordedBroadcast, message_type: int) -> bool:
    """No block of the type, not even a test block, in a span long enough to have held one."""
    return broadcast.all_heard and all(kind != message_type for _, kind in broadcast.station.blocks)


def conditions_shown(broadcast: RecordedBroadcast, without_positioning: bool) -> dict[str, bool]:
    """A condition is left out where its absence from the recording proves nothing.

    Where the user has said that there is no positioning service, an RSDS is a fault and no sign of one.
    """
    blocks, type_2_known = blocks_sent(broadcast), type_2_is_known(broadcast)
    first_blocks = [block for seen in broadcast.station.type_2 if (block := seen.item.additional_block_1)]
    constellations = broadcast.corrections.constellations
    corrected = bool(constellations) and broadcast.all_heard
    designators = _designators(broadcast)
    # Each condition: whether it was seen, and whether it would have been.
    evidence: dict[str, tuple[object, object]] = {
        "type-1": (broadcast.sent(1), broadcast.sent(101) and is_never_sent(broadcast, 1)),
        "type-101": (broadcast.sent(101), broadcast.sent(1) and is_never_sent(broadcast, 101)),
        "type-3": (broadcast.sent(3), is_never_sent(broadcast, 3) and type_2_known and 4 not in blocks),
        "type-4": (broadcast.sent(4), is_never_sent(broadcast, 4) and type_2_known),
        "type-5": (broadcast.sent(5), is_never_sent(broadcast, 5) and type_2_known),
        "block-1": (1 in blocks, type_2_known),
        "block-2": (2 in blocks, type_2_known),
        "authentication": (4 in blocks, type_2_known),
        "positioning": (any(each.reference_station_data_selector is not None for each in first_blocks), type_2_known),
        "linked-pairs": (broadcast.corrections.has_linked_pairs, False),
        "gast-a-or-b": (0 in designators, False),
        "gast-c-or-d": (
            any(designators),
            broadcast.all_heard and type_2_known and not broadcast.station.structure[4].faults,
        ),
        "gps": ("GPS" in constellations, False),
        "sbas": ("SBAS" in constellations, False),
        "glonass": (
            "GLONASS" in constellations,
            corrected and first_blocks and not any(each.k_md_e_glonass for each in first_blocks),
        ),
    }
    if without_positioning:
        del evidence["positioning"]
    return {name: bool(seen) for name, (seen, would_be) in evidence.items() if seen or would_be}


def proposed_class(broadcast: RecordedBroadcast) -> tuple[str, str]:
    """The class, and the sign of it."""
    designators = _designators(broadcast)
    fast_d_gcid = broadcast.catalogue["B-3.6.7.2.3.2.2"].parameters["healthy_gcid"]
    for name, shown, sign in (
        ("FAST D", broadcast.sent(11), "it has Type 11"),
        (
            "FAST D",
            any(seen.item.gcid == fast_d_gcid for seen in broadcast.station.type_2),
            f"its GCID is {fast_d_gcid}",
        ),
        ("FAST D", 3 in blocks_sent(broadcast) and max(designators, default=0) > 1, "it has approaches for GAST D"),
        ("FAST A", broadcast.sent(101) and not broadcast.sent(1), "it has Type 101"),
        ("FAST C", any(designators), "it has approaches for GAST C, and no Type 11"),
        ("FAST B", designators, "its approaches are all for GAST A or B"),
        ("FAST A", broadcast.sent(2) and is_never_sent(broadcast, 4), "it has no Type 4"),
    ):
        if shown:
            return name, sign
    raise InputError("the recording shows too little to tell the station's class; give it, as in --class 'FAST C'")


def _designators(broadcast: RecordedBroadcast) -> set[int]:
    return {seen.item.approach_performance_designator for seen in broadcast.station.approaches}
