import json
from pathlib import Path

import pytest

from conformance.reporting.run_report import run_report
from conformance.subjects.reference import Reference, reference_handlers
from tests.support import judge

K = "B-3.6.5.5.1.3"
MARKUP = "<img src=x onerror=\"document.title='run'\"></title></script>"
NARROWED = ("--class", "GAEC C", "--class", "FAST C", "--clause", K, "--clause", "B-3.6.5.6", "--clause", "B-3.6.7.1.1")


@pytest.fixture(scope="module")
def results():
    wrong = Reference(reference_handlers() | {"k_multipliers": lambda **params: {"k_ffmd": 5.81, "k_md": 2.898}})
    results = judge(*NARROWED, given=[wrong])
    results["subject"][0]["name"] = results["command"] = MARKUP
    results["cases"]["B-3.6.5.6.1/lal-at-0-m-gast-c"]["details"]["plot"]["title"] = f"$_{MARKUP}$"
    return results


@pytest.fixture(scope="module")
def report(results, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    path.write_text(run_report(results), encoding="utf-8")
    return path


def shown(page):
    return [text.split()[0] for text in page.locator("#clauses tbody tr:not(.heading):visible").all_inner_texts()]


def test_the_first_screen_answers_the_four_questions(report, open_page):
    page = open_page(report)
    assert page.inner_text("h1 .verdict") == "fails"
    assert K in page.inner_text("#failed")
    assert "--recording" in page.inner_text("#missing")
    box = page.locator("#missing").bounding_box()
    assert box["y"] + box["height"] < 720
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_the_matrix_filters(report, results, open_page):
    page = open_page(report)
    page.select_option("[name=class]", "GAEC C")
    page.select_option("[name=section]", "B-3.6.5")
    everything = shown(page)
    page.check("[name=gaps]")
    assert set(everything) - set(shown(page)) == {K, "B-3.6.5.6.1"}
    page.uncheck("[name=gaps]")
    page.fill("[name=search]", "411 CHANNEL")
    assert shown(page) == ["B-3.6.5.7"]
    page.click("#classes a[data-filter*='verdict=fail']")
    assert shown(page) == [K]


def test_failures_and_plots_are_shown_and_text_stays_text(report, open_page):
    page = open_page(report)
    body = page.inner_text("body")
    assert f"--clause {K} --case" in body
    assert (body.count(MARKUP), page.title()) == (3, "GAEC C, FAST C: fails")
    widths = page.eval_on_selector_all("figure img", "images => images.map(image => image.naturalWidth)")
    assert len(widths) == 5
    assert all(widths)


def test_printing_unfolds_every_failure(report, open_page):
    page = open_page(report)
    assert page.locator(".facts th:text-is('rerun'):visible").count() == 1
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator(".facts th:text-is('rerun'):visible").count() == 3


def test_runs_side_by_side(gbas, results, open_page):
    Path("wrong.json").write_text(json.dumps(results))
    Path("right.json").write_text(json.dumps(judge(*NARROWED)))
    assert gbas("report", "right.json", "wrong.json", "--out", "both.html").status == 0
    page = open_page(Path("both.html"))
    page.check("[name=differs]")
    [row] = page.locator("#clauses tbody tr:not(.heading):visible").all()
    assert (K in row.inner_text(), row.locator(".verdict").all_inner_texts()) == (True, ["pass", "fail"])


@pytest.mark.parametrize(
    ("damage", "complaint"),
    [
        (lambda results: "{", "not a results file"),
        (lambda results: json.dumps(results | {"format": 2}), "needs a later version"),
        (lambda results: json.dumps(results | {"cases": {}}), "is missing"),
        (lambda results: json.dumps(results | {"classes": []}), "classes: [] is not of type"),
    ],
)
def test_a_damaged_results_file(damage, complaint, gbas, results):
    Path("results.json").write_text(damage(results))
    finished = gbas("report", "results.json")
    assert (finished.status, complaint in finished.err) == (2, True)


@pytest.mark.filterwarnings("error")
def test_an_absurd_answer_is_reported_and_not_drawn():
    absurd = Reference({"alert_limits": lambda **params: {"val_m": 1.7e308, "lal_m": -1.7e308}})
    page = run_report(judge("--class", "GAEC C", "--clause", "B-3.6.5.6.1", given=[absurd]))
    assert "1.7e+308" in page
    assert "Vertical alert limit" in page
