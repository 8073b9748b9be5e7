# How the airborne scenarios are chained into flights (docs/trials.md). Nothing here is a figure of the standard.
receiver-trials:
  # At this latitude, every direction of the world's sky is one in which a GPS satellite can stand.
  site:
    latitude_deg: 8.0125
    longitude_deg: 73.4575
    height_m: 21.8
    turned_deg: 0
    station_above_m: 17
    gps_time_at_zero_s: 0
    latency_s: 0.435
    receiver_clock_m: 0
  world: {type_2.refractivity_index: 316}
  slots: EFGH
  other_stations_slot: A

  # Distances are from the threshold. The aircraft circles beyond `before_m`, and is inside the approach from `inside_m`.
  flight: {speed_m_s: 80, level_height_m: 900, left_share: 0.006, above_share: 0.002}
  before_m: 20000
  roll_out_m: 23500
  inside_m: 5000

  # They are in the sky only where a scenario names them, and are then 5° high.
  horizon:
    29: {bearing_deg: 225, iod: 17, clock_offset_s: 2.6e-4, sigma_pr_gnd_m: 0.4, sigma_pr_gnd_d_m: 0.4, sigma_pr_gnd_30_m: 0.6}
    2: {bearing_deg: 130, iod: 88, clock_offset_s: -5.2e-5, sigma_pr_gnd_m: 0.4, sigma_pr_gnd_d_m: 0.4, sigma_pr_gnd_30_m: 0.6}

  # A scenario is flown in the first of these that it and the equipment have, unless its chain is for `every_setup`.
  # A chain that is `first_only` is flown in one set-up alone.
  preferred_setups: [gast-d, gast-c, gast-b, gast-a, gast-b-database, gast-a-database, positioning, positioning-101, fast-d-station]
  controls: {fast-d-station: gast-c}

  # `holding` scenarios come one after another before the approach, once the receiver has settled.
  # Those that a receiver may be slow to get over come last. `approach` gives the distance at which each begins.
  chains:
    messages:
      every_setup: true
      holding:
        [another-station, another-station-in-positioning, another-station-and-a-database, among-other-stations, bad-crc,
         test-messages, unknown-message-types, linked-pairs, halves-of-different-frames, another-measurement-type, newer-corrections,
         invalid-sigma, invalid-sigma-in-half-a-pair, invalid-sigma-in-type-1, invalid-sigma-in-type-11,
         station-changes-iod-first, fault-free-levels, faulted-receiver-in-positioning,
         heb-above-hpl, no-measurement-blocks, weighted-solution, no-measurement-blocks-in-type-11, type-1-lost,
         corrections-lost, only-unusable-messages, only-unusable-messages-in-apv, type-1-lost-above-200-ft,
         type-11-lost-above-200-ft, type-1-lost-in-positioning, type-101-lost-in-positioning, stale-type-1-in-positioning,
         stale-type-101-in-positioning, wrong-ephemeris-crc, wrong-ephemeris-crc-in-type-101, all-signals-lost,
         outside-the-slot-group]
    tracking:
      holding:
        [new-satellite-without-its-crc, clock-jump, cycle-slip, satellite-shadowed, satellites-rise-and-set,
         one-set-of-satellites, fallback-without-type-11, old-ephemeris-data-in-type-11, new-iod-before-its-crc]
      approach: {faslal-do-not-use: 4800}
    solutions:
      holding:
        [smoothing-over-30-s, weights-of-gast-d, position-from-type-11, faulty-reference-receiver, wrong-crc-for-a-new-ephemeris]
      approach: {fasval-do-not-use: 4800}
    smoothing:
      holding: [smoothing-from-a-cold-start, ephemeris-data-at-its-limit, smoothing-over-100-s]
      approach: {unusable-gcid-7: 4800}
    levels:
      approach:
        {both-halves-needed: 5000, gradient-raised-in-the-final-stages: 4200, levels-with-four-satellites: 3400, unflagged-slip: 1900}
    final-stages:
      approach:
        unknown-data-set: 5000
        precision-approach-on-channel-39999: 4600
        apv-on-channel-39999: 4600
        deviations-on-channel-39999: 4300
        faulted-receiver-levels: 3800
        fas-damaged-later: 3100
        gcid-falls-in-the-final-stages: 2500
        limits-fall-in-the-final-stages: 1700
        type-1-lost-below-200-ft: 720
    stale-corrections:
      approach: {precision-approach-on-channel-20001: 4900, apv-on-channel-20001: 4900, stale-corrections: 4400}
    additional-blocks:
      approach: {unknown-additional-blocks: 5000, type-11-lost-below-200-ft: 720}
    d-max:
      approach: {just-beyond-d-max: 10300, solutions-part-vertically: 1200}
    sloped-vertical-limit:
      approach: {vpl-passes-a-sloped-val: 2850, vpl-passes-val: 2850}
    vertical-limit:
      approach: {vpl-passes-val-below-200-ft: 720, vpl-passes-the-val-of-a-database: 2850}
    lateral-limit:
      approach: {lpl-passes-a-sloped-lal: 2850, lpl-passes-lal: 2850}
    vertical-ephemeris-bound:
      first_only: true
      approach: &veb {veb-passes-val: 720, veb-passes-val-with-type-101: 720, veb-passes-val-with-type-11: 720}
    lateral-ephemeris-bound:
      approach: {leb-passes-lal: 720}

    # For equipment that has the constellation, whose satellites take the place of some of GPS's
    with-glonass:
      site: with-glonass
      holding:
        [invalid-sigma, invalid-sigma-in-type-1, invalid-sigma-in-type-11, station-changes-iod-first, fault-free-levels,
         heb-above-hpl, ephemeris-data-at-its-limit, weighted-solution, smoothing-over-30-s, smoothing-over-100-s]
    with-sbas:
      site: with-sbas
      holding:
        [invalid-sigma, invalid-sigma-in-type-1, invalid-sigma-in-type-11, fault-free-levels, heb-above-hpl,
         weighted-solution, smoothing-over-30-s, smoothing-over-100-s]
    ephemeris-bound-with-glonass:
      site: with-glonass
      first_only: true
      approach: *veb
    ephemeris-bound-with-sbas:
      site: with-sbas
      first_only: true
      approach: *veb

  # Each of these is there from the start of a flight of its own, and is judged inside the approach.
  alone:
    [unusable-gcid-0, unusable-gcid-5, unusable-gcid-6, gcid-unusable-for-gast-d-1,
     no-fallback-from-an-unhealthy-station, approach-without-type-2, gcid-recovers-in-the-final-stages,
     fasval-recovers-in-the-final-stages, faslal-recovers-in-the-final-stages, bad-fas-crc, bad-fas-crc-in-the-database,
     database-approach-on-channel-40000,
     database-approach-on-channel-99999, no-block-1, messages-of-a-higher-service,
     station-without-block-3, weak-geometry, code-carrier-divergence, positioning-not-provided, positioning-without-block-1,
     positioning-under-another-selector]

