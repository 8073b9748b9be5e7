- id: B-3.6.2.1
  title: Carrier frequency stability
  statement: The carrier stays within 0.0002% (2 ppm) of the assigned frequency.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [measurement]
  interpretation: >-
    An I/Q recording decides only where the stated error of the recorder's clock leaves no doubt, and only for
    the time that it covers.
  parameters:
    frequency_error: {at_most: 2, unit: ppm}

- id: B-3.6.2.2
  title: Bits to phase changes
  statement: >-
    Each three consecutive bits make a symbol, with one or two fill bits to complete the last. Table B-58
    turns a symbol into a D8PSK phase step, counter-clockwise from the previous symbol's phase.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.symbols:phase_steps, gbas_ref.vdb.symbols:bits_of_steps]
  interpretation: >-
    A recorder that mirrors the spectrum makes the steps turn clockwise. From I/Q that leaves the clause
    undecided, unless the channel's place in the capture, or the user, shows whose doing it is.
  parameters:
    bits_per_symbol: 3
    # Table B-58: the three bits in the order sent, and the step in units of π/4
    phase_steps: {"000": 0, "001": 1, "011": 2, "010": 3, "110": 4, "111": 5, "101": 6, "100": 7}

- id: B-3.6.2.3
  title: Pulse shaping
  statement: >-
    The phase-encoded symbols, 1/10 500 s apart, pass through a filter with a nominal raised-cosine response
    of roll-off 0.6, whose output modulates the carrier.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [measurement, inspection]
  implemented_by: [gbas_ref.iq.pulse:raised_cosine, gbas_ref.iq.modulator:Transmitter]
  interpretation: >-
    The response is nominal, with no tolerance, so an I/Q recording is at best partial. It fails only where
    the roll-off that fits best is more than 0.1 from 0.6. That figure is our assumption, not the standard's.
  descriptive: [symbols_per_s]
  parameters: {roll_off: 0.6, symbols_per_s: 10500, assumed_gross_roll_off_error: 0.1}

- id: B-3.6.2.4
  title: Error vector magnitude
  statement: The RMS error vector magnitude of the transmission is below 6.5%.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [measurement]
  implemented_by: [gbas_ref.iq.fitting:fit_burst]
  interpretation: >-
    The standard gives no method. From I/Q, we take the error at each symbol's peak from the synchronization
    field on, through a filter that is flat across the channel, after fitting each burst's gain, phase,
    frequency, timing and symbol rate. What the recorder may have added (noise, a mirror image about its
    centre, slow changes of level) counts against a pass and never causes a failure. Echoes count as the
    station's error, so record by cable or close by.
  parameters:
    error_vector_magnitude: {below: 6.5, unit: "%"}

- id: B-3.6.2.5
  title: Symbol rate
  statement: Symbols are sent at 10 500 a second, within 0.005% (50 ppm), which is nominally 31 500 bit/s.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [measurement]
  implemented_by: [gbas_ref.vdb.symbols:SYMBOLS_PER_S]
  interpretation: An I/Q recording decides only where the stated error of the recorder's clock leaves no doubt.
  descriptive: [symbols_per_s]
  parameters:
    symbols_per_s: 10500
    symbol_rate_error: {at_most: 50, unit: ppm}

- id: B-3.6.2.6
  title: Emissions in unassigned slots
  statement: >-
    In any operating condition, the power in the 25 kHz around the assigned frequency during an unassigned
    slot is at least 105 dB below the authorized transmitter power.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [measurement]
  interpretation: >-
    From I/Q, the bursts' mean power is taken as the authorized power, and a slot that has no burst as
    unassigned. A recording shows only its own operating conditions, so it is at best partial. It fails only
    against a stated noise floor, since power in an empty slot may be the recorder's or another transmitter's.
    A tone at the recording's centre is the recorder's; within 10 Hz of the carrier it leaves the clause open.
  descriptive: [bandwidth_hz]
  parameters:
    bandwidth_hz: 25000
    unassigned_slot_power: {at_most: -105, unit: dBc}
