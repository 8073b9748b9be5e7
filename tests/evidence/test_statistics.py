"""RMS by elevation and the overbound, on seeded samples whose truth is known."""

import numpy as np
import pytest
from scipy.signal import lfilter

from gbas_ref.analysis.correlation import Spans
from gbas_ref.analysis.overbound import tails_of
from gbas_ref.analysis.rms_by_elevation import RangeErrors, rms_by_elevation
from gbas_ref.errors import InputError

GAD = "B-3.6.7.1.1.1"
COLUMNS = "time_s,satellite,elevation_deg,error_m"
SETTINGS = {"file": "data.csv", "designator": "C", "reference_receivers": 4}


def correlated(random, count, step_s, time_constant_s):
    """Unit variance from the first sample on."""
    keep = np.exp(-step_s / time_constant_s)
    noise = random.normal(size=count) * np.sqrt(1 - keep**2)
    return lfilter([1], [1, -keep], noise, zi=[keep * random.normal()])[0]


def one_band(error_m, step_s):
    count = len(error_m)
    errors = RangeErrors(np.full(count, 20.0), error_m, np.arange(count) * step_s, np.zeros(count, int))
    [band] = rms_by_elevation(errors, lambda elevation_deg: 1.0)
    return band


def test_the_bound_on_independent_samples_is_chi_squared():
    band = one_band(np.tile([0.5, -0.5, 1.0, -1.0], 25), 1000)
    # The 5% point of chi-squared with 100 degrees of freedom is 77.929.
    assert (band.independent_samples, band.rms_m) == pytest.approx((100, 0.625**0.5), rel=0.03)
    assert band.ratio_upper_bound == pytest.approx(band.rms_m * (100 / 77.929) ** 0.5, rel=0.003)


@pytest.mark.parametrize("time_constant_s", [1, 100, 1000])
def test_an_error_right_at_its_limit_is_seldom_passed_and_never_failed(time_constant_s):
    random = np.random.default_rng(1)
    series = [correlated(random, 4000, 20, time_constant_s) for _ in range(200)]
    bands = [one_band(each, 20) for each in series]
    assert sum(band.is_within() for band in bands) <= 16
    assert not any(band.is_beyond() for band in bands)
    spans = Spans.of(np.arange(4000) * 20.0, np.zeros(4000, int))
    assert [each for each in series if tails_of(each, spans).broken_at is not None] == []


def range_errors(step_s=300, highest_deg=90, sigma_m=0.04, bias_m=0.0):
    random = np.random.default_rng(3)
    rows = [(n * step_s, "G01", random.uniform(5, highest_deg), random.normal(bias_m, sigma_m)) for n in range(1500)]
    return COLUMNS, rows


@pytest.mark.parametrize(
    ("changes", "outcome"),
    [
        ({}, "declared"),
        ({"step_s": 0.5}, "not-tested"),
        ({"highest_deg": 60}, "partial"),
        ({"sigma_m": 0.089}, "partial"),
        ({"sigma_m": 0.01, "bias_m": 0.12}, "fail"),
    ],
)
def test_range_errors_against_gad_c4(changes, outcome, judged):
    assert judged(GAD, range_errors(**changes), part="gps", range_errors=SETTINGS).outcome == outcome


def test_times_can_be_dates(judged):
    rows = [(f"2024-05-01T{n // 6:02}:{n % 6}0:00Z", 30, (-1) ** n * (0.1 + n % 3 / 10)) for n in range(60)]
    settings = {"file": "data.csv", "reference_receivers": 4}
    finding = judged("B-3.6.7.1.1.2", ("Time,Elevation (deg),Error (m)", rows), range_errors=settings)
    assert finding.outcome == "declared"


@pytest.mark.parametrize(
    ("rows", "changes", "complaint"),
    [
        ([(0, "G01", 10, 0), (1, "G01", 10, 0)], {}, "no measurements"),
        ([(0, "G01", 10, 0), (1, "R01", 10, 1)], {}, "data.csv:3: this is no GPS satellite"),
        ([(0, "G01", 91, 0)], {}, "from -90 to 90"),
        ([(0, "G01", 10, "nan")], {}, "not a number"),
        ([(0, "G01", 10, 1e300)], {}, "beyond"),
        ([(0, "G01", 10, 0)], {"designator": "D"}, "one of A, B, C"),
    ],
)
def test_doubtful_samples_are_refused(rows, changes, complaint, judged):
    with pytest.raises(InputError, match=complaint):
        judged(GAD, (COLUMNS, rows), part="gps", range_errors=SETTINGS | changes)


@pytest.mark.parametrize(
    ("draw", "step_s", "outcome"),
    [
        (lambda random: random.normal(0, 0.7, 3000), 300, "partial"),
        (lambda random: random.normal(0, 0.7, 3000), 0.1, "not-tested"),
        (lambda random: random.normal(0, 1.3, 3000), 300, "fail"),
        (lambda random: random.normal(-0.3, 0.5, 3000), 300, "fail"),
        # Its RMS is within the sigma, and its tails are not.
        (lambda random: 0.5 * random.standard_t(3, 3000), 300, "fail"),
    ],
)
def test_the_overbound(draw, step_s, outcome, judged):
    rows = [(n * step_s, 0.2 * error, 0.2) for n, error in enumerate(draw(np.random.default_rng(4)))]
    assert judged("B-3.6.8.3.2.1", ("time_s,error_m,sigma_m", rows), overbound={"file": "data.csv"}).outcome == outcome


def test_each_subset_of_receivers_is_bounded_apart(judged):
    random = np.random.default_rng(5)
    header = "time_s,receiver_out,vertical_error_m,sigma_vert_m,lateral_error_m,sigma_lat_m"
    rows = [
        (n * 300, out, random.normal(0, 0.5), 1, random.normal(0, 1.6 if out == 3 else 0.5), 1)
        for n in range(400)
        for out in (1, 2, 3, 4)
    ]
    finding = judged("B-3.6.7.1.2.2.1.1", (header, rows), part="one-receiver-out", overbound={"file": "data.csv"})
    assert (finding.outcome, "lateral error without receiver 3" in finding.message) == ("fail", True)
