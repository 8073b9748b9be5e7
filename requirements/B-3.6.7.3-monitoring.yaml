- id: B-3.6.7.3.1.1
  title: Broadcast monitoring
  statement: >-
    The broadcast is monitored. When what is sent has disagreed with what was meant to be sent for 3 s without
    a break (1 s at a FAST D station), the data stops within 0.5 s.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [test]
  interpretation: >-
    At a station with authentication, stopping the data means stopping Types 1, 11 and 101. Its slots stay
    filled, as the clause's note says. The disagreement begins with the last bit of the first altered block.
  implemented_by: [gbas_ref.ground.monitors:BroadcastMonitor, gbas_ref.ground.station:Station]
  parameters:
    disagreement_s: {FAST A: 3, FAST B: 3, FAST C: 3, FAST D: 1}
    time_to_stop: {at_most: 0.5, unit: s}

- id: B-3.6.7.3.1.2
  title: Slot monitoring
  statement: >-
    In any 30 s, the risk of transmitting in an unassigned slot above the limit of 3.6.2.6, and not noticing
    within 1 s, is below 1e-7. Once it is noticed, all broadcasts end within 0.5 s.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [analysis, measurement]
  interpretation: >-
    A trial cannot show the risk. It fails a station that is made to send in an unassigned slot, and is still
    broadcasting when the times to notice and to stop have both run out.
  implemented_by: [gbas_ref.ground.monitors:TransmitterMonitor]
  descriptive: [detection_s]
  parameters:
    detection_s: 1
    undetected_risk: {below: 1e-7, unit: per 30 s}
    time_to_stop: {at_most: 0.5, unit: s}
  parts:
    risk: {what: the risk of an undetected out-of-slot transmission, by: [analysis], figures: [undetected_risk]}
    shutdown: {what: the time to end all broadcasts, by: [measurement], figures: [time_to_stop]}

- id: B-3.6.7.3.1.3
  title: Transmitter power monitoring
  statement: In any 30 s, the probability that the power stays more than 3 dB above nominal for over 1 s is below 2.0e-7.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [analysis]
  interpretation: >-
    A trial cannot show the probability. It fails a station whose power is raised, and is seen to stay too high for
    too long: the clause's title asks for a monitor, so the rarity of the fault alone is not accepted.
  implemented_by: [gbas_ref.ground.monitors:TransmitterMonitor]
  descriptive: [excess_db, duration_s]
  parameters:
    excess_db: 3
    duration_s: 1
    excess_power_risk: {below: 2.0e-7, unit: per 30 s}

- id: B-3.6.7.3.2.1
  title: Broadcast quality monitor
  statement: >-
    The station's monitors meet the time to alert of 3.6.7.1.2.1. They act in one of three ways: by sending the
    corrections messages empty, by marking invalid every source of the previous frame (in Type 11 too, where it
    is sent), or by ending the broadcast.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [test]
  interpretation: >-
    The station fault that is tried is the failure of every reference receiver at once. Corrections that stop
    count as ending the broadcast, at the time when the next were due, whether or not the slots stay filled.
  implemented_by: [gbas_ref.ground.monitors:receiver_failed, gbas_ref.ground.messages:Composer]

- id: B-3.6.7.3.3.1
  title: Ranging source monitoring
  statement: >-
    The station watches the satellite signals for anything that would upset differential processing in a
    receiver within the tracking limits of D 8.11. Within the time to alert of 3.6.7.1.2, it marks that
    satellite's σ_pr_gnd invalid or leaves the satellite out of its corrections.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [test, analysis]
  missing: The correlator tables of D 8.11 (D-11 to D-14) are not in our sources.
  interpretation: >-
    The time runs only while the broadcast misleads a fault-free aircraft (D 7.5.12.3). Ending the broadcast is
    not one of this clause's actions. The reference station's thresholds are assumptions, and it has no monitor
    of signal deformation.
  implemented_by:
    - gbas_ref.ground.monitors:stepped
    - gbas_ref.ground.monitors:diverging
    - gbas_ref.ground.monitors:implausible
    - gbas_ref.ground.ephemerides:Ephemerides
    - gbas_ref.ground.carrier_monitors:CarrierMonitors
  parts:
    action: {what: a faulty satellite is flagged or dropped in time, by: [test]}
    threats: {what: "the monitors catch every threat in time, signal deformation included", by: [analysis]}

