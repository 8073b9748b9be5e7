"""With `--navigation`: the IODs, ephemeris CRCs and change-over times of GPS sources against the real ephemerides.

A navigation file may lack an upload, and may have seen one late. The station fails only for what neither explains.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from conformance.core.findings import Finding, Outcome, counted
from conformance.subjects.content.ephemeris_use import Use
from conformance.suite.content_screens.corrections import LOW_FREQUENCY, MESSAGE_FIELDS
from conformance.suite.content_screens.screening import Observation, Screened, doubt, failure, remark, sources_text
from gbas_ref.errors import InputError
from gbas_ref.gnss.gps_time import span_text
from gbas_ref.gnss.lnav import ephemeris_crc, has_exact_bits
from gbas_ref.gnss.navigation import Ephemeris, Navigation

ISSUE_OF_DATA = "B-3.6.7.2.2.7"

# IS-GPS-200: an ephemeris goes on the air no more than two hours before its t_oe, at the start of a subframe.
_ON_AIR_S, _SUBFRAME_S = 7200, 6
# An IODE is not used again within six hours.
_SAME_IOD_S = 3 * 3600
_WRONG_ZONES_S = (-7200, -3600, 3600, 7200)
_FEWEST_FOR_A_MISMATCH = 3


class RealEphemerides:
    """The uses of GPS ephemerides that the navigation files cover, and the files' ephemerides for each."""

    def __init__(self, screened: Screened, navigation: Navigation) -> None:
        self._by_prn: dict[int, list[Ephemeris]] = defaultdict(list)
        for each in navigation.ephemerides:
            self._by_prn[each.prn].append(each)
        content, constellation_of = screened.content, screened.broadcast.corrections.constellation_of
        gps = [use for id_, uses in content.ephemerides.uses.items() if constellation_of[id_] == "GPS" for use in uses]
        if gps and not content.batches.is_dated:
            raise InputError("--navigation needs a recording with time stamps")
        self.uses = [use for use in gps if self.near(use.source, use.first_s)]
        if gps and not self.uses:
            recorded = span_text(min(use.first_s for use in gps), max(use.last_s for use in gps))
            raise InputError(f"the navigation files cover {navigation.span}, and the recording is from {recorded}")
        self.uncovered = {use.source for use in gps if not self.near(use.source, use.first_s)}

    def near(self, prn: int, time_s: float) -> list[Ephemeris]:
        return [each for each in self._by_prn.get(prn, ()) if abs(each.toe - time_s) <= _SAME_IOD_S]

    def of(self, use: Use) -> list[Ephemeris]:
        return [each for each in self.near(use.source, use.first_s) if each.iode == use.iod]

    @property
    def are_of_another_time(self) -> bool:
        """One IOD in 256 matches by chance, so the few that do then say nothing."""
        return len(self.uses) >= _FEWEST_FOR_A_MISMATCH and 2 * sum(map(bool, map(self.of, self.uses))) < len(self.uses)


def screen_real_ephemerides(screened: Screened) -> Iterator[Observation]:
    if screened.navigation is None:
        return
    real = RealEphemerides(screened, screened.navigation)
    yield from _issues_of_data(real)
    if real.uses and not real.are_of_another_time:
        yield from _crcs(real)
        if LOW_FREQUENCY in screened.broadcast.catalogue:
            yield from _change_overs(screened, real)


def _issues_of_data(real: RealEphemerides) -> Iterator[Observation]:
    unknown, uncovered = [], set(real.uncovered)
    for use in (each for each in real.uses if not real.of(each)):
        near = real.near(use.source, use.first_s)
        if used := [each for each in near if has_exact_bits(each) and ephemeris_crc(each) in use.crcs]:
            text = f"source {use.source} has IOD {use.iod} with the CRC of the ephemeris whose IODE is {used[0].iode:g}"
            yield failure(ISSUE_OF_DATA, "", f"{text}; at {use.place}")
        elif real.are_of_another_time or any(each.sent <= use.first_s <= each.toe for each in near):
            unknown.append(use)
        else:
            uncovered.add(use.source)
    if unknown:
        first = unknown[0]
        text = f"The navigation files have no ephemeris with the IOD of {sources_text(use.source for use in unknown)}"
        example = f"such as IOD {first.iod} of source {first.source} at {first.place}"
        cause = "The station is wrong, unless the files lack an upload or the recording has the wrong time."
        yield doubt(ISSUE_OF_DATA, "iod-not-in-navigation", f"{text}, {example}. {cause}")
    elif matched := sum(bool(real.of(use)) for use in real.uses):
        text = f"{counted(matched, 'IOD')} are real, but a recording does not show which ephemeris made a correction"
        yield Observation(ISSUE_OF_DATA, Finding(Outcome.PARTIAL, text))
    if uncovered:
        yield remark(ISSUE_OF_DATA, f"the navigation files do not cover all the time of {sources_text(uncovered)}")


