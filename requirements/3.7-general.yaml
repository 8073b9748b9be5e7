- id: 3.7.2.4.1
  title: Signal-in-space performance
  statement: >-
    Together with a fault-free receiver, the GNSS elements meet the accuracy, integrity, time-to-alert,
    continuity and availability figures that Table 3.7.2.4-1 gives for the operation.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [analysis, measurement]
  interpretation: >-
    FAST A is held to the APV-I row, FAST B to APV-II, and FAST C and D to Category I (D 7.1.2.1). Where the
    table gives a range, the loosest end is the limit, since the choice within it is the State's. The
    positioning service is held to the terminal row, as D 7.5.1 and D 7.6.2 do.
  descriptive: [operations, availability_range]
  parameters:
    horizontal_accuracy: {at_most: 16.0, unit: m}
    vertical_accuracy_apv_1: {at_most: 20, unit: m}
    vertical_accuracy_apv_2: {at_most: 8.0, unit: m}
    vertical_accuracy_category_1: {at_most: 6.0, unit: m}
    integrity_risk: {at_most: 2e-7, unit: per approach}
    time_to_alert_apv_1: {at_most: 10, unit: s}
    time_to_alert: {at_most: 6, unit: s}
    continuity_risk: {at_most: 8e-6, unit: per 15 s}
    availability: {at_least: 0.99, unit: fraction}
    terminal_horizontal_accuracy: {at_most: 740, unit: m}
    terminal_integrity_risk: {at_most: 1e-7, unit: per hour}
    terminal_time_to_alert: {at_most: 15, unit: s}
    terminal_continuity_risk: {at_most: 1e-4, unit: per hour}
    terminal_availability: {at_least: 0.99, unit: fraction}
    operations:
      en-route: {horizontal_95_m: 3700, integrity_risk_per_hour: 1e-7, time_to_alert_s: 300, continuity_risk_per_hour: [1e-4, 1e-8], hal_m: [7400, 3700]}
      terminal: {horizontal_95_m: 740, integrity_risk_per_hour: 1e-7, time_to_alert_s: 15, continuity_risk_per_hour: [1e-4, 1e-8], hal_m: 1850}
      non-precision: {horizontal_95_m: 220, integrity_risk_per_hour: 1e-7, time_to_alert_s: 10, continuity_risk_per_hour: [1e-4, 1e-8], hal_m: 556}
      APV-I: {hal_m: 40, val_m: 50}
      APV-II: {hal_m: 40, val_m: 20}
      Category I: {vertical_95_m: [6.0, 4.0], hal_m: 40, val_m: [35, 10]}
    availability_range: [0.99, 0.99999]
  parts:
    accuracy-apv-1:
      what: 95% position accuracy for APV-I
      applies_to: [FAST A]
      figures: [horizontal_accuracy, vertical_accuracy_apv_1]
    accuracy-apv-2:
      what: 95% position accuracy for APV-II
      applies_to: [FAST B]
      figures: [horizontal_accuracy, vertical_accuracy_apv_2]
    accuracy-category-1:
      what: 95% position accuracy for Category I
      applies_to: [FAST C, FAST D]
      figures: [horizontal_accuracy, vertical_accuracy_category_1]
    integrity-apv-1:
      what: integrity risk and time to alert for APV-I
      by: [analysis]
      applies_to: [FAST A]
      figures: [integrity_risk, time_to_alert_apv_1]
    integrity:
      what: integrity risk and time to alert
      by: [analysis]
      applies_to: [FAST B, FAST C, FAST D]
      figures: [integrity_risk, time_to_alert]
    continuity: {what: continuity risk, by: [analysis], figures: [continuity_risk]}
    availability: {what: availability, by: [analysis], figures: [availability]}
    positioning:
      what: performance of the positioning service
      when: {positioning: true}
      figures:
        - terminal_horizontal_accuracy
        - terminal_integrity_risk
        - terminal_time_to_alert
        - terminal_continuity_risk
        - terminal_availability

- id: 3.7.3.5.1
  title: Performance within the coverage
  statement: >-
    GBAS with other GNSS elements and a fault-free receiver meets 3.7.2.4 for the intended operation,
    throughout the coverage of the service that the operation uses.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [analysis, measurement]
  follows: [3.7.2.4.1, 3.7.3.5.3]

