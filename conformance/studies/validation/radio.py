"""Attachment D 7.2."""

from conformance.studies.validation.figures import Figure, Section
from gbas_ref.analysis.siting import IMPLEMENTATION_LOSS_DB, PROTECTED_HEIGHT_M, Kind, Link, Protection, watts
from gbas_ref.analysis.study import NAUTICAL_MILE_M

_FREQUENCY_MHZ = 112
_ERP_DBM = 47
# By range in NM: the loss, and then dBm and W for the vertical and for the horizontal component
_POSITIONING = {
    50: ("113", ("39.9", "10"), ("43.9", "25")),
    100: ("119", ("45.9", "39"), ("49.9", "98")),
    150: ("122", ("49.4", "87"), ("53.4", "219")),
    200: ("125", ("51.9", "155"), ("55.9", "389")),
}
# By offset in kHz: the loss, and the separation in km for each coverage; none where there is no restriction
_GBAS = {0: ("145", "361"), 25: ("101", "67"), 50: ("76", "44"), 75: ("73",), 100: ("73",)}
_VOR = {
    0: ("152", "892", "850", "717"),
    25: ("126", "774", "732", "599"),
    50: ("92", "351", "309", "176"),
    75: ("80", "344", "302", "169"),
    100: ("61",),
}
_VOR_COVERAGES_KM = (342, 300, 167)


def sections() -> list[Section]:
    return [
        Section(
            "Attachment D, Table D-3: the link budget",
            "The table names no frequency. We take 112 MHz, which is that of Table D-5.",
            [*_approach_link(), *_positioning_links()],
        ),
        Section(
            "Attachment D, Tables D-4 and D-5: separation",
            "At 112 MHz and 47 dBm, with the radio horizon of a 4/3 earth for 10,000 ft (GBAS) or 40,000 ft (VOR). "
            "A separation of 0 stands for no restriction.",
            [*_separations("gbas", _GBAS, (43,)), *_separations("vor", _VOR, _VOR_COVERAGES_KM)],
        ),
    ]


def _link(range_m: float, polarization: str, fade_margin_db: float) -> Link:
    loss_db = IMPLEMENTATION_LOSS_DB[polarization]
    return Link(
        range_m=range_m, frequency_mhz=_FREQUENCY_MHZ, implementation_loss_db=loss_db, fade_margin_db=fade_margin_db
    )


def _approach_link() -> list[Figure]:
    vertical, horizontal = (_link(43_000, polarization, 10) for polarization in ("vertical", "horizontal"))
    return [
        Figure("Approach: path loss (dB)", "106", vertical.path_loss_db),
        Figure("Approach: vertical ERP (dBm)", "43", vertical.needed_erp_dbm),
        Figure("Approach: horizontal ERP (dBm)", "47", horizontal.needed_erp_dbm),
    ]


def _positioning_links() -> list[Figure]:
    why = "The table is 0.1 dB higher throughout, as it would be for 113.5 MHz."
    figures = []
    for range_nm, (loss, *powers) in _POSITIONING.items():
        links = {name: _link(range_nm * NAUTICAL_MILE_M, name, 0) for name in ("vertical", "horizontal")}
        figures.append(Figure(f"{range_nm} NM: path loss (dB)", loss, links["vertical"].path_loss_db))
        for (name, link), (dbm, power_w) in zip(links.items(), powers, strict=True):
            figures.append(Figure(f"{range_nm} NM: {name} ERP (dBm)", dbm, link.needed_erp_dbm, why))
            figures.append(Figure(f"{range_nm} NM: {name} ERP (W)", power_w, watts(link.needed_erp_dbm), "As above."))
    return figures


def _separations(desired: Kind, table: dict[int, tuple[str, ...]], coverages_km: tuple[int, ...]) -> list[Figure]:
    why = "The gap is worth about 0.5 dB of path loss or less, and the table works in whole decibels."
    figures = []
    for offset_khz, (loss, *separations) in table.items():
        name = f"{desired.upper()}, {offset_khz} kHz"
        for coverage_km, printed in zip(coverages_km, separations or ["0"], strict=False):
            protection = Protection(
                desired=desired,
                undesired="gbas",
                frequency_mhz=_FREQUENCY_MHZ,
                offset_khz=offset_khz,
                undesired_erp_dbm=_ERP_DBM,
                coverage_m=1000 * coverage_km,
                height_m=PROTECTED_HEIGHT_M[desired],
            )
            if coverage_km == coverages_km[0]:
                figures.append(Figure(f"{name}: path loss (dB)", loss, protection.needed_loss_db, is_arithmetic=True))
            ours_km = (protection.separation_m or 0) / 1000
            figures.append(Figure(f"{name}: separation for {coverage_km} km of coverage (km)", printed, ours_km, why))
    return figures
