- id: B-3.6.8.1
  title: GNSS receiver
  statement: >-
    The receiver processes GBAS as this section requires, and meets the receiver requirements of GPS (3.1.3.1),
    GLONASS (3.2.3.1) or SBAS (3.5.8.1) for the signals that it uses.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, measurement, inspection]
  missing: The cited GPS, GLONASS and SBAS receiver requirements are not in our sources.
  parts:
    gbas: {what: the requirements of this section, by: [test, measurement], follows: [B-3.6.8.2, B-3.6.8.3]}
    core: {what: "the GPS, GLONASS or SBAS receiver requirements", by: [inspection]}

- id: B-3.6.8.2.1.1
  title: Receiver accuracy for GPS and GLONASS
  statement: >-
    The RMS error that the receiver adds, airframe multipath aside, is at most a0 + a1 exp(−θ / θ0) at elevation
    θ, with the constants of its accuracy designator.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, measurement]
  interpretation: The curve bounds a real error, so computing it rightly leaves the clause partial until that error is shown.
  implemented_by: [gbas_ref.accuracy:airborne_accuracy_m, gbas_ref.analysis.rms_by_elevation:rms_by_elevation]
  parameters:
    lowest_elevation_deg: 5
    rms_over_curve: {at_most: 1, unit: ratio}
    # Tables B-77 and B-78
    curves:
      GPS:
        A: {a0_m: 0.15, a1_m: 0.43, theta0_deg: 6.9}
        B: {a0_m: 0.11, a1_m: 0.13, theta0_deg: 4}
      GLONASS:
        A: {a0_m: 0.39, a1_m: 0.9, theta0_deg: 5.7}
        B: {a0_m: 0.105, a1_m: 0.25, theta0_deg: 5.5}
  parts:
    gps: {what: the real GPS error against the curve, by: [measurement], when: {gps: true}, figures: [rms_over_curve]}
    glonass: {what: the real GLONASS error against the curve, by: [measurement], when: {glonass: true}, figures: [rms_over_curve]}

- id: B-3.6.8.2.1.2
  title: Receiver accuracy for SBAS
  statement: The RMS error that the receiver adds to an SBAS range is within what 3.5.8.2.1 allows its accuracy designator.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  when: {sbas: true}
  verification: [measurement]
  missing: The limits of 3.5.8.2.1 are not in our sources, so there is no curve to test.

- id: B-3.6.8.2.2.1
  title: Tuning range
  statement: The VDB receiver tunes from 108.000 to 117.975 MHz in steps of 25 kHz.
  interpretation: A finer step serves only if it goes a whole number of times into 25 kHz.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [measurement]
  parameters:
    lowest_frequency: {at_most: 108.000, unit: MHz}
    highest_frequency: {at_least: 117.975, unit: MHz}
    tuning_step: {at_most: 25, unit: kHz}
    must_divide_their_limit: [tuning_step]

- id: B-3.6.8.2.2.2
  title: Capture range
  statement: The VDB receiver acquires and holds a signal up to 418 Hz either side of the assigned frequency.
  interpretation: In a trial, holding the signal is taken as keeping to the failure rate of 3.6.8.2.2.3.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [measurement]
  parameters:
    capture_range: {at_least: 418, unit: Hz}

- id: B-3.6.8.2.2.3
  title: Sensitivity and message failure rate
  statement: >-
    From −87 to −1 dBm, and with up to 40 dB between successive bursts in a slot, no more than one in 1000
    full-length (222-byte) messages is lost or fails its CRC after error correction.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [measurement]
  interpretation: >-
    Counted messages show the rate only where its upper bound, at 95% confidence, meets it. With no failure that takes
    2995 messages.
  implemented_by: [gbas_ref.analysis.binomial:upper_bounds]
  descriptive: [message_bytes]
  parameters:
    message_bytes: 222
    message_failure_rate: {at_most: 0.001, unit: fraction}
    weakest_signal: {at_most: -87, unit: dBm}
    strongest_signal: {at_least: -1, unit: dBm}
    burst_to_burst_variation: {at_least: 40, unit: dB}

- id: B-3.6.8.2.2.4
  title: Slot decoding
  statement: >-
    The failure rate of 3.6.8.2.2.3 holds for every message type that the receiver must process from the selected
    station, while other GBAS transmissions fill any or all slots at the level of 3.6.8.2.2.5.1 b).
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [measurement]
  parameters:
    other_slots_level: {at_least: 15, unit: dBm}

- id: B-3.6.8.2.2.4.1
  title: Slot decoding of Type 101
  statement: >-
    In a receiver that takes Type 101, the failure rate of 3.6.8.2.2.3 holds for those messages from the selected
    station, while other GBAS transmissions fill any or all slots at the level of 3.6.8.2.2.5.1 b).
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  when: {type-101: true}
  verification: [measurement]
  parameters:
    other_slots_level: {at_least: 15, unit: dBm}

