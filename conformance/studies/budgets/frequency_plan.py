"""What the guidance says of a station's channel, and which channels and slots its neighbours leave free."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from conformance.catalogue.records import Limit
from conformance.studies.budgets.neighbours import ALL_SLOTS, Neighbour, OwnStation
from conformance.studies.report import Cell, Table
from gbas_ref.analysis import channels
from gbas_ref.analysis.channels import OtherService, Transmitter
from gbas_ref.analysis.siting import Link

FM_CLAUSE = "D-7.2.1.2"
ILS_CLAUSE = "D-7.2.3"
COMMUNICATIONS_CLAUSE = "D-7.2.4"

# Tables D-4 and D-5 restrict no station that is farther off in frequency.
_NEARBY_KHZ = 100


class Ruling(NamedTuple):
    """`status` is that of the claim on the clause."""

    clause: str
    status: str
    sentence: str


class Channel(NamedTuple):
    frequency_khz: int
    free_slots: str
    taken_by: str
    questions: str


@dataclass(frozen=True, kw_only=True)
class FrequencyPlan:
    """`links` holds each link with the power that it is given."""

    links: Sequence[tuple[Link, float]]
    transmitter: Transmitter
    neighbours: Sequence[Neighbour]
    services: Sequence[OtherService]
    few_fm_stations: bool

    @property
    def own(self) -> OwnStation:
        return OwnStation(max(erp_dbm for _, erp_dbm in self.links), max(link.range_m for link, _ in self.links))

    @property
    def assumptions(self) -> list[str]:
        kind = "GBAS/H, since no link is vertical" if self.transmitter.vertical_dbm is None else "GBAS/E"
        return [
            f"For ILS and VHF communications the station is {kind}, and its ERP stands for its transmitter's power.",
            "A free channel is free of the neighbours listed. A GBAS neighbour whose slots are not given is taken to "
            "use every slot that it could. Compatibility with FM broadcasts has still to be determined.",
        ]

    def rulings(self, frequency_mhz: float) -> list[Ruling]:
        khz = round(1000 * frequency_mhz, 3)
        ils = _open_or_met(ILS_CLAUSE, "ILS", channels.ils_questions(khz, self.transmitter, self.services))
        if khz < channels.LOWEST_CLEAR_OF_ILS_KHZ:
            lowest_mhz = channels.LOWEST_CLEAR_OF_ILS_KHZ / 1000
            sentence = f"To protect ILS, D 7.2.3 bars channels below {lowest_mhz} MHz, and this is {khz / 1000} MHz."
            ils = Ruling(ILS_CLAUSE, "not-met", sentence)
        questions = channels.communications_questions(khz, self.transmitter, self.services)
        return [self._fm_ruling(khz), ils, _open_or_met(COMMUNICATIONS_CLAUSE, "VHF communications", questions)]

    def channels(self, ratio: Limit, margin: Limit) -> list[Channel]:
        """Every channel that may be assigned."""
        own, lowest_mhz = self.own, channels.ASSIGNABLE_KHZ[0] / 1000

        def is_too_close(neighbour: Neighbour, frequency_mhz: float) -> bool:
            ratios = [pair.ratio for pair in neighbour.pairs(frequency_mhz, own)]
            return not all(each is None or ratio.allows(each) for each in ratios)

        # One that is far enough on the same channel, where the loss is least, is far enough on any.
        near = [each for each in self.neighbours if is_too_close(replace(each, frequency_mhz=lowest_mhz), lowest_mhz)]
        found = []
        for khz in channels.ASSIGNABLE_KHZ:
            takers = [each for each in near if is_too_close(each, khz / 1000)]
            free = "".join(sorted(ALL_SLOTS.difference(*(each.slots for each in takers))))
            questions = self._questions(khz, margin) if free else []
            found.append(Channel(khz, free, ", ".join(each.name for each in takers), "; ".join(questions)))
        return found

    def _questions(self, khz: int, margin: Limit) -> list[str]:
        margins_db = [erp - replace(link, frequency_mhz=khz / 1000).needed_erp_dbm for link, erp in self.links]
        unknown = [each for each in self.neighbours if each.erp_dbm is None]
        nearby = [each for each in unknown if round(abs(1000 * each.frequency_mhz - khz), 3) <= _NEARBY_KHZ]
        return [
            *channels.ils_questions(khz, self.transmitter, self.services),
            *channels.communications_questions(khz, self.transmitter, self.services),
            *(f"the power of {each.name} is unknown" for each in nearby),
            *["a link lacks its margin"] * (not margin.allows(min(margins_db))),
        ]

    def _fm_ruling(self, khz: float) -> Ruling:
        lowest_mhz = channels.LOWEST_CLEAR_OF_FM_KHZ / 1000
        if channels.is_precluded_by_fm(khz, self.few_fm_stations):
            sentence = f"FM broadcasts preclude channels below {lowest_mhz} MHz, except where they are few (D 7.2.1.2)."
            return Ruling(FM_CLAUSE, "not-met", sentence)
        return Ruling(FM_CLAUSE, "partial", "Compatibility with the local FM broadcasts is not assessed (D 7.2.1.2).")


def _open_or_met(clause: str, service: str, questions: list[str]) -> Ruling:
    cited = clause.replace("-", " ")
    if questions:
        reasons = "; ".join(questions)
        return Ruling(clause, "partial", f"Compatibility with {service} needs a study ({cited}): {reasons}.")
    return Ruling(clause, "met", f"The channel is clear of {service} ({cited}).")


def channel_summary(found: Sequence[Channel]) -> str:
    free = [each for each in found if each.free_slots]
    settled = sum(not each.questions for each in free)
    return f"Of {len(found)} channels, {len(free)} have free slots, and {settled} of those leave nothing to settle."


def channel_tables(found: Sequence[Channel]) -> tuple[Table, Table]:
    """With runs of like channels on one row, and with a row for each."""

    def cells(channel: Channel) -> list[Cell]:
        return [channel.free_slots or "none", channel.taken_by or None, channel.questions or None]

    headings = dict.fromkeys(("Free slots", "Taken by", "To settle"), "")
    runs = [list(run) for _, run in groupby(found, key=lambda each: each[1:])]
    rows = [[run[0].frequency_khz / 1000, run[-1].frequency_khz / 1000, *cells(run[0])] for run in runs]
    each_row = [[each.frequency_khz / 1000, *cells(each)] for each in found]
    return (
        Table("Free channels and slots", {"From (MHz)": ".3f", "To (MHz)": ".3f"} | headings, rows),
        Table("Channels", {"Frequency (MHz)": ".3f"} | headings, each_row),
    )