- id: B-3.6.7.3.3.1.1
  title: Correlation peak
  statement: >-
    Every receiver that feeds the corrections tracks the strongest correlation peak. The station also detects
    conditions that give an early-late discriminator in the air more than one zero crossing.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [analysis, inspection]
  missing: The correlator tables of D 8.11 (D-11 to D-14) are not in our sources.

- id: B-3.6.7.3.3.2
  title: Missed detection limit for FAST D
  statement: >-
    For signal deformation, code-carrier divergence, excessive acceleration and a wrong ephemeris, the
    probability that an error in the 30 s corrected range is not detected and shown in Type 11 within 1.5 s
    stays under the curve of Table B-76A.
  level: shall
  applies_to: [FAST D]
  verification: [analysis, test]
  interpretation: >-
    Between a table's points P_md is taken as the worse neighbour, and after a last point that is its lowest it
    is taken not to rise. A monitor later than 1.5 s is judged on the error that it has seen of the fastest ramp
    (concept paper C.2.2.2), and cannot cover a step. A scenario cannot show a probability, but one missed error
    on the curve's floor fails the clause, unless it is a divergence, which the aircraft monitors too.
  implemented_by: [gbas_ref.analysis.missed_detection:PmdLimit, gbas_ref.analysis.missed_detection:worst_points]
  parameters:
    time_to_detect_s: 1.5
    # Table B-76A: 1 below the first error, 10^(slope × error + intercept) up to the second, then the floor
    p_md_limit: {free_below_m: 0.75, slope_per_m: -2.56, intercept: 1.92, floor_from_m: 2.7, floor: 1e-5}
    p_md_over_limit: {at_most: 1, unit: ratio}
  parts:
    signal-deformation: {what: P_md for signal deformation, by: [analysis], figures: [p_md_over_limit]}
    code-carrier-divergence: {what: P_md for code-carrier divergence, by: [analysis], figures: [p_md_over_limit]}
    acceleration: {what: P_md for excessive acceleration, by: [analysis], figures: [p_md_over_limit]}
    ephemeris: {what: P_md for a wrong ephemeris, by: [analysis], figures: [p_md_over_limit]}

- id: B-3.6.7.3.3.3
  title: Missed detection with the prior for FAST D
  statement: >-
    For the same four faults, the probability that an error above 1.6 m in the 30 s corrected range is not
    detected and shown in Type 11 within 1.5 s, times the fault's prior probability, is below 1e-9 in any one
    landing.
  level: shall
  applies_to: [FAST D]
  verification: [analysis, test]
  interpretation: >-
    A monitor is read as in B-3.6.7.3.3.2. A miss in a scenario does not fail this clause, because it says
    nothing of the prior.
  implemented_by: [gbas_ref.analysis.missed_detection:worst_points]
  parameters:
    time_to_detect_s: 1.5
    error_m: 1.6
    risk: {below: 1e-9, unit: per landing}
  parts:
    signal-deformation: {what: the risk from signal deformation, by: [analysis], figures: [risk]}
    code-carrier-divergence: {what: the risk from code-carrier divergence, by: [analysis], figures: [risk]}
    acceleration: {what: the risk from excessive acceleration, by: [analysis], figures: [risk]}
    ephemeris: {what: the risk from a wrong ephemeris, by: [analysis], figures: [risk]}

- id: B-3.6.7.3.4
  title: Ionospheric gradient monitoring
  statement: >-
    A FAST D station marks the affected satellites invalid in Type 11 within 1.5 s whenever the probability of
    an undetected ionospheric gradient steeper than 1.5 m / D, along the runway heading of a GAST D approach,
    exceeds 1e-9. D is the distance from the reference point to that threshold, and the probability includes the
    gradient's prior.
  level: shall
  applies_to: [FAST D]
  verification: [analysis]
  interpretation: >-
    Gradients are judged from 1.5 m / D up to the steepest of the wedge model (D 7.5.6.1.7), or to a steeper one
    that the evidence states. Where 1.5 m / D is steeper still, the threat model alone meets the clause.
    A trial cannot show the probability. It takes the prior of a gradient within the wedge model to be above 1e-9,
    and so fails a station that keeps a source valid under one that is far steeper than 1.5 m / D.
  implemented_by: [gbas_ref.analysis.wedge:critical_gradient_mm_km, gbas_ref.ground.carrier_monitors:CarrierMonitors]
  parameters:
    delay_over_distance_m: 1.5
    time_to_flag: {at_most: 1.5, unit: s}
    undetected_gradient_risk: {at_most: 1e-9, unit: probability}
