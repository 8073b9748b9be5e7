"""E_IG, which replaces the siting rule in a later text of B-3.6.7.3.4."""


def e_ig_m(y_eig_m: float, m_eig_m_per_km: float, distance_km: float) -> float:
    """The largest ionospheric error that may go unreported, at an LTP this far from the reference point.

    The formula is unconfirmed: the standard's own definition is not in our sources.
    """
    return y_eig_m + m_eig_m_per_km * distance_km
