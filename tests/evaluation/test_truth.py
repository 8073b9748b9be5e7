import numpy as np
import pytest

from gbas_ref.analysis.evaluation.truth import read_truth
from gbas_ref.errors import InputError

NOON_S = 2149 * 604800 + 475200
# On the equator at 90° west, rising at 2 m/s
LOW, HIGH = "0.0 -6378237.0 0.0", "0.0 -6378239.0 0.0"
FILES = {
    "utc": "time,x_m,y_m,z_m\n2021-03-19T11:59:42Z,0,-6378237,0\n2021-03-19T11:59:43Z,0,-6378239,0\n",
    "spreadsheet": "Run 1\n\nGPST;Lat;Lon;Height\n19.03.2021 12:00:01;0;-90,0;102\n19.03.2021 12:00:00;0;270;100,0\n",
    "week": "week,tow,X,Y,Z\n2149,475200,0,-6378237,0\n2149,475201,0,-6378239,0\n2149,475202,NaN,NaN,\n",
    "pos-ecef": f"%  GPST  x-ecef(m) y-ecef(m) z-ecef(m) Q ns\n2149 475200.000 {LOW} 1 9\n2149 475201.000 {HIGH} 1 9\n",
    "pos-bare": f"2021/03/19 12:00:00.000 {LOW} 1\n2021/03/19 12:00:00.500 {LOW} 5\n2021/03/19 12:00:01.000 {HIGH} 1\n",
    "pos-utc": "%  UTC ,latitude(deg),longitude(deg)\n"
    "2021/03/19 11:59:42.0,0,-90,100,1\n2021/03/19 11:59:43.0,0,-90,102,1\n",
    "pos-dms": "%  JST latitude(d'\")\n2021/03/19 20:59:42.0 0 0 0 -89 59 60 100 1\n"
    "2021/03/19 20:59:43.0 0 0 0 -90 0 0 102 1\n",
}


def read(tmp_path, text):
    (tmp_path / "truth").write_text(text)
    return read_truth(str(tmp_path / "truth"))


@pytest.mark.parametrize("form", FILES)
def test_each_form_gives_the_same_trajectory_and_nothing_beyond_it(tmp_path, form):
    truth = read(tmp_path, FILES[form])
    inside_m, after_m = truth.at(NOON_S + np.array([0.5, 1.1]))
    assert inside_m == pytest.approx([0, -6378238, 0], abs=1e-4)
    assert np.isnan(after_m).all()
    assert truth.precise


def test_a_gap_is_not_bridged_and_a_code_solution_is_not_precise(tmp_path):
    truth = read(tmp_path, FILES["pos-ecef"].replace("475201", "475230").replace(" 1 9", " 4 9"))
    assert np.isnan(truth.at(NOON_S + np.array([-0.004, 15, 30.004]))[:, 0]).tolist() == [False, True, False]
    assert not truth.precise


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n1,2\n", "needs the columns"),
        ("x,y,z\n0,-6378237,0\n0,-6378239,0\n", "needs the columns"),
        ("time,x,y,z\n", "holds no position"),
        (FILES["utc"].replace("-6378239", "12"), "truth:3: the position is not near"),
        (FILES["utc"].replace(":43", ":42"), "truth:3: another row"),
        (FILES["spreadsheet"].replace(";0;270", ";139;35"), "truth:5: the latitude"),
        (FILES["pos-ecef"].replace("x-ecef", "e-baseline"), "truth:1: write the solution as ECEF"),
        ("% (lat/lon/height=WGS84/geodetic,Q=1:fix)\n" + FILES["pos-utc"], "ellipsoidal heights"),
        (FILES["pos-ecef"] + "2149 475202.0 1\n", "truth:4: not a line"),
        pytest.param(FILES["pos-ecef"].replace("2149", "9" * 400), "truth:2: not a line", id="an endless week"),
    ],
)
def test_bad_truth_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