def _crcs(real: RealEphemerides) -> Iterator[Observation]:
    right, wrong = 0, 0
    for use in real.uses:
        ephemerides = real.of(use)
        if not (use.crcs and ephemerides and all(map(has_exact_bits, ephemerides))):
            continue
        expected = {ephemeris_crc(each) for each in ephemerides}
        right += use.crcs <= expected
        for crc in sorted(use.crcs - expected)[:1]:
            wrong += 1
            text = f"source {use.source} has ephemeris CRC {crc:04X} with IOD {use.iod}, should be {min(expected):04X}"
            yield failure(MESSAGE_FIELDS[use.message_type], "gps-ephemeris-crc", f"{text}; from {use.place}")
    if not wrong:
        clause_id = MESSAGE_FIELDS[real.uses[0].message_type]
        if right >= _FEWEST_FOR_A_MISMATCH:
            finding = Finding(Outcome.PASS, f"{counted(right, 'CRC')} are those of the real ephemerides")
            yield Observation(clause_id, finding, "gps-ephemeris-crc")
        else:
            yield remark(clause_id, "the navigation files give too few ephemerides exactly to check the CRCs")


def _change_overs(screened: Screened, real: RealEphemerides) -> Iterator[Observation]:
    faults = list(_change_over_faults(screened, real, 0))
    if faults and any(not list(_change_over_faults(screened, real, each)) for each in _WRONG_ZONES_S):
        text = f"Unless the recording has the wrong time, {faults[0]}."
        yield doubt(LOW_FREQUENCY, "change-over-time", text)
    elif faults:
        yield from (failure(LOW_FREQUENCY, "change-over-delay", text) for text in faults)
    elif changes := [use for earlier, use in pairwise(real.uses) if _follows(earlier, use) and real.of(use)]:
        text = (
            f"{counted(len(changes), 'change-over')} fit the navigation files, whose times are good to a minute at best"
        )
        yield Observation(LOW_FREQUENCY, Finding(Outcome.PARTIAL, text), "change-over-delay")
        after = screened.broadcast.catalogue[LOW_FREQUENCY].limits["change_over_after"]
        if early := [use for use in changes if not after.allows(use.first_s - real.of(use)[0].sent)]:
            text = f"{sources_text(use.source for use in early)} changed ephemeris too soon, as at {early[0].place}"
            yield remark(LOW_FREQUENCY, f"{text}, unless the receiver behind the navigation files saw the new one late")


def _change_over_faults(screened: Screened, real: RealEphemerides, shift_s: float) -> Iterator[str]:
    limits = screened.broadcast.catalogue[LOW_FREQUENCY].limits
    after, before = limits["change_over_after"], limits["change_over_before"]
    margin_s = screened.assumed(LOW_FREQUENCY)["ephemeris_reception_s"]
    for earlier, use in pairwise(real.uses):
        if _follows(earlier, use) and (new := real.of(use)):
            waited_s = use.first_s + shift_s - min(new[0].sent, new[0].toe - _ON_AIR_S)
            if not after.allows(waited_s):
                text = (
                    f"source {use.source} takes up IOD {use.iod} no more than {waited_s:.0f} s after it was first sent"
                )
                yield f"{text}, should be {after}; at {use.place}"
    for use in real.uses:
        if (old := real.of(use)) and (new_one := _successor(old[-1], real.near(use.source, use.last_s))):
            # A station that has only just acquired the satellite has not had the new ephemeris for that long.
            waited_s = use.last_s + shift_s - max(new_one.sent, use.first_s + shift_s)
            if not before.allows(waited_s - margin_s):
                text = (
                    f"source {use.source} keeps IOD {use.iod} for {waited_s:.0f} s while {new_one.iode:g} is being sent"
                )
                yield f"{text}, should be {before}; from {use.place}"


def _follows(earlier: Use, use: Use) -> bool:
    """Without a break in which the station could have lost the satellite, and the old ephemeris with it."""
    return earlier.source == use.source and earlier.iod != use.iod and use.first_s - earlier.last_s <= _SUBFRAME_S


def _successor(old: Ephemeris, near: Sequence[Ephemeris]) -> Ephemeris | None:
    """The next to be sent, if the file says when that was. A time that is no subframe's was made up."""
    new = next((each for each in near if each.sent > old.sent and each.iode != old.iode), None)
    return new if new and new.sent % _SUBFRAME_S == 0 else None
