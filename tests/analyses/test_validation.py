import pytest

from conformance.studies.validation.__main__ import sections, validation_page
from conformance.studies.validation.figures import Figure
from tests.support import ROOT


@pytest.fixture(scope="module")
def parts():
    return sections()


def test_the_page_is_current(parts):
    assert (ROOT / "docs/validation.md").read_text(encoding="utf-8") == validation_page(parts)


def test_every_figure_agrees_or_is_explained(parts):
    assert [each.what for part in parts for each in part.figures if not (each.agrees or each.why)] == []


def test_the_open_sky_means_of_table_6_are_within_their_tolerances(parts):
    means = [each for each in parts[0].figures if "mean" in each.what]
    assert [(each.tolerance, each.agrees) for each in means] == [(0.01, True), (0.1, True)] * 2


@pytest.mark.parametrize(
    ("printed", "inside", "outside"),
    [("1.01e-5", 1.014e-5, 1.016e-5), ("0.99e-7", 0.986e-7, 0.984e-7), ("~1e-9", 3e-9, 4e-9), ("<1e-3", 0, 1e-3)],
)
def test_agreement_is_to_the_last_digit_printed(printed, inside, outside):
    assert (Figure("", printed, inside).agrees, Figure("", printed, outside).agrees) == (True, False)
