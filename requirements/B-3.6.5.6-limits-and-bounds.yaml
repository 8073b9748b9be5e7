- id: B-3.6.5.6.1
  title: Alert limits for GAST C and D
  statement: >-
    The lateral limit is FASLAL up to 873 m from the LTP/FTP and the vertical limit is FASVAL up to 200 ft above
    it; beyond, each grows linearly to a ceiling (Tables B-68 and B-69). Both take their ceilings when the
    aircraft is off course by more than twice full scale, sideways or in the fly-down direction.
  level: shall
  applies_to: [GAEC C, GAEC D]
  verification: [test]
  interpretation: >-
    The first row of each table has no lower bound. Where turning metres into feet could land on either side of
    a breakpoint, both rows' values pass. GAEC D is taken to include GAST C, which it falls back to.
  implemented_by: [gbas_ref.protocols.alert_limits:alert_limits]
  descriptive: [off_course_in_full_scales]
  parameters:
    lateral: {flat_up_to: 873, slope: 0.0044, intercept_m: -3.85, sloped_up_to: 7500, ceiling_m: 29.15}
    vertical: {flat_up_to: 200, slope: 0.02925, intercept_m: -5.85, sloped_up_to: 1340, ceiling_m: 33.35}
    off_course_in_full_scales: 2

- id: B-3.6.5.6.2
  title: Alert limits for GAST A and B
  statement: >-
    The limits are FASLAL and FASVAL as they stand: from Type 4 on channels 20 001 to 39 999, and from the
    on-board database on channels 40 000 to 99 999.
  level: shall
  applies_to: [GAEC A, GAEC B]
  verification: [test]
  interpretation: Where the receiver takes the two values from is judged under B-3.6.8.3.1.8.9.2 and B-3.6.8.3.1.8.9.3.
  implemented_by: [gbas_ref.protocols.alert_limits:alert_limits]
  descriptive: [broadcast_channels, database_channels]
  parameters: {broadcast_channels: [20001, 39999], database_channels: [40000, 99999]}
  cases:
    - name: near-the-threshold
      operation: alert_limits
      input: {fasval_m: 20, faslal_m: 40, height_m: 30, distance_m: 300, off_course: false}
      each: {service_type: [A, B]}
      tolerance: 0.001
    - name: far-out
      operation: alert_limits
      input: {fasval_m: 17.4, faslal_m: 35.2, height_m: 900, distance_m: 17000}
      each: {service_type: [A, B], off_course: [false, true]}
      tolerance: 0.001

- id: B-3.6.5.7
  title: Channel number
  statement: >-
    Each broadcast approach, and the positioning service, has a channel from 20 001 to 39 999:
    20 000 + 40 (F − 108.0) + 411 S, with F the frequency in MHz and S the RPDS or RSDS. Channels in additional
    data block 2 use the RSDS.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  interpretation: B-3.6.1.2 leaves 3.6.5 out of a ground subsystem's duties, so this is judged for receivers.
  implemented_by: [gbas_ref.protocols.channels:channel_number, gbas_ref.protocols.channels:channel_selection]
  descriptive: [channels]
  parameters:
    base_channel: 20000
    base_mhz: 108.0
    channels_per_mhz: 40
    channels_per_selector: 411
    channels: [20001, 39999]
    # Table D-6: channel, frequency in MHz and selector
    examples: [[20001, 108.025, 0], [20002, 108.05, 0], [20003, 108.075, 0], [20397, 117.925, 0], [20398, 117.95, 0], [20412, 108.025, 1], [20413, 108.05, 1]]

