"""A plain burst coder that follows the records. Bits are strings of 0 and 1 in the order sent."""

from itertools import pairwise

from conformance.catalogue.catalogue import Catalogue
from conformance.suite.oracles.bits import lsb_first

_PHASES = 8


class BurstCoder:
    def __init__(self, catalogue: Catalogue) -> None:
        layout = catalogue["B-3.6.3.2"].parameters
        self.widths: dict[str, int] = layout["element_bits"]
        self.max_data_bits: int = layout["max_application_data_bits"]
        self.max_fill_bits: int = layout["max_fill_bits"]
        self.slots: str = catalogue["B-3.6.3.3.1"].parameters["slots"]
        self.stabilization = "0" * self.widths["power_stabilization"]
        self.synchronization: str = catalogue["B-3.6.3.2.1"].parameters["word"].replace(" ", "")[::-1]
        self.preamble = self.stabilization + self.synchronization
        self.training_bits = self.widths["ssid"] + self.widths["transmission_length"] + self.widths["training_fec"]
        self.bits_per_symbol: int = catalogue["B-3.6.2.2"].parameters["bits_per_symbol"]
        self._steps: dict[str, int] = catalogue["B-3.6.2.2"].parameters["phase_steps"]
        self._parity_rows = [int(row, 2) for row in catalogue["B-3.6.3.3.3"].parameters["parity_matrix"]]
        self._reed_solomon = _ReedSolomon(catalogue)
        self._scrambler = catalogue["B-3.6.3.3.6.2"].parameters
        self._noise = ""

    def ssid(self, letter: str) -> str:
        return lsb_first(self.slots.index(letter), self.widths["ssid"])

    def transmission_length(self, data: str) -> str:
        return lsb_first(len(data) + self.widths["application_fec"], self.widths["transmission_length"])

    def training_fec(self, ssid_and_length: str) -> str:
        return "".join(str((row & int(ssid_and_length, 2)).bit_count() % 2) for row in self._parity_rows)

    def application_fec(self, data: str) -> str:
        symbols = int(data[::-1], 2).to_bytes(len(data) // 8, "little")
        return "".join(f"{b:08b}" for b in self._reed_solomon.b0_to_b5(symbols))

    def scrambler_input(self, ssid: str, data: str) -> str:
        protected = self.ssid(ssid) + self.transmission_length(data)
        return protected + self.training_fec(protected) + data + self.application_fec(data)

    def scrambled(self, bits: str) -> str:
        if len(bits) > len(self._noise):
            self._noise = self._pseudo_noise(2 * len(bits))
        return format(int(bits, 2) ^ int(self._noise[: len(bits)], 2), f"0{len(bits)}b") if bits else ""

    def _pseudo_noise(self, count: int) -> str:
        stages = [int(bit) for bit in self._scrambler["initial_state"].replace(" ", "")]
        output = []
        for _ in range(count):
            output.append(sum(stages[tap - 1] for tap in self._scrambler["taps"]) % 2)
            stages = [output[-1], *stages[:-1]]
        return "".join(map(str, output))

    def fill(self, scrambled: str, value: str) -> str:
        return value * (-len(self.preamble + scrambled) % self.bits_per_symbol)

    def phases(self, whole_symbols: str, reference: int = 0) -> str:
        phases = [reference]
        for start in range(0, len(whole_symbols), self.bits_per_symbol):
            phases.append((phases[-1] + self._steps[whole_symbols[start : start + self.bits_per_symbol]]) % _PHASES)
        return "".join(map(str, phases[1:]))

    def bits_of_phases(self, phases: str) -> str:
        bits_of_step = {step: bits for bits, step in self._steps.items()}
        steps = ((int(after) - int(before)) % _PHASES for before, after in pairwise(phases[:1] + phases))
        return "".join(bits_of_step[step] for step in steps)


class _ReedSolomon:
    def __init__(self, catalogue: Catalogue) -> None:
        self._primitive = sum(2**power for power in catalogue["B-3.6.3.3.5.1"].parameters["primitive_powers"])
        self._data_length = catalogue["B-3.6.3.3.5"].parameters["data_length"]
        self._virtual_fill = bytes([catalogue["B-3.6.3.3.5.3"].parameters["virtual_fill"]])
        self._count = catalogue["B-3.6.3.3.5.4"].parameters["check_symbols"]
        generator = self._generator(**catalogue["B-3.6.3.3.5.2"].parameters)
        self._multiples = [
            int.from_bytes(bytes(self._times(factor, each) for each in generator), "big") for factor in range(256)
        ]

    def b0_to_b5(self, symbols: bytes) -> bytes:
        """Long division, with a polynomial held as one number of a byte for each coefficient."""
        remainder = 0
        for symbol in symbols.ljust(self._data_length, self._virtual_fill) + bytes(self._count):
            remainder = remainder << 8 | symbol
            remainder ^= self._multiples[remainder >> 8 * self._count]
        return remainder.to_bytes(self._count, "little")

    def _generator(self, first_root: int, last_root: int, coefficient_powers: list[int]) -> list[int]:
        """Its coefficients, the highest first."""
        powers = [1]
        for _ in range(254):
            powers.append(self._times(powers[-1], 2))
        product = [1]
        for root in powers[first_root : last_root + 1]:
            product = [a ^ self._times(b, root) for a, b in zip([*product, 0], [0, *product], strict=True)]
        if product[1:] != [powers[power] for power in coefficient_powers]:
            raise ValueError("the roots of the Reed-Solomon generator do not give its coefficients")
        return product

    def _times(self, a: int, b: int) -> int:
        product = 0
        for bit in f"{b:08b}":
            product = product << 1 ^ (self._primitive if product & 0x80 else 0) ^ (a if bit == "1" else 0)
        return product
