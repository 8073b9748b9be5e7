- id: B-3.6.7.1.1.1
  title: Ground accuracy for GPS and GLONASS
  statement: >-
    The RMS error that the ground adds to a corrected range is at most √((a0 + a1 exp(−θ / θ0))² / M + a2²), at
    elevation θ, with the constants of the station's accuracy designator. M is the number of reference
    receivers in Type 2, or 1 where that is coded as not applicable.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [test, measurement]
  interpretation: The curve bounds a real error, so computing it rightly leaves the clause partial until that error is shown.
  implemented_by: [gbas_ref.accuracy:ground_accuracy_m, gbas_ref.analysis.rms_by_elevation:rms_by_elevation]
  descriptive: [curves.*.A.0.up_to_deg, curves.*.B.0.up_to_deg, curves.*.C.1.up_to_deg, curves.*.C.0.a1_m]
  parameters:
    lowest_elevation_deg: 5
    rms_over_curve: {at_most: 1, unit: ratio}
    # Tables B-74 and B-75. A row holds up to and including its elevation.
    curves:
      GPS:
        A: [{up_to_deg: 90, a0_m: 0.5, a1_m: 1.65, theta0_deg: 14.3, a2_m: 0.08}]
        B: [{up_to_deg: 90, a0_m: 0.16, a1_m: 1.07, theta0_deg: 15.5, a2_m: 0.08}]
        C:
          - {up_to_deg: 35, a0_m: 0.24, a1_m: 0, a2_m: 0.04}
          - {up_to_deg: 90, a0_m: 0.15, a1_m: 0.84, theta0_deg: 15.5, a2_m: 0.04}
      GLONASS:
        A: [{up_to_deg: 90, a0_m: 1.58, a1_m: 5.18, theta0_deg: 14.3, a2_m: 0.078}]
        B: [{up_to_deg: 90, a0_m: 0.3, a1_m: 2.12, theta0_deg: 15.5, a2_m: 0.078}]
        C:
          - {up_to_deg: 35, a0_m: 0.48, a1_m: 0, a2_m: 0.042}
          - {up_to_deg: 90, a0_m: 0.3, a1_m: 1.68, theta0_deg: 15.5, a2_m: 0.042}
  parts:
    gps: {what: the real GPS error against the curve, by: [measurement], when: {gps: true}, figures: [rms_over_curve]}
    glonass: {what: the real GLONASS error against the curve, by: [measurement], when: {glonass: true}, figures: [rms_over_curve]}

- id: B-3.6.7.1.1.2
  title: Ground accuracy for SBAS
  statement: The RMS error that the ground adds to a corrected SBAS range is at most 1.8 m / √M.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {sbas: true}
  verification: [test, measurement]
  interpretation: The curve bounds a real error, so computing it rightly leaves the clause partial until that error is shown.
  implemented_by: [gbas_ref.accuracy:ground_accuracy_m, gbas_ref.analysis.rms_by_elevation:rms_by_elevation]
  parameters:
    one_receiver_rms_m: 1.8
    rms_over_curve: {at_most: 1, unit: ratio}
  parts:
    sbas: {what: the real SBAS error against the curve, by: [measurement], figures: [rms_over_curve]}

- id: B-3.6.7.1.2.1.1.1
  title: Ground integrity risk for GAST A to C
  statement: >-
    The risk that the station's data gives a fault-free receiver an error beyond its protection level and
    ephemeris bound, unannounced for longer than the time to alert, is below 1.5e-7 in an approach. The
    protection level integrity risk is counted apart.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [analysis]
  interpretation: FAST D is included, because it meets all that FAST C does (B-3.6.1.2).
  parameters:
    integrity_risk: {below: 1.5e-7, unit: per approach}

- id: B-3.6.7.1.2.1.1.2
  title: Signal-in-space integrity risk for GAST D
  statement: Leaving out errors from an anomalous ionosphere, a FAST D station's integrity risk is below 1.5e-7 in an approach.
  level: shall
  applies_to: [FAST D]
  verification: [analysis]
  parameters:
    integrity_risk: {below: 1.5e-7, unit: per approach}

