import pytest

from conformance.catalogue.targets import parse_target, with_observed
from gbas_ref.errors import InputError


def applies(catalogue, clause, designation):
    return bool(catalogue[clause].parts_for(parse_target(designation)))


@pytest.mark.parametrize(
    ("clause", "designation", "expected"),
    [
        ("B-3.6.3.1.3.3", "FAST D", True),
        ("B-3.6.3.1.3.3", "FAST CD/G1/0/H", False),
        ("B-3.6.3.1.3.3", "FAST CD/G1/0/E", True),
        ("B-3.6.7.1.2.1.4", "FAST C/G1/0/H", False),
        ("B-3.6.7.1.2.1.4", "GFC - C/G1/50/H", True),
        ("B-3.6.7.1.1.2", "FAST C/G1G3/0/H", False),
        ("B-3.6.7.1.4.1", "fast cd", True),
        ("B-3.6.7.2.3.2.1", "FAST CD", False),
        ("B-3.6.4.10.1", "FAST C", False),
        ("B-3.6.5.6.2", "GAEC C", False),
        ("B-3.6.5.6.2", "GAEC ABC/G1", True),
        ("B-3.6.5.5.1.3", "FAST D", False),
    ],
)
def test_what_applies(clause, designation, expected, catalogue):
    assert applies(catalogue, clause, designation) == expected


def test_a_designation_needs_a_core_constellation():
    with pytest.raises(InputError, match="write several sources as G1G3"):
        parse_target("FAST C/G13/0/H")


def test_a_condition_cannot_excuse_a_class_from_its_duties():
    with pytest.raises(InputError, match="authentication is always yes for FAST D"):
        parse_target("FAST D", {"authentication": False})
    assert with_observed(parse_target("FAST D"), {"authentication": False}).conditions["authentication"]
    assert with_observed(parse_target("FAST C/G1/0/H"), {"glonass": True}).conditions["glonass"]
