"""How old a correction a conforming aircraft may apply, which a station's analysis must protect (D 7.5.12.1)."""

from conformance.catalogue.loading import load_catalogue


def age_gaps(correction_age_s: float) -> list[str]:
    """In GAST D below 200 ft, the age is the station's latency and the receiver's wait for the next message."""
    catalogue = load_catalogue()
    latency_s = catalogue["B-3.6.7.2.2.1"].limit("latency", "s").value
    oldest_s = latency_s + catalogue["B-3.6.8.3.4.3"].limit("time_out_below", "s").value
    if correction_age_s >= oldest_s:
        return []
    return [f"correction_age_s is {correction_age_s:g}, and B-3.6.8.3.4.3 allows corrections of {oldest_s:g} s"]
