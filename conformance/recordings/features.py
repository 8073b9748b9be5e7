"""What a broadcast shows of its station: the conditions that hold, and the class that it seems to be."""

from conformance.recordings.survey import Survey
from gbas_ref.errors import InputError
from gbas_ref.vdb.messages import Type2


def block_numbers(message: Type2) -> set[int]:
    return {each.block_number for each in message.additional_blocks} | ({1} if message.additional_block_1 else set())


def blocks_sent(survey: Survey) -> set[int]:
    return {number for seen in survey.station.type_2 for number in block_numbers(seen.item)}


def type_2_is_known(survey: Survey) -> bool:
    """Whether an additional data block that was not seen is not broadcast."""
    station = survey.station
    return bool(station.type_2) and not station.structure[2].faults and not station.unkept


def is_never_sent(survey: Survey, message_type: int) -> bool:
    """No block of the type, not even a test block, in a span long enough to have held one."""
    return survey.all_heard and all(kind != message_type for _, kind in survey.station.blocks)


def conditions_shown(survey: Survey, without_positioning: bool) -> dict[str, bool]:
    """A condition is left out where its absence from the recording proves nothing.

    Where the user has said that there is no positioning service, an RSDS is a fault and no sign of one.
    """
    blocks, type_2_known = blocks_sent(survey), type_2_is_known(survey)
    first_blocks = [block for seen in survey.station.type_2 if (block := seen.item.additional_block_1)]
    constellations = survey.corrections.constellations
    corrected = bool(constellations) and survey.all_heard
    designators = _designators(survey)
    # Each condition: whether it was seen, and whether it would have been.
    evidence: dict[str, tuple[object, object]] = {
        "type-1": (survey.sent(1), survey.sent(101) and is_never_sent(survey, 1)),
        "type-101": (survey.sent(101), survey.sent(1) and is_never_sent(survey, 101)),
        "type-3": (survey.sent(3), is_never_sent(survey, 3) and type_2_known and 4 not in blocks),
        "type-4": (survey.sent(4), is_never_sent(survey, 4) and type_2_known),
        "type-5": (survey.sent(5), is_never_sent(survey, 5) and type_2_known),
        "block-1": (1 in blocks, type_2_known),
        "block-2": (2 in blocks, type_2_known),
        "authentication": (4 in blocks, type_2_known),
        "positioning": (any(each.reference_station_data_selector is not None for each in first_blocks), type_2_known),
        "linked-pairs": (survey.pairs.linked, False),
        "gast-a-or-b": (0 in designators, False),
        "gast-c-or-d": (any(designators), survey.all_heard and type_2_known and not survey.station.structure[4].faults),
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


def proposed_class(survey: Survey) -> tuple[str, str]:
    """The class, and the sign of it."""
    designators = _designators(survey)
    fast_d_gcid = survey.catalogue["B-3.6.7.2.3.2.2"].parameters["healthy_gcid"]
    for name, shown, sign in (
        ("FAST D", survey.sent(11), "it has Type 11"),
        ("FAST D", any(seen.item.gcid == fast_d_gcid for seen in survey.station.type_2), f"its GCID is {fast_d_gcid}"),
        ("FAST D", 3 in blocks_sent(survey) and max(designators, default=0) > 1, "it has approaches for GAST D"),
        ("FAST A", survey.sent(101) and not survey.sent(1), "it has Type 101"),
        ("FAST C", any(designators), "it has approaches for GAST C, and no Type 11"),
        ("FAST B", designators, "its approaches are all for GAST A or B"),
        ("FAST A", survey.sent(2) and is_never_sent(survey, 4), "it has no Type 4"),
    ):
        if shown:
            return name, sign
    raise InputError("the recording shows too little to tell the station's class; give it, as in --class 'FAST C'")


def _designators(survey: Survey) -> set[int]:
    return {seen.item.approach_performance_designator for seen in survey.station.approaches}
