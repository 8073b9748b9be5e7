"""Which elements of a station's burst are wrong, so that a fault fails its own clause and not its neighbours."""

from conformance.catalogue.records import is_within
from conformance.core.causes import Cause, Diagnosis
from conformance.running.run import Run
from conformance.suite.oracles.bursts import BurstCoder

ORGANIZATION = "B-3.6.3.2"
SYMBOLS = "B-3.6.2.2"
SYNCHRONIZATION = "B-3.6.3.2.1"
SSID = "B-3.6.3.3.1"
LENGTH = "B-3.6.3.3.2"
TRAINING_FEC = "B-3.6.3.3.3"
DATA = "B-3.6.3.3.4"
APPLICATION_FEC = "B-3.6.3.3.5"
SCRAMBLING = "B-3.6.3.3.6"

RAMP_DOWN_SYMBOLS = 3

_NAMES = {
    ORGANIZATION: "start or end",
    SYMBOLS: "symbols",
    SYNCHRONIZATION: "synchronization field",
    SSID: "SSID",
    LENGTH: "transmission length",
    TRAINING_FEC: "training sequence FEC",
    DATA: "application data",
    APPLICATION_FEC: "application FEC",
    SCRAMBLING: "scrambling",
}

# What is wrong, by the clause or section of the element
Faults = dict[str, str]


def coder_of(run: Run) -> BurstCoder:
    return run.shared(BurstCoder, lambda: BurstCoder(run.catalogue))


def concerns(element: str, clause_id: str) -> bool:
    """The burst's organization takes in every element."""
    return clause_id == ORGANIZATION or (element != ORGANIZATION and is_within(clause_id, element))


def diagnosis_of(faults: Faults, run: Run) -> Diagnosis:
    """The clauses of one element cannot be told apart by a burst."""
    causes = []
    for element in faults:
        within = [element] if element == ORGANIZATION else [record.id for record in run.catalogue.within(element)]
        causes += [Cause(each, f"a burst has the wrong {_NAMES[element]}", "coding") for each in within]
    return Diagnosis(causes)


def symbol_faults(coder: BurstCoder, phases: str, ssid: str, data: str) -> Faults:
    bits = coder.bits_of_phases(phases)
    start, end = len(coder.preamble), len(coder.preamble) + len(coder.scrambler_input(ssid, data))
    synchronization = _differing(
        "the synchronization field", bits[len(coder.stabilization) : start], coder.synchronization
    )
    faults = scrambled_faults(coder, bits[start:end], ssid, data)
    # The synchronization field holds all eight symbols, so it and the data go wrong together under a wrong table.
    if synchronization and SCRAMBLING in faults:
        return {SYMBOLS: "neither the synchronization field nor the data can be read by Table B-58"}
    if 0 < end - len(bits) < coder.bits_per_symbol:
        return {SYMBOLS: "the last bits are not filled out to a symbol"}
    faults[SYNCHRONIZATION] = synchronization
    faults[ORGANIZATION] = _differing("the start of the burst", bits[: len(coder.stabilization)], coder.stabilization)
    if (extra := (len(bits) - end) // coder.bits_per_symbol) > RAMP_DOWN_SYMBOLS:
        faults[ORGANIZATION] = f"{extra} symbols follow the last information symbol"
    return {element: text for element, text in faults.items() if text}


def scrambled_faults(coder: BurstCoder, scrambled: str, ssid: str, data: str) -> Faults:
    plain = coder.scrambled(scrambled)
    sent_data = plain[coder.training_bits :][: len(data)]
    if sent_data != data:
        if sent_data == "".join(data[start : start + 8][::-1] for start in range(0, len(data), 8)):
            return {DATA: "each octet of the application data is sent with its bits reversed"}
        return {SCRAMBLING: "descrambling the burst does not give its application data"}
    faults = field_faults(coder, scrambled, data)
    if SCRAMBLING not in faults and (wrong := _differing("the SSID", plain[: coder.widths["ssid"]], coder.ssid(ssid))):
        faults[SSID] = wrong
    extra = len(plain) - coder.training_bits - len(data) - coder.widths["application_fec"]
    if extra > coder.max_fill_bits:
        faults[ORGANIZATION] = f"{extra} bits follow the application FEC"
    return faults


def field_faults(coder: BurstCoder, scrambled: str, data: str) -> Faults:
    """The faults in the fields that follow from the application data."""
    plain = coder.scrambled(scrambled)
    protected = coder.training_bits - coder.widths["training_fec"]
    length, fec = coder.transmission_length(data), coder.application_fec(data)
    length_at, parity_at = slice(coder.widths["ssid"], protected), slice(protected, coder.training_bits)
    fec_at = slice(coder.training_bits + len(data), coder.training_bits + len(data) + len(fec))
    if scrambled[length_at] == length or scrambled[fec_at] == fec:
        return {SCRAMBLING: "the transmission length or the application FEC is not scrambled"}
    faults = {
        LENGTH: _differing("the transmission length", plain[length_at], length),
        TRAINING_FEC: _differing("the training sequence FEC", plain[parity_at], coder.training_fec(plain[:protected])),
        APPLICATION_FEC: _differing("the application FEC", plain[fec_at], fec),
    }
    return {element: text for element, text in faults.items() if text}


def _differing(name: str, sent: str, expected: str) -> str:
    return "" if sent == expected else f"{name} is {sent or 'missing'}, should be {expected} (first bit on the left)"