- id: B-3.6.7.1.2.1.1.3
  title: Ground subsystem integrity risk for GAST D
  statement: >-
    The probability that a FAST D station itself produces non-compliant information and sends it for more than
    1.5 s is below 1e-9 in any one landing. Faults of the environment, of a satellite, or of a single
    reference receiver do not count; faults of the monitors do.
  level: shall
  applies_to: [FAST D]
  verification: [analysis, test]
  interpretation: >-
    A scenario cannot show the probability. It fails the clause only where a station misleads for more than 1.5 s
    with no fault at all.
  implemented_by: [gbas_ref.ground.station:Station]
  parameters:
    exposure_s: 1.5
    integrity_risk: {below: 1e-9, unit: per landing}

- id: B-3.6.7.1.2.1.2.1.1
  title: Time to alert with Type 1
  statement: A station that broadcasts Type 1 alerts within 3 s, for every signal-in-space integrity requirement.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {type-1: true}
  verification: [test, analysis]
  interpretation: >-
    The 3 s holds for FAST D too. The time runs from the last bit of the first message with out-of-tolerance
    data to the last bit of the message that removes or flags it (D 7.5.12.3), not from the fault's onset.
    The scenarios time gross faults; that the monitors are as quick for every threat is shown under B-3.6.7.3.3.1.
    In a scenario, the time passes if it is met from the first range error beyond K sigmas and its B values, and
    fails if it is not met from the first position error beyond a ceiling on the protection level. The faults
    tried are gross ones.
  implemented_by: [gbas_ref.ground.station:Station]
  parameters:
    time_to_alert: {at_most: 3, unit: s}

- id: B-3.6.7.1.2.1.2.1.2
  title: Time to alert with Type 101
  statement: A FAST A station that broadcasts Type 101 alerts within 5.5 s.
  level: shall
  applies_to: [FAST A]
  when: {type-101: true}
  verification: [test, analysis]
  interpretation: The time is measured as in B-3.6.7.1.2.1.2.1.1.
  implemented_by: [gbas_ref.ground.station:Station]
  parameters:
    time_to_alert: {at_most: 5.5, unit: s}

- id: B-3.6.7.1.2.1.3.1
  title: FASLAL and FASVAL for designators 1 to 4
  statement: A FAS data block with an approach performance designator of 1 to 4 has a FASLAL of at most 40 m and a FASVAL of at most 10 m.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {gast-c-or-d: true}
  verification: [recording]
  parameters:
    designators: [1, 2, 3, 4]
    faslal: {at_most: 40, unit: m}
    fasval: {at_most: 10, unit: m}

- id: B-3.6.7.1.2.1.3.2
  title: FASLAL and FASVAL for designator 0
  statement: A FAS data block with designator 0 has alert limits no larger than 3.7.2.4 gives for its intended operation.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {gast-a-or-b: true, type-4: true}
  verification: [recording, inspection]
  interpretation: >-
    A broadcast does not say which operation is intended. A FASVAL within the APV-II limit suits both; a larger
    one suits APV-I alone.
  parameters:
    faslal: {at_most: 40, unit: m}
    fasval: {at_most: 50, unit: m}
    apv_2_fasval_m: 20

- id: B-3.6.7.1.2.1.4
  title: Ground integrity risk for the positioning service
  statement: A station that provides the positioning service has an integrity risk below 9.9e-8 in an hour.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {positioning: true}
  verification: [analysis]
  parameters:
    integrity_risk: {below: 9.9e-8, unit: per hour}

- id: B-3.6.7.1.2.1.4.1
  title: Time to alert for the positioning service
  statement: The station alerts within 3 s where it broadcasts Type 1, and within 5.5 s where it broadcasts Type 101.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {positioning: true}
  verification: [test, analysis]
  interpretation: The time is measured as in B-3.6.7.1.2.1.2.1.1.
  implemented_by: [gbas_ref.ground.station:Station]
  parameters:
    time_to_alert_type_1: {at_most: 3, unit: s}
    time_to_alert_type_101: {at_most: 5.5, unit: s}
  parts:
    type-1: {what: the time to alert with Type 1, when: {type-1: true}, figures: [time_to_alert_type_1]}
    type-101: {what: the time to alert with Type 101, when: {type-101: true}, figures: [time_to_alert_type_101]}

