import bz2
import csv
import gzip
import re
import sys

import numpy as np
import pytest

from gbas_ref.errors import InputError
from gbas_ref.gnss import lnav
from gbas_ref.gnss.gps_time import WEEK_S
from gbas_ref.gnss.navigation import NONE, Ephemeris, Navigation, read_navigation
from gbas_ref.gnss.observations import read_observations
from gbas_ref.gnss.rinex_writing import navigation_text
from tests.evaluation.site import START_S, Site
from tests.support import shared_file


def header(*entries):
    return "".join(f"{value:60}{label}\n" for value, label in (*entries, ("", "END OF HEADER")))


def fields(*values):
    return "".join(" " * 16 if each is None else f"{each:14.3f}  " for each in values).rstrip()


VERSION_3 = header(
    ("     3.04           OBSERVATION DATA    M", "RINEX VERSION / TYPE"),
    ("Zürich", "MARKER NAME"),
    ("E    2 C1C L1C", "SYS / # / OBS TYPES"),
    ("G    4 S1C L1C C2W C1C", "SYS / # / OBS TYPES"),
) + "".join(
    f"> 2021 03 19 12 00 {second:10.7f}  0  3\n"
    f"E05{fields(27e6, 14e7)}\nG05{fields(45, 1000 + second, None, 21e6 + second)}\n"
    f"G17{fields(45, -5, 22e6 + 2, 22e6)}\n"
    for second in range(3)
)


def read(tmp_path, content):
    path = tmp_path / "file"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_observations(path)


def hatanaka(content):
    return pytest.importorskip("hatanaka").rnx2crx(content)


@pytest.mark.parametrize(
    "saved",
    [
        str.encode,
        lambda text: text.replace("\n", "\r\n").encode("cp1252"),
        lambda text: (text + "\n\n\x1a").encode("utf-8-sig"),
        lambda text: text.rstrip().encode("utf-16"),
        lambda text: gzip.compress(text.encode()),
        lambda text: bz2.compress(text.encode()),
        lambda text: gzip.compress(hatanaka(text.encode("cp1252"))),
        lambda text: pytest.importorskip("ncompress").compress(hatanaka(text.encode("cp1252"))),
    ],
    ids=["plain", "windows", "bom", "utf-16", "gzip", "bzip2", "hatanaka-gzip", "hatanaka-Z"],
)
def test_version_3_however_it_is_saved(tmp_path, saved):
    found = read(tmp_path, saved(VERSION_3))
    assert found.time_s.tolist() == [2149 * WEEK_S + 475200 + second for second in range(3)]
    assert found.code_m[:, 4].tolist() == [21e6, 21e6 + 1, 21e6 + 2]
    assert found.carrier_m[0, [4, 16]] == pytest.approx([190.293673, -0.951468])
    assert (np.isfinite(found.code_m).sum(), np.isfinite(found.l2_code_m).sum(), found.remarks) == (6, 3, ())


def test_version_2_with_long_records_other_systems_and_events(tmp_path):
    def epoch(second, flag, record):
        names = "".join(f"R{n:02}" for n in range(1, 12)) + " 07\n" + " " * 32 + "G 9"
        return f" 99 12 31 23 59{second:11.7f}  {flag} 13{names}\n" + record * 13

    text = header(
        ("     2.11           OBSERVATION DATA    M (MIXED)", "RINEX VERSION / TYPE"),
        ("     6    L1    L2    P1    P2    S1    C1", "# / TYPES OF OBSERV"),
    )
    text += epoch(0, 0, f"{100:14.3f}15\n{fields(2e7)}\n") + epoch(0, 6, f"{fields(1)}\n\n")
    text += epoch(0, 0, f"{fields(100)}\n{fields(3e7)}\n")
    text += f"{'4  1':>32}\n{'     2    C1    L1':60}# / TYPES OF OBSERV\n"
    text += epoch(10, 0, f"{fields(2.1e7)}  {200:14.3f}4\n") + epoch(20, 1, f"{fields(0, 300)}\n")
    found = read(tmp_path, text)
    assert np.flatnonzero(np.isfinite(found.code_m[0])).tolist() == [6, 8]
    assert found.code_m[:, 8] == pytest.approx([2e7, 2.1e7, np.nan], nan_ok=True)
    assert found.lost_lock[:, 8].tolist() == [True, False, True]
    assert found.span == "1999-12-31 23:59:00 to 1999-12-31 23:59:20 GPS time"
    assert "23:59:00 GPS time is left out" in found.remarks[0]


