from functools import cache

from gbas_ref.vdb import bursts, reed_solomon, scrambler, symbols, training_fec
from tests.faults import Fault, attribute, rewrite

REED_SOLOMON = "B-3.6.3.3.5 " + " ".join(f"B-3.6.3.3.5.{number}" for number in range(1, 6))
SCRAMBLER = "B-3.6.3.3.6.1 B-3.6.3.3.6.2"


def uncached(*changes):
    """The reference keeps its tables once they are built, so a fault in them needs them built anew."""

    def apply(monkeypatch):
        for module, name in (
            (reed_solomon, "_codec"),
            (reed_solomon, "_remainders"),
            (scrambler, "scrambler_sequence"),
        ):
            monkeypatch.setattr(module, name, cache(getattr(module, name).__wrapped__))
        for change in changes:
            change(monkeypatch)

    return apply


def natural_binary(monkeypatch):
    table = tuple(f"{step:03b}" for step in range(8))
    monkeypatch.setattr(symbols, "_BITS_OF_STEP", table)
    monkeypatch.setattr(symbols, "_STEP_OF_BITS", {bits: step for step, bits in enumerate(table)})


def synchronization_as_printed(monkeypatch):
    monkeypatch.setattr(bursts, "SYNCHRONIZATION", bursts.SYNCHRONIZATION[::-1])
    monkeypatch.setattr(bursts, "PREAMBLE", bursts.POWER_STABILIZATION + bursts.SYNCHRONIZATION)


# What goes wrong in a station, the clauses that it fails, and how
STATION_FAULTS = {
    "natural binary for Table B-58": ("B-3.6.2.2", natural_binary),
    "clockwise steps": ("B-3.6.2.2", rewrite(symbols.phases_of_steps, "phase % PHASES", "-phase % PHASES")),
    "ones for power stabilization": ("B-3.6.3.2", attribute(bursts, "PREAMBLE", "1" * 15 + bursts.SYNCHRONIZATION)),
    "synchronization sent as printed": ("B-3.6.3.2.1", synchronization_as_printed),
    "SSID sent MSB first": ("B-3.6.3.3.1", rewrite(bursts.training_word, "_SSID_BITS)", "_SSID_BITS)[::-1]")),
    "a length without the FEC": ("B-3.6.3.3.2", rewrite(bursts.encode_burst, " + _FEC_BITS", "")),
    "one slip in the parity matrix": (
        "B-3.6.3.3.3",
        attribute(training_fec, "_PARITY_MATRIX", (0b00000000111110111111, *training_fec._PARITY_MATRIX[1:])),
    ),
    "octets sent MSB first": (
        "B-3.6.3.3.4",
        rewrite(
            bursts.encode_burst,
            "bits_of_octets(application_data + fec)",
            "bits_of_octets(application_data[::-1])[::-1] + bits_of_octets(fec)",
        ),
    ),
    "another first root": (REED_SOLOMON, uncached(attribute(reed_solomon, "_FIRST_ROOT", 121))),
    "another field": (REED_SOLOMON, uncached(attribute(reed_solomon, "_FIELD_POLYNOMIAL", 0x11D))),
    "virtual fill before the data": (REED_SOLOMON, rewrite(reed_solomon.check_symbols, ".ljust", ".rjust")),
    "check symbols from b5 to b0": (REED_SOLOMON, rewrite(reed_solomon.application_fec, "[::-1]", "")),
    "FEC not scrambled": (
        SCRAMBLER,
        rewrite(bursts.encode_burst, "scramble(plain))", "scramble(plain[:-48]) + plain[-48:])"),
    ),
    "scrambler loaded backwards": (
        SCRAMBLER,
        uncached(attribute(scrambler, "_INITIAL_STATE", scrambler._INITIAL_STATE[::-1])),
    ),
}

FAULTS = [
    *(Fault(name, "FAST D", clauses, apply) for name, (clauses, apply) in STATION_FAULTS.items()),
    *(
        Fault(f"{name}, in the air", "GAEC D", STATION_FAULTS[name][0], STATION_FAULTS[name][1], only)
        for name, only in [
            ("natural binary for Table B-58", "decode_burst_symbols"),
            ("synchronization sent as printed", "decode_burst_symbols"),
            ("one slip in the parity matrix", "training_fec"),
            ("another first root", "decode_burst"),
            ("another field", "application_fec"),
            ("scrambler loaded backwards", "decode_burst"),
        ]
    ),
    Fault(
        "SSID read MSB first",
        "GAEC C",
        "B-3.6.3.3.1",
        rewrite(bursts.decode_training, "word[:_SSID_BITS]", "word[:_SSID_BITS][::-1]"),
    ),
    Fault(
        "fill bits must be zero",
        "GAEC C",
        "B-3.6.3.3.6.1",
        rewrite(
            bursts.decode_burst,
            "if len(scrambled_bits) <",
            "if '1' in scrambled_bits[TRAINING_BITS + length :] or len(scrambled_bits) <",
        ),
    ),
    Fault(
        "no fill bits",
        "FAST C",
        "B-3.6.2.2",
        rewrite(
            bursts.EncodedBurst.phases.fget,
            "phase_steps(self.bits) + [0] * RAMP_DOWN_SYMBOLS",
            "phase_steps(self.bits)[:-1]",
        ),
    ),
]