- id: 3.7.3.5.2
  title: Functions
  statement: >-
    GBAS supplies local pseudo-range corrections, data about the station, final approach segment data for
    precision approaches and predictions of ranging source availability, and it monitors the integrity of
    the ranging sources.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [recording, test, analysis]
  interpretation: Availability predictions are not demanded here, because B-3.6.7.2.5 makes them optional.
  follows: [B-3.6.7.2.1.1.1, B-3.6.7.2.1.1.2, B-3.6.7.2.1.1.3, B-3.6.7.3.3.1]

- id: 3.7.3.5.3.1
  title: Coverage for approach services
  statement: >-
    Unless terrain prevents it and operations allow less, each approach is covered as follows. Sideways: from
    140 m either side of the LTP/FTP, spreading at 35° to 28 km and at 10° to 37 km. Upwards, seen from the
    glide path intercept point: from 0.45 times the glide path angle (as low as 0.30 times, where the intercept
    procedure needs it) to 7° or 1.75 times that angle, whichever is higher, and no higher than 3000 m above
    the threshold. The floor is half the lowest decision height or 3.7 m, whichever is higher.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [measurement]
  interpretation: >-
    The former floor of 30 m is struck out in the redline. Ranges are taken from the LTP/FTP, and heights from its
    horizontal plane. The standard does not say where to measure: an inspection counts as complete with three points
    near the ceiling, near the floor at each far corner, and near the floor of each stretch of the approach.
    Points that terrain excuses need a waiver, and an inspection with most of its points waived is incomplete.
  implemented_by: [gbas_ref.analysis.coverage:ApproachVolume]
  missing: >-
    The text of 3.7.3.5.4 is not in our sources. Its field strengths are taken from Article 20 of Korea's technical
    standard for aeronautical radio equipment; the 2006 Annex confirms the 215 µV/m. Later amendments may have raised
    the maxima, so a point above one is a warning unless the evidence states the limit.
  descriptive: [lowest_angle_in_gpa, field_strength.*.*.1]
  parameters:
    half_width_at_threshold_m: 140
    sectors: [{half_angle_deg: 35, range_m: 28000}, {half_angle_deg: 10, range_m: 37000}]
    upper_angle_deg: 7
    upper_angle_in_gpa: 1.75
    lower_angle_in_gpa: 0.45
    lowest_angle_in_gpa: 0.30
    ceiling_m: 3000
    field_strength:
      horizontal: {v_m: [215e-6, 0.350], dbw_m2: [-99, -35]}
      vertical: {v_m: [136e-6, 0.221], dbw_m2: [-103, -39]}
    floor_in_decision_heights: 0.5
    floor_m: 3.7

- id: 3.7.3.5.3.1.1
  title: Omnidirectional broadcast
  statement: The broadcast should reach all directions where the intended uses need that.
  level: should
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [inspection]

- id: 3.7.3.5.3.2
  title: Coverage for autoland
  statement: >-
    Unless operations allow less, an approach with automatic landing and rollout is also covered across the
    runway's width, from its stop end back to where the approach coverage begins, between 3.7 m and 30 m above
    the centre line.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {autoland: true}
  verification: [measurement]
  interpretation: >-
    FAST D is taken to serve autoland, which is what GAST D is for (D 7.1.2.1). The volume runs on past the LTP
    to join the approach's, which is taken to be where the glide path meets that volume's floor, or 30 m if that is
    lower. Where a station has approaches for GAST D, only those are taken to be for autoland. An
    inspection counts as complete with three points near the floor, and three in the upper half, over each quarter
    of the runway.
  implemented_by: [gbas_ref.analysis.coverage:RunwayVolume]
  missing: The field strength limits are those given under 3.7.3.5.3.1, which are not from the text of 3.7.3.5.4.
  parameters: {floor_m: 3.7, ceiling_m: 30}

- id: 3.7.3.5.3.3
  title: Coverage down to 2.4 m
  statement: The approach and autoland coverage should reach down to 2.4 m above the runway.
  level: should
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [measurement]
  missing: The field strength limits are those given under 3.7.3.5.3.1, which are not from the text of 3.7.3.5.4.
  implemented_by: [gbas_ref.analysis.coverage:RunwayVolume]
  parameters:
    lowest_covered_height: {at_most: 2.4, unit: m}

- id: 3.7.3.5.3.4
  title: Positioning service area
  statement: >-
    The area of the positioning service is where the broadcast can be received and the service meets 3.7.2.4
    for the approved operations.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {positioning: true}
  verification: [analysis, measurement]
