# What a station is put through (docs/ground-scenarios.md). Nothing here is a figure of the standard.
# Times are seconds from a scenario's first epoch.
ground-site:
  latitude_deg: 38.25
  longitude_deg: -24.5
  height_m: 85
  antennas_east_north_up_m: [[-60, 45, 2], [70, 55, 2.5], [50, -65, 1.5], [-55, -40, 3]]
  approach:
    sbas_provider_id: 14
    airport_id: XK4Q
    runway_number: 9
    runway_letter: ""
    approach_performance_designator: 1      # 2 for FAST D
    route_indicator: ""
    reference_path_data_selector: 22
    reference_path_id: G09A
    ltp_latitude_deg: 38.2525
    ltp_longitude_deg: -24.515
    ltp_height_m: 83
    delta_fpap_latitude_deg: 0
    delta_fpap_longitude_deg: 0.03
    threshold_crossing_height: 15
    threshold_crossing_height_unit: m
    glide_path_angle_deg: 3
    course_width_m: 105
    delta_length_offset_m: 0
    fasval_m: 10
    faslal_m: 40
  # The fault-free aircraft whose error starts the clock of an alert. Its own errors (receiver, multipath and
  # atmosphere) are assumed to have a sigma between these two.
  aircraft: {east_north_up_m: [-1700, 1000, 30], least_sigma_m: 0.13, largest_sigma_m: 0.6}
  zenith_delays_m: {troposphere: 2.4, ionosphere: 3.1}
  gps_week: 2200
  # A scenario with n satellites has the first n. The first one is high, and the twelfth is setting, at 6°.
  satellites:
    - {id: 7, node_deg: -51, anomaly_deg: 36, iod: 70, clock_m: 31300}
    - {id: 3, node_deg: -102, anomaly_deg: 114, iod: 149, clock_m: -63300}
    - {id: 19, node_deg: 3, anomaly_deg: -9, iod: 104, clock_m: 33600}
    - {id: 24, node_deg: 114, anomaly_deg: 174, iod: 131, clock_m: 38100}
    - {id: 12, node_deg: 171, anomaly_deg: 99, iod: 158, clock_m: -76600}
    - {id: 30, node_deg: 27, anomaly_deg: 3, iod: 165, clock_m: -87400}
    - {id: 1, node_deg: -87, anomaly_deg: 48, iod: 224, clock_m: 6000}
    - {id: 15, node_deg: -30, anomaly_deg: 93, iod: 76, clock_m: 22800}
    - {id: 22, node_deg: -9, anomaly_deg: -33, iod: 69, clock_m: -50800}
    - {id: 9, node_deg: -153, anomaly_deg: 138, iod: 193, clock_m: 6300}
    - {id: 28, node_deg: 156, anomaly_deg: 84, iod: 148, clock_m: 81300}
    - {id: 17, node_deg: 24, anomaly_deg: 69, iod: 150, clock_m: 7500}
    - {id: 2, node_deg: 12, anomaly_deg: 39, iod: 111, clock_m: 40800}
    - {id: 5, node_deg: -9, anomaly_deg: 15, iod: 48, clock_m: -42600}
    - {id: 10, node_deg: -48, anomaly_deg: 6, iod: 172, clock_m: -59000}
    - {id: 13, node_deg: -99, anomaly_deg: 12, iod: 143, clock_m: -10200}
    - {id: 21, node_deg: 120, anomaly_deg: 129, iod: 199, clock_m: -86900}
    - {id: 26, node_deg: -27, anomaly_deg: 12, iod: 181, clock_m: 69100}
    - {id: 31, node_deg: -54, anomaly_deg: -21, iod: 26, clock_m: -57400}
    - {id: 32, node_deg: -129, anomaly_deg: 102, iod: 204, clock_m: 31000}
  # Each is half a step of its field, and a margin for the measurements' millimetres
  tolerances: {prc_m: 0.01, rrc_m_s: 0.002, b_value_m: {1: 0.035, 101: 0.11}}