- id: B-3.6.5.8.1
  title: Ephemeris error bounds for approach services
  statement: >-
    For each core constellation source, the vertical or lateral bound is the size of its coefficient times the
    distance to the reference point times its decorrelation parameter, plus its constellation's missed
    detection multiplier times the solution's standard deviation. VEB and LEB are the largest. GAST D takes the
    parameter from Type 11 and the multiplier from block 3; the others from Type 1 or 101 and block 1.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test]
  interpretation: As with the protection levels, a GAST D receiver may add D_V and D_L, and reports them.
  implemented_by: [gbas_ref.protocols.ephemeris_bounds:vertical_ephemeris_bounds_m, gbas_ref.protocols.ephemeris_bounds:lateral_ephemeris_bounds_m]
  cases:
    - name: multiplier-largest
      operation: ephemeris_bounds
      sample: approach
      input: {aircraft.distance_m: 300, aircraft.height_m: 15}
      each: {service_type: [A, B, C, D]}
      tolerance: 0.001
    - name: decorrelation-largest
      operation: ephemeris_bounds
      sample: approach
      input: {aircraft.distance_m: 40000, sources.1.ephemeris_decorrelation_m_per_m: 1.275e-3, sources.1.ephemeris_decorrelation_d_m_per_m: 0.9e-3}
      each: {service_type: [A, B, C, D]}
      tolerance: 0.001
    - name: coefficient-of-the-other-sign
      operation: ephemeris_bounds
      sample: approach
      input: {aircraft.distance_m: 40000, sources.6.ephemeris_decorrelation_m_per_m: 1.275e-3, sources.6.ephemeris_decorrelation_d_m_per_m: 0.9e-3}
      each: {service_type: [A, B, C, D]}
      tolerance: 0.001
    - name: last-gps-sources
      operation: ephemeris_bounds
      sample: approach
      input: {sources.1.ephemeris_decorrelation_m_per_m: 1.275e-3, sources.1.ephemeris_decorrelation_d_m_per_m: 0.9e-3}
      each: {service_type: [A, B, C, D], sources.1.ranging_source_id: [33, 36]}
      may_reject: true
      tolerance: 0.001
    - name: gps-source-largest-beside-glonass
      operation: ephemeris_bounds
      sample: approach
      input: {sources.0.ranging_source_id: 44, sources.1.ephemeris_decorrelation_m_per_m: 1.275e-3, sources.1.ephemeris_decorrelation_d_m_per_m: 0.9e-3}
      each: {service_type: [A, B, C, D]}
      tolerance: 0.001
    - name: glonass-source-largest
      operation: ephemeris_bounds
      sample: approach
      input: {sources.1.ranging_source_id: 38, sources.4.ranging_source_id: 61}
      each: {service_type: [A, B, C, D]}
      tolerance: 0.001
    - name: sbas-source-has-no-bound
      operation: ephemeris_bounds
      sample: approach
      input: {sources.1.ranging_source_id: 120, sources.1.ephemeris_decorrelation_m_per_m: 0, sources.1.ephemeris_decorrelation_d_m_per_m: 0}
      each: {service_type: [A, B, C, D]}
      tolerance: 0.001

- id: B-3.6.5.8.2
  title: Ephemeris error bound for the positioning service
  statement: >-
    For each core constellation source, the bound is the length of its horizontal coefficient times the
    distance to the reference point times its Type 1 or 101 decorrelation parameter, plus its constellation's
    positioning multiplier times d_major. HEB is the largest.
  level: shall
  applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]
  when: {positioning: true}
  verification: [test]
  implemented_by: [gbas_ref.protocols.ephemeris_bounds:horizontal_ephemeris_bounds_m]
  cases:
    - {name: multiplier-largest, operation: horizontal_ephemeris_bound, sample: positioning, input: {aircraft.distance_m: 300, aircraft.height_m: 15}, tolerance: 0.001}
    - name: decorrelation-largest
      operation: horizontal_ephemeris_bound
      sample: positioning
      input: {aircraft.distance_m: 110000, sources.2.ephemeris_decorrelation_m_per_m: 1.275e-3}
      each: {sources.2.ranging_source_id: [1, 32]}
      tolerance: 0.001
    - name: last-gps-sources
      operation: horizontal_ephemeris_bound
      sample: positioning
      input: {sources.2.ephemeris_decorrelation_m_per_m: 1.275e-3}
      each: {sources.2.ranging_source_id: [33, 36]}
      may_reject: true
      tolerance: 0.001
    - name: glonass-source-largest
      operation: horizontal_ephemeris_bound
      sample: positioning
      input: {sources.2.ephemeris_decorrelation_m_per_m: 1.275e-3}
      each: {sources.2.ranging_source_id: [38, 61]}
      tolerance: 0.001
    - name: gps-source-largest-beside-glonass
      operation: horizontal_ephemeris_bound
      sample: positioning
      input: {sources.0.ranging_source_id: 44, sources.2.ephemeris_decorrelation_m_per_m: 1.275e-3}
      tolerance: 0.001
    - name: sbas-source-has-no-bound
      operation: horizontal_ephemeris_bound
      sample: positioning
      input: {sources.1.ranging_source_id: 138, sources.1.ephemeris_decorrelation_m_per_m: 0}
      tolerance: 0.001
