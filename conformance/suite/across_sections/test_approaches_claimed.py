"""Coverage and gradients are to be shown for each approach that the station has."""

from collections.abc import Iterator, Sequence

from conformance.catalogue.records import Record
from conformance.core.findings import Finding, undecided
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.subjects.equipment.approaches import Approach
from conformance.suite.builders.claimed_approaches import COVERAGE, approaches_needing_claims
from conformance.suite.builders.claims import BY_APPROACH, ClaimCase, Judged, all_claims, listed
from conformance.suite.builders.field_strength import HORIZONTAL, VERTICAL, is_elliptical, polarization_of


def unclaimed_approaches(record: Record, run: Run) -> Iterator[Judged]:
    """A gap on the route that the claims share keeps them from showing their part."""
    needed = approaches_needing_claims(record, run)
    claims = [each for each in all_claims(record, run, all_needed=True) if each.route == BY_APPROACH] if needed else []
    polarizations = [HORIZONTAL, *[VERTICAL] * (record.id in COVERAGE and is_elliptical(run))]
    for target in run.targets:
        own = [each for each in claims if target.name in each.placed.classes]
        for part in dict.fromkeys(each.part for each in own):
            of_part = [each for each in own if each.part == part]
            if lacking := [name for each in polarizations for name in _lacking(needed, of_part, each, run)]:
                yield Judged(
                    name=f"every-approach-{part}-{target.name.lower().replace(' ', '-')}",
                    part=part,
                    route=BY_APPROACH,
                    only_for=frozenset([target.name]),
                    finding=undecided(f"no claim is for approach {listed(lacking)}, and each needs its own"),
                )


@clause(cases=unclaimed_approaches, every=True)
def test_every_approach_is_claimed(record: Record, case: Judged, run: Run) -> Finding:
    return case.finding


def _lacking(needed: Sequence[Approach], claims: Sequence[ClaimCase], polarization: str, run: Run) -> list[str]:
    fitting = [each for each in claims if not each.placed.claim.data or polarization_of(each.data, run) == polarization]
    covered = {approach for each in fitting for approach in each.approaches}
    suffix = " with vertical polarization" if polarization == VERTICAL else ""
    return list(dict.fromkeys(each.name + suffix for each in needed if each not in covered))
