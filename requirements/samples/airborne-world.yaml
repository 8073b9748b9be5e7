# The fictional airport, sky and stations that every airborne scenario starts from.
airborne-world:
  gps_time_at_zero_s: 302399      # the modified Z-count resets one second later
  interval_s: 0.5
  warm_up_s: 300
  lead_in_s: 30
  latency_s: 0.48                 # from the start of a frame to the end of its corrections
  station_data_latency_s: 0.3     # the same for Types 2 and 4
  station_data_period_s: 2
  control_times_s: [4, 8.5]
  receiver_clock_m: 84210.5
  new_ephemeris_clock_m: 20
  gbas_id: TS7K

  sky:
    3: &satellite
      bearing_deg: 20
      elevation_deg: 74
      range_km: 20300
      iod: 91
      clock_offset_s: 1.2e-4
      prc_m: -3.21
      rrc_m_s: 0.02
      sigma_pr_gnd_m: 0.2
      sigma_pr_gnd_d_m: 0.14
      sigma_pr_gnd_30_m: 0.2
      b_values_m: [0.2, -0.2, 0, 0]
      ephemeris_decorrelation_m_per_m: 5e-5
      ephemeris_decorrelation_d_m_per_m: 3e-5
    7: {<<: *satellite, bearing_deg: 75, elevation_deg: 24, range_km: 23300, iod: 12, clock_offset_s: -3.4e-4, prc_m: -11.47, rrc_m_s: -0.16, sigma_pr_gnd_30_m: 0.52}
    11: {<<: *satellite, bearing_deg: 150, elevation_deg: 41, range_km: 21900, iod: 202, clock_offset_s: 5.6e-5, prc_m: -5.83, rrc_m_s: 0.12, b_values_m: [0, 0.2, 0, -0.2]}
    14: {<<: *satellite, bearing_deg: 195, elevation_deg: 13, range_km: 24400, iod: 47, clock_offset_s: 7.8e-4, prc_m: -21.09, rrc_m_s: 0.3, sigma_pr_gnd_m: 0.4, sigma_pr_gnd_d_m: 0.3}
    19: {<<: *satellite, bearing_deg: 245, elevation_deg: 52, range_km: 21200, iod: 130, clock_offset_s: -9.1e-6, prc_m: 2.66, rrc_m_s: -0.04, sigma_pr_gnd_30_m: 0.64}
    22: {<<: *satellite, bearing_deg: 295, elevation_deg: 19, range_km: 23800, iod: 5, clock_offset_s: -2.3e-4, prc_m: -14.72, rrc_m_s: -0.22, b_values_m: [0, 0, -0.2, 0.2]}
    26: {<<: *satellite, bearing_deg: 340, elevation_deg: 33, range_km: 22500, iod: 66, clock_offset_s: 4.5e-4, prc_m: 6.38, rrc_m_s: 0.08, sigma_pr_gnd_m: 0.4, sigma_pr_gnd_d_m: 0.2}
    31: {<<: *satellite, bearing_deg: 115, elevation_deg: 11, range_km: 24600, iod: 178, clock_offset_s: -6.7e-5, prc_m: -26.5, rrc_m_s: -0.34, sigma_pr_gnd_m: 0.4, sigma_pr_gnd_d_m: 0.34, sigma_pr_gnd_30_m: 0.4}

  # The reference point is 4 km beyond the threshold.
  type_2:
    reference_receivers: 4
    accuracy_designator: C
    gcid: 1
    magnetic_variation_deg: -11.75
    sigma_vert_iono_gradient_m_per_m: 8e-6
    refractivity_index: 379
    scale_height_m: 7600
    refractivity_uncertainty: 33
    latitude_deg: -33.9125
    longitude_deg: -70.7535
    height_m: 512.37
    additional_block_1:
      reference_station_data_selector: 13
      max_use_distance_km: 86
      k_md_e_pos_gps: 6.35
      k_md_e_gps: 5
      k_md_e_pos_glonass: 0
      k_md_e_glonass: 0

  # Type 4 holds the other approach first, so the selected one is data_sets.1.
  approach: &approach
    sbas_provider_id: 14
    airport_id: XK4Q
    runway_number: 7
    runway_letter: L
    approach_performance_designator: 1
    route_indicator: W
    reference_path_data_selector: 48
    reference_path_id: G07A
    ltp_latitude_deg: -33.931375
    ltp_longitude_deg: -70.790625
    ltp_height_m: 507.9
    delta_fpap_latitude_deg: 0.0125
    delta_fpap_longitude_deg: 0.02875
    threshold_crossing_height: 15
    threshold_crossing_height_unit: m
    glide_path_angle_deg: 3
    course_width_m: 105
    delta_length_offset_m: 0
    fasval_m: 10
    faslal_m: 40
  other_approach:
    <<: *approach
    runway_letter: R
    reference_path_data_selector: 0
    reference_path_id: G07B
    ltp_latitude_deg: -33.933125
    ltp_height_m: 503.2
    threshold_crossing_height: 54.5
    threshold_crossing_height_unit: ft
    glide_path_angle_deg: 3.25

  # The same airport elsewhere: its threshold, how far it is turned clockwise, and the reference point's height over it.
  # Each has another time of the week, at which the Z-count also resets, and corrections of another age.
  # `source_ids` renumbers the satellites, and `iods` gives some of them an IOD at the end of its range.
  sites:
    a-plateau: {latitude_deg: 29.2975, longitude_deg: 90.9125, height_m: 3571.4, turned_deg: 208, station_above_m: -38, gps_time_at_zero_s: 1199, latency_s: 0.11, receiver_clock_m: -291004.2,
                gbas_id: Z9A, source_ids: {3: 16, 19: 32, 26: 1}, iods: {3: 0, 26: 255}}
    a-valley: {latitude_deg: 52.3125, longitude_deg: -0.0125, height_m: -21.6, turned_deg: 41, station_above_m: 44, gps_time_at_zero_s: 603599, latency_s: 0.27, receiver_clock_m: 12.5,
               gbas_id: TS7M, source_ids: {3: 32, 11: 8, 19: 1, 22: 30}, iods: {3: 255, 11: 0}}
    the-date-line: {latitude_deg: -16.6875, longitude_deg: 179.9875, height_m: 61.2, turned_deg: 19, station_above_m: -12, gps_time_at_zero_s: 86399, latency_s: 0.39, receiver_clock_m: 149870.1,
                    gbas_id: 0A9Z, source_ids: {3: 26, 7: 29, 14: 2, 19: 17, 26: 32}, iods: {7: 128}}
    the-equator: {latitude_deg: 0.0125, longitude_deg: -78.3575, height_m: 2411.8, turned_deg: 117.5, station_above_m: 17, gps_time_at_zero_s: 431999, latency_s: 0.19, receiver_clock_m: -5120.7,
                  gbas_id: AS7L, source_ids: {3: 1, 19: 24, 22: 32, 26: 9, 31: 4}, iods: {22: 0}}

    # At these two, the renumbered satellites are of another constellation. Only the scenarios listed are flown there,
    # and only by a receiver that has it. GLONASS has larger multipliers than GPS, so that the wrong ones show.
    with-glonass:
      <<: &northern {latitude_deg: 59.8125, longitude_deg: 30.2625, height_m: 41.3, turned_deg: 44, station_above_m: 6, gps_time_at_zero_s: 215999, latency_s: 0.48, receiver_clock_m: 30871.4}
      constellation: GLONASS
      source_ids: {3: 38, 19: 44, 22: 52, 26: 61}
      their_entries: {range_km: 21000}
      world:
        type_2.additional_block_1.k_md_e_glonass: 6.2
        type_2.additional_block_1.k_md_e_pos_glonass: 7.8
        block_3: {k_md_e_d_glonass: 6.9}
      scenarios:
        [weighted-solution, fault-free-levels, faulted-receiver-levels, invalid-sigma, invalid-sigma-in-type-1,
         invalid-sigma-in-type-11, old-ephemeris-data, old-ephemeris-data-in-type-11, station-changes-iod-first,
         aircraft-has-the-new-ephemeris-first, wrong-ephemeris-crc, wrong-ephemeris-crc-in-type-101, new-iod-before-its-crc,
         veb-passes-val, veb-passes-val-with-type-101, veb-passes-val-with-type-11, leb-passes-lal, heb-above-hpl,
         smoothing-from-a-cold-start, smoothing-over-30-s]
    with-sbas:
      <<: *northern
      latitude_deg: 33.6375
      longitude_deg: -84.4125
      constellation: SBAS
      source_ids: {11: 120, 19: 138}
      their_entries: {range_km: 37500, ephemeris_decorrelation_m_per_m: 0, ephemeris_decorrelation_d_m_per_m: 0}
      scenarios:
        [weighted-solution, fault-free-levels, faulted-receiver-levels, invalid-sigma, invalid-sigma-in-type-1,
         invalid-sigma-in-type-11, veb-passes-val, veb-passes-val-with-type-101, veb-passes-val-with-type-11,
         heb-above-hpl, smoothing-from-a-cold-start, smoothing-over-30-s]
      open_to_interpretation:
        smoothing-over-30-s: B-3.6.5.1 can be read as keeping SBAS ranges at 100 s

  # Before the threshold, on the path unless a height above the threshold is given. At rest unless a speed is given.
  # A position that is wrong by `margin_m` may be across the boundary that the place is beside.
  places:
    intercept: {distance_m: 12000, left_m: 60}
    above-the-path: {distance_m: 5000, left_m: -45, height_m: 310}
    descending: {distance_m: 4000, speed_m_s: 70}
    sloped-limits: {distance_m: 2850, final_stages_from_s: -5}
    final: {distance_m: 700, final_stages_from_s: -5}
    on-the-threshold: {distance_m: 0, height_m: 0}                                   # from where the sky is given
    long-final: {distance_m: 12000, speed_m_s: 70}
    just-above-200-ft: {distance_m: 800, height_m: 61.3, final_stages_from_s: -5, margin_m: 0.3}  # where the path is below 200 ft
    just-below-200-ft: {distance_m: 1100, height_m: 60.6, final_stages_from_s: -5, margin_m: 0.3}  # where the path is above 200 ft
    nearly-off-course: {distance_m: 2850, left_m: 372, height_m: 244, margin_m: 3}  # 1.9 full scales, both ways
    off-course-to-the-right: {distance_m: 2850, left_m: -411}                        # 2.1 full scales
    off-course-above: {distance_m: 2850, height_m: 251, margin_m: 3}  # 2.1 full scales
    far-below-the-path: {distance_m: 2850, height_m: 70}                             # 2.3 full scales
    nearly-off-a-heliport-course: {distance_m: 2850, left_m: -139.4, margin_m: 2}  # 1.97 full scales of 38 m
    off-a-heliport-course: {distance_m: 2850, left_m: 143.7, margin_m: 2}  # 2.03 full scales of 38 m
    just-beyond-14-km: {distance_m: 9979, margin_m: 4}  # 14 004 m slant, 13 994 m level
    leaving: {distance_m: 9620, height_m: 600, speed_m_s: -70}                       # 14 km slant after 5 s
    over-the-station: {distance_m: -4000, height_m: 400}
    distant: {distance_m: 60000, height_m: 3000}

  # Each calls for one service. The first of its types holds the 100 s corrections.
  setups:
    gast-a:
      applies_to: [GAEC A]
      when: {type-101: true, type-4: true}
      without_type_4: gast-a-database
      service_types: [A]
      channel: 39999
      types: [101, 2, 4]
      broadcast:
        - &no-b-values {sources: {all: {b_values_m: []}}}
        - &apv {types: [4], set: {data_sets.*.approach_performance_designator: 0, data_sets.*.fasval_m: 20}}
    gast-a-database:
      applies_to: [GAEC A]
      when: {type-101: true, database: true}
      service_types: [A]
      channel: 52417
      types: [101, 2]
      database: &apv-in-database {approach_performance_designator: 0, fasval_m: 20}
      broadcast: [*no-b-values]
    gast-b:
      applies_to: [GAEC A, GAEC B]
      when: {type-1: true, type-4: true}
      without_type_4: gast-b-database
      service_types: [B, A]
      channel: 39999
      types: [1, 2, 4]
      broadcast: [*apv]
    gast-b-database:
      applies_to: [GAEC A, GAEC B]
      when: {type-1: true, database: true}
      service_types: [B, A]
      channel: 52417
      types: [1, 2]
      database: *apv-in-database
    gast-c:
      applies_to: [GAEC C, GAEC D]
      service_types: [C]
      channel: 39999
      types: [1, 2, 4]
    gast-d:
      applies_to: [GAEC D]
      service_types: [D]
      channel: 39999
      types: [1, 11, 2, 4]
      broadcast:
        - &gast-d-blocks
          types: [2]
          set:
            gcid: 2
            additional_blocks:
              - {block_number: 3, k_md_e_d_gps: 5.6, k_md_e_d_glonass: 0, sigma_vert_iono_gradient_d_m_per_m: 4e-6}
              - {block_number: 4, slot_group: EFGH}
        - &gast-d-approaches
          types: [4]
          set: {data_sets.*.approach_performance_designator: 2, data_sets.0.reference_path_id: C07B, data_sets.1.reference_path_id: C07A}
    fast-d-station:
      applies_to: [GAEC C, GAEC D]
      service_types: [C, D]
      channel: 39999
      types: [1, 11, 2, 4]
      # No clause obliges a receiver to accept GCID 2, so this station offers GAST C alone for the time being.
      broadcast:
        - *gast-d-blocks
        - *gast-d-approaches
        - {types: [2], set: {gcid: 1}}
        - {types: [4], set: {data_sets.*.approach_performance_designator: 1}}
    positioning:
      when: {positioning: true, type-1: true}
      service_types: [positioning]
      channel: 25614
      types: [1, 2, 4]
    positioning-101:
      when: {positioning: true, type-101: true}
      service_types: [positioning]
      channel: 25614
      types: [101, 2]
