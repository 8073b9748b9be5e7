"""The corrections and their integrity parameters, from the anomalies that were counted while they were read."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from conformance.core.findings import counted
from conformance.subjects.broadcast.features import blocks_sent
from conformance.subjects.content.ephemeris_use import MOST_USES
from conformance.subjects.content.integrity import FEWEST_FOR_A_POSITION, Lowest
from conformance.suite.content_screens.screening import Observation, Screened, doubt, failure, remark, sources_text
from conformance.suite.oracles.ranges import ground_accuracy

FORMING, INTEGRITY, INTEGRITY_D, LOW_FREQUENCY = "B-3.6.7.2.2.3", "B-3.6.7.2.2.4", "B-3.6.7.2.2.4.1", "B-3.6.7.2.2.2"
MESSAGE_FIELDS = {1: "B-3.6.4.2.3", 101: "B-3.6.4.10.3", 11: "B-3.6.4.11.3"}

_ZENITH_DEG, _MOST_RECEIVERS = 90, 4
_DECORRELATION = {1: "B-3.6.7.2.2.11.1", 101: "B-3.6.7.2.2.11.1", 11: "B-3.6.7.2.2.11.2"}
_SIGMAS = {"sigma_pr_gnd_m": "σ_pr_gnd", "sigma_pr_gnd_d_m": "σ_pr_gnd_D", "sigma_pr_gnd_30_m": "σ_pr_gnd_30"}
# Each kind's clause, or its clause by message type, and what is said of its worst value
_ANOMALIES: dict[str, tuple[str | dict[int, str], str]] = {
    "correction-step": (
        FORMING,
        "the PRC moves by as much as {:+.2f} m against the others, which no new ephemeris explains",
    ),
    "correction-size": (FORMING, "the PRC is as much as {:+.0f} m from the others"),
    "corrections-frozen": (
        FORMING,
        "every PRC stands still while the Z-count advances, though they move at other times",
    ),
    "rate-against-correction": (FORMING, "the PRC keeps moving at up to {:+.2f} m/s more than its RRC says"),
    "correction-rate": (FORMING, "the RRC is as much as {:.3g} m/s from the others"),
    "type-11-far-from-type-1": (FORMING, "the PRC is as much as {:+.2f} m from that of Type 1"),
    "type-11-for-other-sources": (INTEGRITY_D, "most corrections are for sources that Type 1 lacks"),
    "b-values-inconsistent": (INTEGRITY, "the B values add up to as much as {:+.2f} m, which no one average gives"),
    "b-values-all-zero": (INTEGRITY, "every B value is zero, though the corrections have the noise of real receivers"),
    "b-value-alone": (INTEGRITY, "a valid correction has one B value, and no other receiver to compare it with"),
    "source-repeated": (MESSAGE_FIELDS, "one message has two measurement blocks for the same source"),
    "ephemeris-crc-shared": (MESSAGE_FIELDS, "different ephemerides have the same CRC, {:.0f}"),
    "decorrelation-too-small": (_DECORRELATION, "P is {:g} m/m or less, so the bound on ephemeris errors is void"),
}


def screen_anomalies(screened: Screened) -> Iterator[Observation]:
    for (kind, message_type), anomaly in screened.content.anomalies.items():
        if kind == "decorrelation-too-small" and 1 not in blocks_sent(screened.broadcast):
            continue
        where = f"{sources_text(anomaly.sources)}; {counted(anomaly.count, 'time')}, as at {anomaly.place}"
        clause, text = _ANOMALIES[kind]
        yield doubt(
            clause if isinstance(clause, str) else clause[message_type],
            kind if kind.startswith("type-") else f"{kind}:type-{message_type}",
            f"In Type {message_type}, {text.format(anomaly.worst)} ({where}).",
        )


def screen_sigmas(screened: Screened) -> Iterator[Observation]:
    """The curve is lowest at the zenith. An SBAS source can be as good as a GPS one, whatever its own limit."""
    share, low = screened.assumed(INTEGRITY)["least_share_of_curve"], defaultdict(list)
    constellation_of = screened.broadcast.corrections.constellation_of
    curves = {name: _lowest_curve(screened, name) for name in ("GPS", "GLONASS")}
    for (message_type, field, source), lowest in screened.content.integrity.lowest_sigmas.items():
        curve = curves.get(constellation_of.get(source, ""), curves["GPS"])
        if lowest.value_m < share * curve[0]:
            low[message_type, field].append((lowest, source, curve))
    for (message_type, field), found in low.items():
        least: Lowest
        least, _, (curve_m, gad) = min(found)
        text = f"is as low as {least.value_m:.2f} m, where the curve of GAD {gad} never falls below {curve_m:.2f} m"
        where = f"{sources_text(source for _, source, _ in found)}; as at {least.place}"
        name = f"sigma-too-small:{field.removesuffix('_m')}"
        yield doubt(INTEGRITY_D if message_type == 11 else INTEGRITY, name, f"{_SIGMAS[field]} {text} ({where}).")


def _lowest_curve(screened: Screened, constellation: str) -> tuple[float, str]:
    """Of the designators that are broadcast, or of the best there is."""
    catalogue = screened.broadcast.catalogue
    defined = catalogue["B-3.6.7.1.1.1"].parameters["curves"][constellation]
    stated = {
        (seen.item.accuracy_designator, seen.item.reference_receivers or _MOST_RECEIVERS)
        for seen in screened.broadcast.station.type_2
        if seen.item.accuracy_designator in defined
    }
    return min(
        (ground_accuracy(catalogue, constellation, letter, receivers, _ZENITH_DEG)["rms_m"], f"{letter}{receivers}")
        for letter, receivers in stated or {(each, _MOST_RECEIVERS) for each in defined}
    )


def screen_what_never_comes(screened: Screened) -> Iterator[Observation]:
    """For a while, each of these is a lawful monitor action."""
    broadcast, usable = screened.broadcast, screened.content.integrity.usable_epochs
    enough = f"{FEWEST_FOR_A_POSITION} valid corrections"
    if broadcast.sent(1).count + broadcast.sent(101).count >= broadcast.cycle_frames and not usable[1] + usable[101]:
        yield doubt(INTEGRITY, "no-usable-corrections", f"The station never broadcasts {enough} at once.")
    if usable[1] >= broadcast.cycle_frames and broadcast.sent(11) and not usable[11]:
        text = f"Type 11 never has {enough} for the sources and Z-count of a Type 1, so GAST D is never usable."
        yield doubt(INTEGRITY_D, "type-11-empty", text)


def screen_ephemeris_changes(screened: Screened) -> Iterator[Observation]:
    """An ephemeris is received for two minutes before the next can begin its own two, and is taken up within three."""
    if LOW_FREQUENCY not in screened.broadcast.catalogue:
        return
    record, ephemerides = screened.broadcast.catalogue[LOW_FREQUENCY], screened.content.ephemerides
    least_s = 2 * record.limit("change_over_after", "s").value - record.limit("change_over_before", "s").value
    for source, uses in ephemerides.uses.items():
        # A break in the recording splits one ephemeris into several uses.
        issues = [list(each) for _, each in groupby(uses, key=lambda use: use.iod)]
        for earlier, middle, later in zip(issues, issues[1:], issues[2:], strict=False):
            before, use, after = earlier[-1], middle[0], later[0]
            if 0 < (span_s := after.first_s - before.last_s) <= least_s:
                text = (
                    f"source {source} goes from IOD {before.iod} to {use.iod} and then {after.iod} within {span_s:g} s"
                )
                cause = f"but the wait for each new ephemeris keeps two changes more than {least_s:g} s apart"
                yield failure(LOW_FREQUENCY, "change-over-delay", f"{text}, {cause}; at {after.place}")
                break
    if not ephemerides.is_whole:
        yield remark(LOW_FREQUENCY, f"only the first {MOST_USES:,} uses of an ephemeris were followed")
