"""What the user can choose, and what the results explain."""

import math
from argparse import ArgumentParser
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

from conformance.cli.commands.evaluate import add_arguments
from conformance.studies.site_report.choices import read_choices
from gbas_ref.batch.station import station_settings
from gbas_ref.gnss.gps_time import WEEK_S, calendar
from gbas_ref.gnss.orbits import ranges, satellites_at_transmission
from gbas_ref.protocols.smoothing import GPS_L1_WAVELENGTH_M
from gbas_ref.recordings.reading import read_bursts
from gbas_ref.vdb.blocks import decode_message, split_blocks
from tests.evaluation.outputs import claims, epochs, table
from tests.evaluation.site import ANTENNAS_M, ROVER_M, START_S, Site, high_column, noise, written, xyz
from tests.support import ROOT


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder, site = tmp_path_factory.mktemp("site"), Site(seconds=300, interval_s=2, receivers=2)
    rover = site.observe()
    return [*site.write(folder), "--rover", written(rover, folder), "--truth", xyz(ROVER_M)], high_column(rover) + 1


def settings(text):
    Path("settings.yaml").write_text(text)
    return "--settings", "settings.yaml"


def broadcast(message_type):
    blocks = (block for burst in read_bursts(Path("out/recording.csv")) for block in split_blocks(burst.data))
    return next(each for each in map(decode_message, blocks) if each.message_type == message_type)


def test_the_mask_the_window_the_satellites_and_the_settling_time(evaluate, files):
    arguments, prn = files
    window = ["--from", "2026-03-14 21:56:00 GPS", "--to", "2026-03-14T21:58:42Z"]
    summary = evaluate(*arguments, *window, "--mask", 15, "--settling", 20, "--exclude", prn)
    # Ten epochs settle, and one more passes while the first ephemeris CRCs are broadcast (B-3.6.8.3.3.2).
    assert (summary["epochs"], summary["solved_epochs"]) == (91, 80)
    used = [row for row in table("satellites") if row["used"] == "1"]
    assert min(float(row["elevation_deg"]) for row in used) >= 15
    assert min(float(row["smoothed_for_s"]) for row in used) == 22
    assert f"G{prn:02}" not in {row["satellite"] for row in used}
    assert f"G{prn:02} had to be excluded, and the mask is raised" in claims()["accuracy-apv-1"]["note"]


def test_the_stations_parameters_are_broadcast_and_every_lost_epoch_has_its_cause(evaluate, files):
    summary = evaluate(*files[0], *settings("station: {k_md_e: 12.75, sigma_vert_iono_gradient_m_per_m: 8.0e-6}"))
    assert broadcast(2).sigma_vert_iono_gradient_m_per_m == pytest.approx(8e-6)
    rows, category_1 = epochs(), summary["operations"]["Category I"]
    level, bound = (np.array([float(row[name]) for row in rows]) for name in ("vpl_m", "veb_m"))
    causes = {"VPL is not below VAL": level >= 10, "the ephemeris bound VEB is above VAL": (level < 10) & (bound > 10)}
    assert category_1["unavailable_because"] == {cause: each.sum() for cause, each in causes.items()}
    assert category_1["unavailable_because"] == Counter(
        filter(None, (e["category_1_unavailable_because"] for e in rows))
    )
    regions = category_1["stanford"]["vertical"]
    assert (regions["nominal"], regions["unavailable"]) == ((level < 10).sum(), (level >= 10).sum())
    start_up, settled = summary["phases"].values()
    assert (start_up["compared_epochs"], settled["compared_epochs"]) == (100, 50)
    assert settled["vpl99_m"] == pytest.approx(level[100:].max(), abs=0.001)

    first = [row for row in table("satellites") if row["time"] == rows[0]["time"] and row["used"] == "1"]
    sent = {f"G{each.ranging_source_id:02}": each for each in broadcast(1).measurements}
    for row in first:
        block = sent[row["satellite"]]
        assert (float(row["correction_m"]), float(row["b2_m"])) == pytest.approx((block.prc_m, block.b_values_m[1]))
    azimuth, elevation = np.radians([[float(row[name]) for row in first] for name in ("azimuth_deg", "elevation_deg")])
    sights = np.column_stack(
        [np.cos(elevation) * np.sin(azimuth), np.cos(elevation) * np.cos(azimuth), np.sin(elevation), azimuth * 0 + 1]
    )
    east, north, up, _ = np.diag(np.linalg.inv(sights.T @ sights))
    assert (float(rows[0]["hdop"]), float(rows[0]["vdop"])) == pytest.approx(
        (math.sqrt(east + north), math.sqrt(up)), abs=0.01
    )


