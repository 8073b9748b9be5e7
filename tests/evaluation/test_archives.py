"""RINEX files as archives hold them."""

import gzip

import numpy as np
import pytest

from gbas_ref.errors import InputError
from gbas_ref.gnss.navigation import NONE, read_navigation
from gbas_ref.gnss.observations import read_observations
from gbas_ref.gnss.rinex_writing import navigation_text, observations_text
from tests.evaluation.outputs import claims, epochs
from tests.evaluation.site import ANTENNAS_M, ROVER_M, Site, rows_of, xyz
from tests.evaluation.test_rinex import VERSION_3, fields, header, read
from tests.support import shared_file

SECOND_EPOCH = "> 2021 03 19 12 00  1"


def with_event(*entries, flag=4):
    lines = "".join(f"{value:60}{label}\n" for value, label in entries)
    return VERSION_3.replace(SECOND_EPOCH, f">{flag:31}{len(entries):3}\n{lines}{SECOND_EPOCH}")


def with_header_line(line):
    return VERSION_3.replace("E    2", f"{line}\nE    2")


def saved(folder, *contents):
    paths = [folder / f"piece-{number}" for number in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return paths


@pytest.fixture(scope="module")
def site():
    return Site(seconds=90, receivers=1)


@pytest.mark.parametrize(
    "arranged",
    [
        lambda a, b, c: [c, a, b],
        lambda a, b, c: [a + b + c],
        lambda a, b, c: [gzip.compress(a.encode()) + gzip.compress(b.encode()), c],
        lambda a, b, c: [a, b, VERSION_3.replace("G    4", "J    4"), c],
    ],
    ids=["listed", "joined", "joined-gzip", "one-without-gps"],
)
def test_pieces_are_one_span(tmp_path, site, arranged):
    whole = site.files[0]
    pieces = [observations_text(rows_of(whole, slice(start, start + 35))) for start in (0, 30, 60)]
    found = read_observations(saved(tmp_path, *arranged(*pieces)))
    assert found.time_s.tolist() == whole.time_s.tolist()
    np.testing.assert_allclose(found.code_m, whole.code_m, rtol=0, atol=0.001)


def test_pieces_of_two_receivers_are_refused(tmp_path, site):
    with pytest.raises(InputError, match="not of one receiver"):
        read_observations(saved(tmp_path, *map(observations_text, (site.files[0], site.observe()))))


def test_pieces_give_what_the_whole_gives_and_a_new_antenna_is_reported(evaluate, tmp_path, site):
    rover = site.observe()
    halves = [observations_text(rows_of(each, rows)) for each in (site.files[0], rover) for rows in np.s_[:40, 40:]]
    *pieces, whole = saved(tmp_path, *halves, observations_text(rover))
    ground = site.write(tmp_path)
    evaluate(*ground, "--rover", whole, "--truth", xyz(ROVER_M), out="whole")
    pieces[1].write_text(halves[1].replace("reference-1", "elsewhere  "))
    station = ["--reference", *pieces[:2], "--reference-position", xyz(ANTENNAS_M[0])]
    summary = evaluate(*ground[:2], *station, "--rover", *pieces[2:], "--truth", xyz(ROVER_M))
    assert epochs() == epochs("whole")
    assert "21:55:40 GPS time, the marker changes from 'reference-1' to 'elsewhere'" in summary["notes"][0]
    assert "a marker or an antenna changes" in claims()["accuracy-apv-1"]["note"]


def test_header_lines_in_an_event_take_effect(tmp_path):
    scaled = read(tmp_path, with_event(("G   10   1 C1C", "SYS / SCALE FACTOR")))
    assert scaled.code_m[:, 16].tolist() == [22e6, 22e5, 22e5]
    assert len(set(scaled.carrier_m[:, 16])) == 1
    reordered = read(tmp_path, with_event(("G    4 S1C L1C C1C C2W", "SYS / # / OBS TYPES")))
    assert reordered.code_m[:, 16].tolist() == [22e6, 22e6 + 2, 22e6 + 2]
    moved = read(tmp_path, with_event(("Bern", "MARKER NAME"), flag=3))
    assert ["'Zürich' to 'Bern'" in moved.changes[0], "new site" in moved.changes[1]] == [True, True]


@pytest.mark.parametrize("label", ["END OF HEADER", "SYS / # / OBS TYPES", "RINEX VERSION / TYPE"])
def test_a_comment_that_quotes_a_label_is_a_comment(tmp_path, label):
    found = read(tmp_path, with_header_line(f"{'G see ' + label:>60}COMMENT"))
    assert (np.isfinite(found.code_m).sum(), found.remarks) == (6, ())


@pytest.mark.parametrize(("system", "later_s"), [("     GPS", 0), ("    GPS", 0), ("      GLO", 18), ("", 0)])
def test_the_time_system_is_read_in_any_column(tmp_path, system, later_s):
    text = with_header_line(f"{'  2021     3    19    12     0    0.0000000' + system:60}TIME OF FIRST OBS")
    assert read(tmp_path, text).time_s[0] - read(tmp_path, VERSION_3).time_s[0] == later_s


@pytest.mark.parametrize("year", ["2020", "2022"])
def test_an_epoch_out_of_sequence_costs_only_itself(tmp_path, year):
    found = read(tmp_path, VERSION_3.replace(SECOND_EPOCH, SECOND_EPOCH.replace("2021", year)))
    assert found.code_m[:, 4].tolist() == [21e6, 21e6 + 2]
    assert "out of sequence" in found.remarks[0]


def test_epochs_logged_before_the_receiver_knew_the_date_are_left_out(tmp_path, site):
    found = read(tmp_path, observations_text(site.files[0]).replace("> 2026 03 14", "> 1980 01 06", 20))
    assert found.time_s.tolist() == site.time_s[20:].tolist()
    assert "20 epochs, the first tagged 1980-01-06" in found.remarks[0]


@pytest.mark.parametrize(
    "text",
    [VERSION_3.replace("L1C C2W C1C", "L1  C2W C1 "), VERSION_3.replace(SECOND_EPOCH, f">{5:31}\n{SECOND_EPOCH}")],
    ids=["blank-attribute", "event-with-blank-count"],
)
def test_what_the_specification_lets_be_blank(tmp_path, text):
    found = read(tmp_path, text)
    assert (np.isfinite(found.code_m + found.carrier_m).sum(), found.remarks) == (6, ())


def test_a_glonass_file_of_rinex_2_does_not_displace_the_gps_one(tmp_path):
    def piece(system):
        first = (f"{'     2.11':20}{'OBSERVATION DATA':20}{system}", "RINEX VERSION / TYPE")
        epoch = f" 21  3 19 12  0  0.0000000  0  1{system}05\n{fields(21e6, 1000)}\n"
        return header(first, ("     2    C1    L1", "# / TYPES OF OBSERV")) + epoch

    assert read_observations(saved(tmp_path, piece("R"), piece("G"))).code_m[:, 4].tolist() == [21e6]


@pytest.mark.parametrize("resumes", [False, True])
def test_the_zeros_that_a_power_cut_leaves_cost_only_their_epochs(tmp_path, site, resumes):
    start, *blocks = observations_text(site.files[0]).split(">")
    text = ">".join([start, *blocks[:40]])[:-100] + "\0" * 9000 + "".join(f">{each}" for each in blocks[50:] * resumes)
    found = read(tmp_path, text)
    assert found.time_s.tolist() == [*site.time_s[:39], *site.time_s[50:].tolist() * resumes]
    assert len(found.remarks) == 1


@pytest.mark.parametrize(("height", "changes"), [(".0500", 0), ("0.0600", 1)])
def test_an_antenna_offset_that_is_only_written_differently_is_no_change(tmp_path, height, changes):
    text = with_event((f"{height:>14}", label := "ANTENNA: DELTA H/E/N"))
    assert len(read(tmp_path, text.replace("E    2", f"{'        0.0500':60}{label}\nE    2")).changes) == changes


@pytest.mark.parametrize("healths", [(0, 63), (63, 0)])
def test_bad_health_holds_where_merged_files_disagree(tmp_path, site, healths):
    sent = site.simulation.ephemerides[0]
    found = read_navigation(saved(tmp_path, navigation_text([sent._replace(health=each) for each in healths])))
    assert found.in_use(np.array([sent.toe]))[0, sent.prn - 1] == NONE


def test_rinex_4_navigation_takes_only_lnav_and_a_file_without_gps_stops_nothing(tmp_path, site):
    sent = site.simulation.ephemerides[:2]
    first, second = (navigation_text([each]).split("END OF HEADER\n")[1] for each in sent)
    start = header(("     4.00           N: GNSS NAV DATA    M", "RINEX VERSION / TYPE"))
    paths = saved(tmp_path, start, f"{start}> EPH G02 CNAV\n{second}> EPH G01 LNAV\n{first}")
    found = read_navigation(paths)
    assert [(each.prn, each.toe) for each in found.ephemerides] == [(1, sent[0].toe)]
    assert found.remarks == (f"{paths[0]}: holds no ephemeris of the constellations in use.",)


def test_real_rinex_4(evaluate):
    pytest.importorskip("hatanaka")
    folder = shared_file("data/rinex/2022-159")
    station = ["--reference", *folder.glob("*MO.crx"), "--reference-position", "3516213.4380,781859.8595,5246037.9660"]
    summary = evaluate(*station, "--navigation", *folder.glob("*MN.rnx.gz"), "--systems", "GPS,GLONASS")
    assert summary["files"][0]["epochs"] == 19
    assert {each["satellite"][0] for each in summary["satellites"] if each["used_epochs"] == 19} == {"G", "R"}