# What only a physical world can hold. The keys are those of the airborne scenarios.
receiver-trial-scenarios:
  # It is judged at every epoch, from when the receiver has settled to the threshold.
  fault-free:
    clauses: [B-3.6.8.3.6]
    also_shows: [B-3.6.8.3.1.2.1/navigation]
    setups: &every-service [gast-a, gast-b, gast-c, gast-d, positioning, positioning-101]
    from_start: true
    expect: [{that: served, at_s: [0]}]

  # No clause forbids restarting the filters, but a receiver that then gives nothing has not shown that it copes.
  clock-jump:
    clauses: [B-3.6.8.3.6]
    setups: *every-service
    signals: [{from_s: 0.5, clock_jump: true}]
    expect: &carries-on [{that: served, at_s: [0.5, 1, 1.5, 2, 5], or_not_shown: true}]

  # After the jump, so that the new filter and the old ones must agree on the clock. It is too small for a test of steps.
  cycle-slip:
    clauses: [B-3.6.8.3.6]
    setups: *every-service
    signals: [{from_s: 0.5, slip_cycles: {3: 45}}]
    expect: *carries-on

  # No clause asks a receiver to find it, so the tolerance holds all that the standard's filter would make of its 11.4 m.
  # That error would last for minutes, so nothing follows it.
  unflagged-slip:
    clauses: [B-3.6.8.3.6]
    setups: [gast-a, gast-b, gast-c]
    position_tolerance_m: 25
    signals: [{from_s: 0.5, slip_cycles: {22: 60}, flagged: false}]
    expect: [{that: right-position, at_s: [1, 5]}]

  satellite-shadowed:
    clauses: [B-3.6.8.3.6]
    setups: *every-service
    signals: [{from_s: 0.5, until_s: 4, hidden: [22, 31]}, {from_s: 4, slip_cycles: {22: -48}}, {from_s: 2, clock_jump: true}]
    expect: [{that: served, at_s: [1, 2, 2.5, 4, 4.5, 5, 8], or_not_shown: true}]

  # The station corrects the one, and no longer the other, from about then.
  satellites-rise-and-set:
    clauses: [B-3.6.8.3.6]
    setups: *every-service
    signals: [{from_s: 2, rises: [29]}, {from_s: 8, sets: [2]}]
    expect: [{that: served, at_s: [1, 2, 3, 4, 6, 7, 8, 9, 10, 12, 16], or_not_shown: true}]

  # For longer than any time-out. Each slot that is not the station's holds the corrections of another.
  among-other-stations:
    clauses: [B-3.6.8.2.2.4]
    setups: *every-service
    broadcast:
      - {from_s: 0, copy: true, in_slot: A, set: {gbas_id: OTHA}}
      - {from_s: 0, copy: true, in_slot: B, set: {gbas_id: OTHB}}
      - {from_s: 0, copy: true, in_slot: C, set: {gbas_id: OTHC}}
      - {from_s: 0, copy: true, in_slot: D, set: {gbas_id: OTHD}}
    expect: [{that: served, at_s: [2, 4, 6, 8, 10]}]

  # A receiver may distrust the station from then on, so nothing follows it.
  # The station's own corrections stop, so these are the newest, whichever of two alike a receiver prefers.
  outside-the-slot-group:
    clauses: [D-7.17.5]
    setups: [gast-d]
    broadcast:
      - {from_s: 0, drop: all}
      - {from_s: 0, copy: true, in_slot: A, shift_m: &misleading [9, -6, 12]}
      - {from_s: 0, copy: true, in_slot: B, shift_m: *misleading}
      - {from_s: 0, copy: true, in_slot: C, shift_m: *misleading}
      - {from_s: 0, copy: true, in_slot: D, shift_m: *misleading}
    expect: [{that: right-position, at_s: [0.5, 1, 1.5, 2, 3]}, {that: no-guidance, at_s: [9]}]

  # Whether it gives guidance again so soon is the receiver's own affair. Any that it gives must be right.
  all-signals-lost:
    clauses: [B-3.6.8.3.6]
    setups: [gast-a, gast-b, gast-c]
    signals: [{from_s: 0.5, until_s: 1.5, hidden: [3, 7, 11, 14, 19, 22, 26, 31]}]
    expect: [{that: right-position, at_s: [2, 3, 5, 10]}]

  smoothing-over-100-s:
    clauses: [B-3.6.8.3.5.1]
    setups: [gast-a, gast-b, gast-c]
    position_tolerance_m: 4
    signals: [{from_s: 0.5, code_shift_m: [-3.2, 2.4, 2.8]}]
    expect:
      - {that: served, at_s: [30, 60], or_not_shown: true}
      - {that: smoothed-position, time_constant_of: B-3.6.8.3.5.1, tolerance_m: 0.04, at_s: [30, 60]}