- id: B-3.6.8.2.2.5.1
  title: Co-channel VDB
  statement: >-
    The failure rate of 3.6.8.2.2.3 holds against another VDB on the channel that is 26 dB or more below the wanted
    signal in the same slots, or as strong as 15 dBm in other slots.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [measurement]
  parameters:
    same_slot_undesired_over_desired: {at_least: -26, unit: dB}
    other_slots_level: {at_least: 15, unit: dBm}

- id: B-3.6.8.2.2.5.2
  title: Co-channel VOR
  statement: The failure rate of 3.6.8.2.2.3 holds against a VOR on the channel that is 26 dB below the wanted signal.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [measurement]
  missing: The VOR signal (Chapter 3, 3.3) is not in our sources, so the one in the trials is an assumption.
  parameters:
    vor_over_desired: {at_least: -26, unit: dB}

- id: B-3.6.8.2.2.6.1
  title: First adjacent channel
  statement: >-
    The failure rate of 3.6.8.2.2.3 holds against a signal 25 kHz to either side: a VDB in the same slots 18 dB above
    the wanted signal, or a VOR of equal power.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [measurement]
  descriptive: [offset_khz]
  parameters:
    offset_khz: 25
    vdb_over_desired: {at_least: 18, unit: dB}
    vor_over_desired: {at_least: 0, unit: dB}

- id: B-3.6.8.2.2.6.2
  title: Second adjacent channel
  statement: >-
    The failure rate of 3.6.8.2.2.3 holds against a signal 50 kHz to either side: a VDB in the same slots 43 dB above
    the wanted signal, or a VOR 34 dB above it.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [measurement]
  descriptive: [offset_khz]
  parameters:
    offset_khz: 50
    vdb_over_desired: {at_least: 43, unit: dB}
    vor_over_desired: {at_least: 34, unit: dB}

- id: B-3.6.8.2.2.6.3
  title: Third adjacent channel and beyond
  statement: >-
    The failure rate of 3.6.8.2.2.3 holds against a signal 75 kHz or more to either side: a VDB in the same slots, or
    a VOR, 46 dB above the wanted signal.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [measurement]
  descriptive: [offset_khz]
  parameters:
    offset_khz: 75
    vdb_over_desired: {at_least: 46, unit: dB}
    vor_over_desired: {at_least: 46, unit: dB}

- id: B-3.6.8.2.2.7
  title: No data from other channels
  statement: With nothing on its own channel, the VDB receiver puts out no data from a broadcast on any other assignable channel.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [measurement]
  parameters:
    off_channel_messages: {at_most: 0, unit: messages}

- id: B-3.6.8.2.2.8.1
  title: Out-of-band interference
  statement: The failure rate of 3.6.8.2.2.3 holds against signals outside the band at the total levels of Table B-79.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [measurement]
  interpretation: Bench results are complete only with a reading at every point of the table.
  implemented_by: [gbas_ref.analysis.immunity:level_dbm]
  parameters:
    # Table B-79, in MHz and dBm, linear between points. The FM band is in B-3.6.8.2.2.8.2.
    below_band: [[0.05, -13], [88, -13]]
    above_band: [[118.000, -44], [118.025, -41], [118.050, -13], [1660.5, -13]]
    margin: {at_least: 0, unit: dB}

- id: B-3.6.8.2.2.8.2
  title: Desensitization
  statement: The failure rate of 3.6.8.2.2.3 holds against FM broadcasts at the levels of Tables B-80 and B-81.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [measurement]
  interpretation: Bench results are complete only with a reading at every point of both tables.
  implemented_by: [gbas_ref.analysis.immunity:level_dbm]
  parameters:
    # In MHz and dBm, linear between points
    fm_levels:
      B-80: {vdb_mhz: [108.025, 111.975], levels: [[88, 15], [102, 15], [104, 10], [106, 5], [107.9, -10]]}
      B-81: {vdb_mhz: [112.000, 117.975], levels: [[88, 15], [104, 15], [106, 10], [107, 5], [107.9, 0]]}
    exempt: {fm_above_mhz: 107.7, vdb_mhz: [108.025, 108.050]}
    margin: {at_least: 0, unit: dB}

- id: B-3.6.8.2.2.8.3
  title: FM intermodulation
  statement: >-
    The failure rate of 3.6.8.2.2.3 holds against the third-order product, on the VDB frequency, of two FM broadcasts
    at N1 and N2 dBm, where 2 N1 + N2 + 72 ≤ 0 from 107.7 to 108.0 MHz, and 2 N1 + N2 + 3 (24 − 20 log(Δf / 0.4)) ≤ 0
    below. Δf is 108.1 MHz less the frequency of N1, the nearer signal. Neither level exceeds the desensitization
    limits, and VDB channels below 108.1 MHz are exempt.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [measurement]
  interpretation: The frequency of N1 picks the formula. Bench results are complete only with a reading for each.
  implemented_by: [gbas_ref.analysis.immunity:far_intermodulation_db]
  parameters:
    near_band_mhz: [107.7, 108.0]
    near_constant_db: 72
    far_constant_db: 24
    reference_offset_mhz: 0.4
    edge_mhz: 108.1
    margin: {at_least: 0, unit: dB}