- id: B-3.6.7.1.2.2.1
  title: Protection level integrity risk for approach services
  statement: >-
    The risk of an undetected error beyond the protection levels, with no fault or with one faulted reference
    receiver, is below 5e-8 in an approach.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [analysis]
  parameters:
    integrity_risk: {below: 5e-8, unit: per approach}

- id: B-3.6.7.1.2.2.1.1
  title: Error bounding for FAST D
  statement: >-
    Leaving out the aircraft's share, zero-mean normal distributions with the GAST D σ_vert and σ_lat bound both
    tails of the vertical and lateral differential error, at every distance from zero. The H1 sigmas do the same
    for every subset that lacks one reference receiver.
  level: shall
  applies_to: [FAST D]
  verification: [measurement, analysis]
  interpretation: >-
    Samples can break the bound, even by a small bias, but they reach only a few sigmas. The tails beyond need an
    analysis.
  implemented_by: [gbas_ref.analysis.overbound:tails_of]
  parts:
    fault-free: {what: the bound with all reference receivers}
    one-receiver-out: {what: the bound with each reference receiver left out}

- id: B-3.6.7.1.2.2.1.2
  title: Rate of reference receiver faults
  statement: At a FAST D station, faulted measurements from exactly one reference receiver occur less than 1e-5 times in 150 s.
  level: shall
  applies_to: [FAST D]
  verification: [analysis]
  parameters:
    fault_rate: {below: 1e-5, unit: per 150 s}

- id: B-3.6.7.1.2.2.2
  title: Protection level integrity risk for the positioning service
  statement: The risk of an undetected horizontal error beyond the protection level is below 1e-9 in an hour.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {positioning: true}
  verification: [analysis]
  parameters:
    integrity_risk: {below: 1e-9, unit: per hour}

- id: B-3.6.7.1.3.1
  title: Continuity for approach services
  statement: The station's continuity of service is at least 1 − 8.0e-6 over 15 s.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [analysis, test]
  interpretation: >-
    A scenario cannot show the probability. It fails the clause only where a station stops, pauses for more than
    three frames or falls below four sources, on measurements that have neither a fault nor noise.
  implemented_by: [gbas_ref.ground.station:Station]
  parameters:
    continuity_risk: {at_most: 8.0e-6, unit: per 15 s}

- id: B-3.6.7.1.3.2
  title: Continuity for FAST D
  statement: >-
    In any 15 s, the probability that a station failure or false alert, ranging source monitors aside, stops the
    service unplanned for 1.5 s or more is at most 2.0e-6. The probability that a false detection removes a given
    healthy source from Type 1 or 11 is at most 2.0e-7.
  level: shall
  applies_to: [FAST D]
  verification: [analysis, test]
  interpretation: >-
    A scenario cannot show the probabilities. It fails the clause only where a station withdraws a source whose
    measurements have neither a fault nor noise.
  implemented_by: [gbas_ref.ground.station:Station]
  descriptive: [interruption_s]
  parameters:
    interruption_s: 1.5
    interruption_risk: {at_most: 2.0e-6, unit: per 15 s}
    false_exclusion_risk: {at_most: 2.0e-7, unit: per 15 s}
  parts:
    interruption: {what: the risk of an interruption, by: [analysis], figures: [interruption_risk]}
    false-exclusion: {what: the risk of excluding a healthy source, figures: [false_exclusion_risk]}

- id: B-3.6.7.1.4.1
  title: Siting distance
  statement: The LTP of every runway served with GAST D is within 5 km of the station's reference point.
  level: shall
  applies_to: [FAST D]
  verification: [recording, inspection]
  parameters:
    threshold_distance: {at_most: 5, unit: km}
