import pytest

from conformance.studies.availability.study_file import Overrides, read_request
from conformance.studies.validation import working_paper
from conformance.studies.validation.__main__ import sections, validation_page
from conformance.studies.validation.figures import Figure
from tests.support import ROOT, shared_file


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


@pytest.mark.parametrize(("site", "stored"), working_paper.ALMANAC_UNAVAILABILITY.items())
def test_the_stored_figures_of_the_2016_almanac(site, stored):
    options = Overrides(latitude=0, longitude=0, almanac=shared_file("data/almanac/20160331.alm"))
    assert working_paper.unavailability(read_request(None, options).study, site) == pytest.approx(stored, rel=1e-3)


def figures_of(parts, title):
    [section] = [each for each in parts if title in each.title]
    return {each.what: each for each in section.figures}


def test_table_b_1_agrees_with_an_independent_calculation(parts):
    figures = figures_of(parts, "Table B-1")
    ours = [figures[f"{working} working: five in view"].ours for working in (21, 20)]
    assert ours == pytest.approx([0.111, 0.174], abs=0.002)


def test_a_papers_own_sums_are_marked_and_our_models_are_not(parts):
    assert all(each.is_arithmetic for each in figures_of(parts, "Appendix C: availability").values())
    assert not any(each.is_arithmetic for each in figures_of(parts, "RAIM and geometry").values())


@pytest.mark.parametrize(
    ("printed", "inside", "outside"),
    [
        ("1.01e-5", 1.014e-5, 1.016e-5),
        ("0.99e-7", 0.986e-7, 0.984e-7),
        ("~1e-9", 3e-9, 4e-9),
        ("<1e-3", 0, 1e-3),
        (">1", 2, 1),
    ],
)
def test_agreement_is_to_the_last_digit_printed(printed, inside, outside):
    assert (Figure("", printed, inside).agrees, Figure("", printed, outside).agrees) == (True, False)
