"""A limit is a quantity: the same limits in other units give the same verdicts."""

import json

import pytest

from conformance.catalogue.differences import changes_between
from conformance.catalogue.loading import load_catalogue
from gbas_ref.errors import InputError
from tests.iq.support import SIGNAL_CLAUSES, Broadcast
from tests.support import ROOT, judge

EXAMPLES = ROOT / "examples"
# For each unit, a smaller and a larger one. A check that ignored the unit would be too strict with one or the other.
OTHER_UNITS = {
    "s": ("ms", "h"),
    "us": ("ns", "s"),
    "m": ("mm", "km"),
    "km": ("m", "NM"),
    "kHz": ("Hz", "MHz"),
    "%": ("ppm", "fraction"),
    "ppm": ("ppm", "%"),
    "fraction": ("%", "fraction"),
    "probability": ("ppm", "probability"),
}


def restated(folder, edition, which):
    changes = {}
    for record in load_catalogue(edition):
        for name, limit in record.limits.items():
            if limit.unit in OTHER_UNITS:
                other = limit.in_unit(OTHER_UNITS[limit.unit][which])
                changes.setdefault(record.id, {})[f"parameters.{name}"] = {
                    other.relation: other.value,
                    "unit": other.unit,
                }
    (path := folder / "restated.yaml").write_text(json.dumps({"amends": edition, "change": changes}))
    return path


def outcomes(*arguments):
    return {key: case["outcome"] for key, case in judge(*arguments)["cases"].items()}


def subjects(folder):
    station = (f"--evidence={EXAMPLES / 'evidence/station.yaml'}", f"--recording={EXAMPLES / 'recording.csv'}")
    signal = ("--class=FAST C", f"--recording={Broadcast(frames=2).save(folder)}")
    yield "baseline-2010", station
    yield (
        "eig-exception",
        (station[1], f"--evidence={EXAMPLES / 'evidence/eig-continuity.yaml'}", "--clause=B-3.6.7.3.4"),
    )
    yield "baseline-2010", (f"--evidence={EXAMPLES / 'evidence/receiver.yaml'}", "--clause=B-3.6.8.2")
    yield "baseline-2010", (*signal, *(f"--clause={each}" for each in SIGNAL_CLAUSES))
    yield (
        "baseline-2010",
        ("--class=FAST C", "--clause=B-3.6.7.1.2.1.2", "--clause=B-3.6.7.3.1.1", "--clause=B-3.6.7.2.2.2"),
    )
    yield "baseline-2010", ("--class=GAEC C", "--clause=B-3.6.8.3.4")


@pytest.mark.parametrize("number", range(6))
def test_no_verdict_depends_on_the_unit_of_a_limit(tmp_path, number):
    edition, subject = list(subjects(tmp_path))[number]
    usual = outcomes(f"--edition={edition}", *subject)
    assert {"pass", "declared"} & set(usual.values())
    for which in (0, 1):
        assert outcomes(f"--edition={restated(tmp_path, edition, which)}", *subject) == usual


def test_the_same_limit_in_another_unit_is_no_change(tmp_path):
    assert changes_between(load_catalogue(), load_catalogue(str(restated(tmp_path, "baseline-2010", 0)))) == []


@pytest.mark.parametrize("unit", ["m", "Ms", "per hour"])
def test_a_unit_of_the_wrong_kind_is_refused(tmp_path, unit):
    (path := tmp_path / "draft.yaml").write_text(f"change:\n  B-3.6.7.2.2.1: {{parameters.latency.unit: {unit}}}")
    with pytest.raises(InputError, match=rf"draft.yaml:2.*latency .* cannot be in '{unit}'"):
        load_catalogue(str(path))
