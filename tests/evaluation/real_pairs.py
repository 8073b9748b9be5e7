"""Four real pairs of static receivers. Their files are not part of the project."""

from typing import NamedTuple


class Pair(NamedTuple):
    """`rtklib_m` has the horizontal and vertical 95% errors that benchmarks/real_pairs.py measures, by `--systems`."""

    reference: str
    position: str
    rover: str
    truth: str
    navigation: str
    rtklib_m: dict[str, tuple[float, float]]

    def arguments(self, folder):
        files = {"--reference": self.reference, "--rover": self.rover, "--navigation": self.navigation}
        named = [part for option, name in files.items() for part in (option, folder / name)]
        return [*named, "--truth", self.truth, "--reference-position", self.position]


PAIRS = {
    "2005-092": Pair("30400920.05o", "-3978242.4348,3382841.1715,3649902.7667", "07590920.05o",
                     "-3976219.6649,3382372.5435,3652513.0563", "30400920.05n", {"GPS": (0.64, 1.00)}),
    "2021-078": Pair("3034078M1.21O", "-3959400.631,3385704.533,3667523.111", "SEPT078M1.21O",
                     "-3962108.673,3381309.574,3668678.638", "SEPT078M.21P", {"GPS": (0.68, 1.29)}),
    "2020-177": Pair("WTZR.rnx.gz", "4075580.8863,931853.5784,4801567.9707", "WTZZ.rnx.gz",
                     "4075579.9015,931852.9255,4801569.0415", "navigation.rnx.gz",
                     {"GPS": (0.76, 1.33), "GPS,GLONASS": (0.86, 1.14)}),
    "static-1hz": Pair("base.obs.gz", "-3817681.1210,3562839.4310,3650159.1590", "rover.obs.gz",
                       "-3817681.3799,3562839.9785,3650158.3755", "base.nav.gz",
                       {"GPS": (0.61, 0.79), "GPS,GLONASS": (0.66, 0.80)}),
}  # fmt: skip