ground-scenarios:
  fault-free: &fault-free
    week_time_s: 346000
    satellites: 5
    report_from_s: 210
    end_s: 225

  # Multipath begins after any filter's start-up, so that every start-up gives the same corrections.
  # A bias differs for each receiver and satellite. It is larger for Type 101, whose B values are coarser.
  open-sky: &open-sky
    week_time_s: 432980       # the Z-count resets at 220 s
    satellites: 12
    report_from_s: 210
    end_s: 232
    multipath: {from_s: 120, rate_m_s: 0.008}
    bias_m: &bias {1: 0.4, 101: 1.2}
  # In the other hemispheres, high up, beside the 180th meridian and at the start of a week. The receivers'
  # clocks are off by more than a PRC can hold.
  open-sky-elsewhere:
    <<: *open-sky
    week_time_s: 985
    end_s: 220
    mirrored_to: {longitude_deg: 179.995, height_m: 2850}
    receiver_clocks_m: [350, 410, 290, 380]
  # As many as a message holds, and one more
  full-message: {<<: *fault-free, satellites: 18, end_s: 213}
  crowded-sky: {<<: *open-sky, week_time_s: 87380, satellites: 19, end_s: 221.5}

  ephemeris-change: &ephemeris-change
    <<: *fault-free
    report_from_s: 330
    end_s: 397
    ephemerides: [{satellite: 3, received_s: 215, iod: 150, clock_m: -63298}]
  # As at the top of every second hour. One satellite changes again before its wait is over.
  ephemerides-change:
    <<: *ephemeris-change
    satellites: 6
    end_s: 427
    mirrored_to: {longitude_deg: 80.25, height_m: -20}
    ephemerides:
      - {satellite: 7, received_s: 215, iod: 71, clock_m: 31301}
      - {satellite: 3, received_s: 215, iod: 0, clock_m: -63298}
      - {satellite: 19, received_s: 215, iod: 255, clock_m: 33599}
      - {satellite: 24, received_s: 215, iod: 3, clock_m: 38101}
      - {satellite: 12, received_s: 215, iod: 159, clock_m: -76601}
      - {satellite: 12, received_s: 245, iod: 40, clock_m: -76599}
  # The first is 600 km wrong, across the line of sight, so that its correction stays small.
  ephemeris-faults:
    <<: *ephemeris-change
    satellites: 6
    ephemerides:
      - {fault: wrong-ephemeris, satellite: 3, received_s: 215, iod: 150, node_deg: -100.65715, anomaly_deg: 112.653055, inclination_deg: 55.742129}
      - {fault: crc-without-iod, satellite: 12, received_s: 215, clock_m: -76598}

  # The aircraft sees what a satellite does, and not what a reference receiver does.
  step: {<<: *fault-free, fault: {from_s: 215, satellite: 3, step_m: 1000}}
  acceleration: {<<: *fault-free, fault: {from_s: 215, satellite: 3, acceleration_m_s2: 12}}
  divergence: {<<: *fault-free, fault: {from_s: 213, satellite: 3, code_rate_m_s: 20}}
  faulty-receiver:
    <<: *fault-free
    week_time_s: 260000
    bias_m: *bias
    fault: {from_s: 215, receiver_steps_m: [[45, -70, 20, -35, 85]]}
  # Two receivers lose one satellite each, so no longer track the same ones.
  faulty-channels:
    <<: *fault-free
    satellites: 7
    fault: {from_s: 215, receiver_steps_m: [[0, 60, 0, 0, 0, 0, 0], [0, 0, 0, -45, 0, 0, 0]]}
  all-receivers-faulty:
    <<: *fault-free
    fault:
      from_s: 215
      receiver_steps_m:
        - [145, -70, 20, -135, 85]
        - [110, -125, -30, -60, 15]
        - [180, -40, 65, -100, -25]
        - [75, -160, -75, -20, 50]
  broadcast-mismatch: {<<: *fault-free, fault: {from_s: 215, broadcast_mismatch: true}}
