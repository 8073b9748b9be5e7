"""Projection, protection levels and ephemeris bounds, by way of covariance matrices."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from conformance.catalogue.catalogue import Catalogue
from conformance.core.protocol import Json
from conformance.suite.oracles import ranges
from conformance.suite.oracles.ranging_sources import constellation_of

Matrix = NDArray[np.float64]

_LATERAL = np.array([[0.0, 1.0, 0.0, 0.0]])
_HORIZONTAL = np.eye(2, 4)
_DUAL_SOLUTION_TERMS = {"vpl_m": "d_v_m", "veb_m": "d_v_m", "lpl_m": "d_l_m", "leb_m": "d_l_m"}


class _Solution:
    """Each bound is taken along `axes`: one row for a direction, or two for the horizontal plane."""

    def __init__(
        self, catalogue: Catalogue, service_type: str, sources: list[Json], station: Json, aircraft: Json
    ) -> None:
        self._catalogue, self._service_type, self._sources = catalogue, service_type, sources
        self._station, self._aircraft = station, aircraft
        gast_d = service_type == "D"
        self._ground = self._column("sigma_pr_gnd_d_m" if gast_d else "sigma_pr_gnd_m") ** 2
        self._others = self._other_variances("bounding")
        weighting = self._column("sigma_pr_gnd_30_m" if gast_d else "sigma_pr_gnd_m") ** 2 + self._other_variances(
            "weighting"
        )
        azimuth, elevation = (
            np.deg2rad(self._column("azimuth_deg")),
            np.deg2rad(self._column("elevation_deg")),
        )
        towards = [
            np.cos(elevation) * np.cos(azimuth),
            np.cos(elevation) * np.sin(azimuth),
            np.sin(elevation),
        ]
        geometry = np.array([*(-component for component in towards), np.ones(len(sources))]).T
        whitening = np.diag(weighting**-0.5)
        self.projection: Matrix = np.linalg.pinv(whitening @ geometry) @ whitening
        self._used = np.array([[value is not None for value in each["b_values_m"]] for each in sources], dtype=bool)

    @property
    def reference_receivers(self) -> int:
        return max(1, int(self._used.sum(axis=1).max()))

    def sigma_m(self, axes: Matrix, inflation: Matrix | float = 1.0) -> float:
        rows = axes @ self.projection
        covariance = rows @ np.diag(self._ground * inflation + self._others) @ rows.T
        return float(np.linalg.eigvalsh(covariance).max() ** 0.5)

    def levels(self, name: str, axes: Matrix, k_ffmd: float, k_md: float | None) -> Json:
        h0_m, h1_m = k_ffmd * self.sigma_m(axes), max(self._faulted_levels_m(axes, k_md or 0.0), default=0.0)
        return {f"{name}_m": max(h0_m, h1_m), f"{name}_h0_m": h0_m, f"{name}_h1_m": h1_m}

    def ephemeris_bound_m(self, axes: Matrix) -> float:
        service = {"D": "d_", "positioning": "pos_"}.get(self._service_type, "")
        decorrelation = "ephemeris_decorrelation_d_m_per_m" if service == "d_" else "ephemeris_decorrelation_m_per_m"
        bounds_m: list[float] = [
            float(np.linalg.norm(axes @ column)) * self._aircraft["distance_m"] * source[decorrelation]
            + float(self._station[f"k_md_e_{service}{system.lower()}"]) * self.sigma_m(axes)
            for source, column in zip(self._sources, self.projection.T, strict=True)
            if (system := constellation(self._catalogue, source)) != "SBAS"
        ]
        return max(bounds_m)

    def _faulted_levels_m(self, axes: Matrix, k_md: float) -> Iterator[float]:
        m = self._used.sum(axis=1)
        for j in range(self._used.shape[1]):
            b_values = np.array([source["b_values_m"][j] or 0.0 for source in self._sources])
            u = m - self._used[:, j]
            yield float(np.linalg.norm(axes @ self.projection @ b_values)) + k_md * self.sigma_m(axes, m / u)

    def _column(self, name: str) -> Matrix:
        return np.array([source[name] for source in self._sources], dtype=float)

    def _other_variances(self, use: str) -> Matrix:
        catalogue, station = self._catalogue, self._station
        multipath = catalogue["B-3.6.5.5.1.1.2"].parameters["multipath"]
        air = {"scale_height_m": station["scale_height_m"], "height_m": self._aircraft["height_m"]}
        variances = []
        for source in self._sources:
            at = {"elevation_deg": source["elevation_deg"]}
            tropo = ranges.tropospheric_uncertainty(catalogue, station["refractivity_uncertainty"], **air, **at)
            iono = ranges.ionospheric_uncertainty(catalogue, self._service_type, use, **station, **self._aircraft, **at)
            sigmas = [
                tropo["sigma_tropo_m"],
                iono["sigma_iono_m"],
                source["sigma_receiver_m"],
                ranges.decaying_m(multipath, **at),
            ]
            variances.append(sum(sigma**2 for sigma in sigmas))
        return np.array(variances)


def constellation(catalogue: Catalogue, source: Json) -> str:
    return constellation_of(catalogue, source["ranging_source_id"])


def _vertical(glide_path_angle_deg: float) -> Matrix:
    return np.array([[np.tan(np.deg2rad(glide_path_angle_deg)), 0.0, 1.0, 0.0]])


def projection_matrix(catalogue: Catalogue, glide_path_angle_deg: float | None = None, **given: Any) -> Json:
    return dict(zip(("s_x", "s_y", "s_v", "s_t"), _Solution(catalogue, **given).projection.tolist(), strict=True))


def protection_levels(catalogue: Catalogue, glide_path_angle_deg: float, **given: Any) -> Json:
    solution = _Solution(catalogue, **given)
    k = ranges.k_multipliers(catalogue, solution.reference_receivers)
    return solution.levels("vpl", _vertical(glide_path_angle_deg), **k) | solution.levels("lpl", _LATERAL, **k)


def horizontal_protection_level(catalogue: Catalogue, **given: Any) -> Json:
    k = catalogue["B-3.6.5.5.2.3"].parameters
    return _Solution(catalogue, **given).levels("hpl", _HORIZONTAL, k["k_ffmd_pos"], k["k_md_pos"])


def ephemeris_bounds(catalogue: Catalogue, glide_path_angle_deg: float, **given: Any) -> Json:
    solution = _Solution(catalogue, **given)
    return {
        "veb_m": solution.ephemeris_bound_m(_vertical(glide_path_angle_deg)),
        "leb_m": solution.ephemeris_bound_m(_LATERAL),
    }


def horizontal_ephemeris_bound(catalogue: Catalogue, **given: Any) -> Json:
    return {"heb_m": _Solution(catalogue, **given).ephemeris_bound_m(_HORIZONTAL)}


def allowing_for(answer: Json, params: Json, calculate: Callable[[Json], Json]) -> Json:
    """The expected values for an implementation that reports its own σ_receiver, or that it added D_V and D_L."""
    sources = params["sources"]
    own_sigmas_m = answer.get("sigma_receiver_m", ())
    if len(own_sigmas_m) == len(sources):
        sources = [source | {"sigma_receiver_m": own} for source, own in zip(sources, own_sigmas_m, strict=True)]
    expected = calculate(params | {"sources": sources})
    if params["service_type"] == "D":
        for bound, term in _DUAL_SOLUTION_TERMS.items():
            if bound in expected:
                expected[bound] += answer.get(term, 0.0)
    return expected


CALCULATIONS: dict[str, Callable[..., Json]] = {
    calculation.__name__: calculation
    for calculation in (
        projection_matrix,
        protection_levels,
        horizontal_protection_level,
        ephemeris_bounds,
        horizontal_ephemeris_bound,
    )
}