@pytest.mark.parametrize(
    ("content", "ranges", "message"),
    [
        (VERSION_3[:-3], 5, "file:17: cannot read the values of G17"),
        (VERSION_3[:-9], 5, "file:17: cannot read the values of G17"),
        (VERSION_3[:-70], 4, "The file ends inside an epoch"),
        (VERSION_3[:-190], 4, "file:14: an epoch should start here"),
        (VERSION_3.replace("21000001.000", "2100x001.000"), 5, "file:12: cannot read the values of G05"),
        (VERSION_3.replace("21000001.000", "2100001.000"), 5, "file:12: cannot read"),
        (VERSION_3.replace("0  3", "0  4", 1), 4, "file:6: the epoch that starts here lacks"),
        (VERSION_3.replace("2021 03", "2021 13", 1), 4, "file:6: an epoch should start here"),
        (VERSION_3 * 2, 6, "it repeats a time"),
    ],
    ids=range(9),
)
def test_damage_costs_only_its_value_or_epoch_and_is_named(tmp_path, content, ranges, message):
    found = read(tmp_path, content)
    [remark] = found.remarks
    assert message in remark
    assert np.isfinite(found.code_m).sum() == ranges
    assert set(found.code_m[np.isfinite(found.code_m)]) <= {21e6, 21e6 + 1, 21e6 + 2, 22e6}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "not a RINEX file"),
        (b"\x00\xff" * 9000, "not RINEX"),
        (VERSION_3.replace("3.04", "5.00"), "version 5.00"),
        (VERSION_3.replace("OBSERVATION DATA", "N: GNSS NAV DATA"), "should hold observations"),
        (VERSION_3.replace("END OF HEADER", ""), "no END OF HEADER"),
        (VERSION_3.replace("S1C L1C", "S1C L1W"), "needs GPS C1C and L1C"),
        (gzip.compress(VERSION_3.encode())[:-20], "damaged or cut short"),
    ],
    ids=range(7),
)
def test_bad_observation_files_are_refused_with_their_place(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)


def test_hatanaka_that_is_damaged_or_lacks_its_extra(tmp_path, monkeypatch):
    compact = hatanaka(VERSION_3.encode("cp1252"))
    with pytest.raises(InputError, match="cannot undo the Hatanaka"):
        read(tmp_path, compact[:-30])
    monkeypatch.setitem(sys.modules, "hatanaka", None)
    with pytest.raises(InputError, match="pip install hatanaka"):
        read(tmp_path, compact)


def test_navigation_data_keeps_its_bits_over_the_end_of_a_week(tmp_path):
    sent = Site(seconds=9000, interval_s=900, receivers=0).simulation.ephemerides
    path = tmp_path / "nav"
    path.write_text(navigation_text(sent).replace("E-", "D-"))
    found = read_navigation([path, path]).ephemerides
    assert [(each.toe, each.sent, lnav.subframes(each)) for each in found] == [
        (each.toe, each.sent, lnav.subframes(each)) for each in sent
    ]
    assert all(map(lnav.has_exact_bits, found))
    assert not lnav.has_exact_bits(found[0]._replace(sqrt_a=found[0].sqrt_a + 1e-6))
    path.write_text(navigation_text(sent)[:-200])
    cut = read_navigation([path])
    assert len(cut.ephemerides) == len(sent) - 1
    assert re.search(r"nav:\d+: cannot read the ephemeris", cut.remarks[0])


def test_an_ephemeris_is_changed_after_two_to_three_minutes_and_an_unhealthy_one_is_not_used():
    site = Site(receivers=0)
    chosen = site.navigation.in_use(site.time_s)[:, :30]
    changed_after_s = (chosen != chosen[0]).argmax(axis=0) - 300
    assert 120 <= changed_after_s.min() < changed_after_s.max() < 180
    sick = tuple(each._replace(health=each.sent > START_S and each.prn == 3) for each in site.navigation.ephemerides)
    assert (Navigation(sick).in_use(site.time_s)[[0, -1], 2] == NONE).tolist() == [False, True]


# IS-GPS-200, Figure 20-1: subframe, first bit counted without parity from word 3, length, power of two, semicircles
PLACES = {
    "tgd": (0, 112, 8, -31, 0), "af2": (0, 144, 8, -55, 0), "af1": (0, 152, 16, -43, 0), "af0": (0, 168, 22, -31, 0),
    "crs": (1, 8, 16, -5, 0), "delta_n": (1, 24, 16, -43, 1), "m0": (1, 40, 32, -31, 1), "cuc": (1, 72, 16, -29, 0),
    "cus": (1, 120, 16, -29, 0), "cic": (2, 0, 16, -29, 0), "omega0": (2, 16, 32, -31, 1), "cis": (2, 48, 16, -29, 0),
    "i0": (2, 64, 32, -31, 1), "crc": (2, 96, 16, -5, 0), "omega": (2, 112, 32, -31, 1),
    "omega_dot": (2, 144, 24, -43, 1), "idot": (2, 176, 14, -43, 1),
}  # fmt: skip


def test_the_crc_of_real_ephemerides_comes_back_from_their_values():
    rows = list(csv.reader(shared_file("data/lnav/ephemeris-crc.tsv").read_text().splitlines()[1:], delimiter="\t"))
    assert len(rows) == 9
    for _, iode, subframes, crc in rows:
        bits = f"{int(subframes, 16):0576b}"
        values = dict.fromkeys(Ephemeris._fields, 0) | {"iode": int(iode), "iodc": int(bits[22:24] + bits[120:128], 2)}
        values |= {"toc": 16 * int(bits[128:144], 2), "toe": 16 * int(bits[360:376], 2)}
        values |= {"e": int(bits[280:312], 2) / 2**33, "sqrt_a": int(bits[328:360], 2) / 2**19}
        for name, (subframe, start, length, power, angle) in PLACES.items():
            field = bits[192 * subframe + start :][:length]
            value = (int(field, 2) - int(field[0]) * 2**length) * 2.0**power * (3.1415926535898 if angle else 1)
            values[name] = float(f"{value:.11e}")
        assert f"{lnav.ephemeris_crc(Ephemeris(**values)):016b}"[::-1] == crc[8:] + crc[:8]
