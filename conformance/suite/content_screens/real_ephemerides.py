"""With `--navigation`: the IODs and ephemeris CRCs of GPS sources against the real ephemerides.

A navigation file may lack an upload. The station fails only for what that cannot explain.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from conformance.core.findings import Finding, Outcome, counted
from conformance.subjects.content.ephemeris_use import Use
from conformance.suite.content_screens.corrections import MESSAGE_FIELDS
from conformance.suite.content_screens.screening import Observation, Screened, doubt, failure, remark, sources_text
from gbas_ref.errors import InputError
from gbas_ref.gnss.gps_time import span_text
from gbas_ref.gnss.lnav import STEPS, ephemeris_crc, has_exact_bits
from gbas_ref.gnss.navigation import Ephemeris, Navigation

ISSUE_OF_DATA = "B-3.6.7.2.2.7"

# An IODE is not used again within six hours.
_SAME_IOD_S = 3 * 3600
_SAME_ORBIT_S = 2 * 86400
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
        self.gps_uses = gps
        self.uses = [use for use in gps if self.near(use.source, use.first_s)]
        if gps and not self.uses:
            recorded = span_text(min(use.first_s for use in gps), max(use.last_s for use in gps))
            raise InputError(f"the navigation files cover {navigation.span}, and the recording is from {recorded}")
        self.uncovered = {use.source for use in gps if not self.near(use.source, use.first_s)}

    def near(self, prn: int, time_s: float) -> list[Ephemeris]:
        return [each for each in self._by_prn.get(prn, ()) if abs(each.toe - time_s) <= _SAME_IOD_S]

    def nearest(self, prn: int, time_s: float) -> Ephemeris | None:
        """One that is good enough for an elevation. A file from one site has none while the satellite is hidden."""
        found = min(self._by_prn.get(prn, ()), key=lambda each: abs(each.toe - time_s), default=None)
        return found if found and abs(found.toe - time_s) <= _SAME_ORBIT_S else None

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
    constellation_of = screened.broadcast.corrections.constellation_of
    if others := [each for each in screened.content.history.listed if constellation_of.get(each) != "GPS"]:
        yield remark(ISSUE_OF_DATA, f"only GPS is compared with the navigation files, and not {sources_text(others)}")
    yield from _issues_of_data(real)
    if real.uses and not real.are_of_another_time:
        yield from _crcs(real)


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
    restored_crcs = cache(_restored_crcs)
    for use in real.uses:
        ephemerides = real.of(use)
        if not (use.crcs and ephemerides and all(map(has_exact_bits, ephemerides))):
            continue
        expected = {ephemeris_crc(each) for each in ephemerides}
        right += use.crcs <= expected
        if use.crcs <= expected or use.crcs <= {crc for each in ephemerides for crc in restored_crcs(each)}:
            continue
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


def _restored_crcs(ephemeris: Ephemeris) -> set[int]:
    """The CRCs that it may really have. Some receivers write only the low octet of the IODC, or zero for T_GD."""
    iodcs = range(int(ephemeris.iodc), 1024, 256) if ephemeris.iodc < 256 else ()
    delays_s = [count * STEPS["tgd"] for count in range(-128, 128)] if ephemeris.tgd == 0 else []
    versions = [ephemeris._replace(iodc=each) for each in iodcs] + [ephemeris._replace(tgd=each) for each in delays_s]
    return set(map(ephemeris_crc, versions))