def test_gast_d_has_both_solutions_and_screens_the_geometry(evaluate, files):
    summary = evaluate(*files[0], "--service", "d")
    assert (summary["solved_epochs"], summary["misleading_epochs"]) == (150, 0)
    assert 0.1 < max(float(row["d_v_m"]) for row in epochs()) < 2
    assert len(broadcast(11).measurements) == len(broadcast(1).measurements)
    summary = evaluate(*files[0], "--service", "D", *settings("receiver: {monitors: {max_s_vert: 0.3}}"), status=1)
    assert summary["epochs_without_position"] == {"no geometry passes the screening": 150}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--systems", "GLONASS"], "give GPS"),
        (["--systems", "GPS,Galileo"], "give GPS"),
        (["--mask", "nan"], "--mask must be"),
        (["--settling", "-1"], "not negative"),
        (["--exclude", "E05"], "name a satellite"),
        (["--from", "noon"], "--from: "),
        (["--from", "2026-03-15T00:00:00Z"], "no epoch in the time window"),
        ("station: {k_md_e: 13}", "settings.yaml:1"),
        ("receiver: {wild_range: 3}", "wild_range"),
    ],
)
def test_bad_choices_are_refused(evaluate, files, options, message):
    assert message in evaluate(*files[0], *(settings(options) if isinstance(options, str) else options), status=2)


GEOSTATIONARY_M = np.array([42_003_553.0, 3_674_835.0, 0.0])


def add_sbas(path, observations, antenna_m, navigation):
    """S23's range is its distance once the Earth has turned, with the receiver's clock and a typical atmosphere."""
    time_s, code_m = observations.time_s, observations.code_m
    gps = satellites_at_transmission(navigation, navigation.in_use(time_s), time_s, code_m)
    clocks_m = iter(np.nanmedian(code_m + gps.clock_m - ranges(gps.position_m, antenna_m)[0], axis=1))
    (x, y, z), turn = GEOSTATIONARY_M, 7.2921151467e-5 * math.dist(GEOSTATIONARY_M, antenna_m) / 299_792_458
    range_m = math.dist((x + y * turn, y - x * turn, z), antenna_m)
    lines = []
    for line in path.read_text().splitlines():
        lines.append(f"{line[:-3]}{int(line[-3:]) + 1:3}" if line[0] == ">" else line)
        if line[0] == ">":
            own_m = range_m + next(clocks_m)
            lines.append(f"S23{own_m:14.3f}  {own_m / GPS_L1_WAVELENGTH_M:14.3f}")
        elif "OBS TYPES" in line:
            lines.append("S" + line[1:])
    path.write_text("\n".join(lines) + "\n")


def test_an_sbas_satellite_is_used_once_it_has_a_sigma_and_while_it_is_healthy(evaluate, tmp_path):
    site = Site(seconds=60, receivers=1, sigma_m=noise(0.001))
    rover = site.observe(sigma_m=noise(0.001))
    ground, path = site.write(tmp_path), written(rover, tmp_path)
    add_sbas(ground[3], site.files[0], ANTENNAS_M[0], site.navigation)
    add_sbas(path, rover, ROVER_M, site.navigation)
    arguments, gps = [*ground, "--rover", path, "--truth", xyz(ROVER_M), "--systems", "GPS,SBAS"], ground[1].read_text()

    def sbas(health, *options):
        x_km, y_km, _ = GEOSTATIONARY_M / 1000
        rows = [(0, 0, START_S % WEEK_S), (x_km, 0, 0, health), (y_km, 0, 0, 4), (0, 0, 0, 1)]
        values = "\n    ".join("".join(f"{each:19.12E}" for each in row) for row in rows)
        ground[1].write_text(f"{gps}S23 {calendar(START_S):%Y %m %d %H %M %S}{values}\n")
        summary = evaluate(*arguments, *options)
        assert summary["vpe95_m"] < 0.1
        return summary["satellites"][-1]

    with_sigma = settings("receiver: {sigma_receiver_sbas_m: 1.8}")
    used = sbas(0, *with_sigma)
    assert (used["satellite"], used["used_epochs"], used["rms_residual_m"] < 0.1) == ("S23", 60, True)
    assert [each.iod for each in broadcast(101).measurements if each.ranging_source_id == 123] == [255]
    assert sbas(0)["left_out"] == {"the settings give no sigma_receiver_sbas_m": 60}
    assert sbas(1, *with_sigma)["left_out"] == {"its ephemeris is unhealthy or has too large a URA": 60}


def test_the_example_settings_are_the_defaults():
    parser = ArgumentParser()
    add_arguments(parser)
    plain, example = (
        read_choices(parser.parse_args(["--navigation=n", "--out=o", *more]))
        for more in ([], [f"--settings={ROOT}/examples/evaluation-settings.yaml"])
    )
    assert example.receiver == plain.receiver
    assert station_settings(ANTENNAS_M, **example.station) == station_settings(ANTENNAS_M, **plain.station)
