# Inputs that the cases of B-3.6.5 start from. Every parameter differs from those it could be mistaken for.
correction: &correction
  smoothing_s: 100
  smoothed_pseudo_range_m: 21987654.321
  gps_time_s: 346336.2
  tropospheric_correction_m: 0.43
  satellite_clock_offset_s: 1.25e-4
  corrections:
    - &type-1 {message_type: 1, modified_z_count_s: 734.5, prc_m: -12.34, rrc_m_s: 0.257}

correction-gast-d:
  <<: *correction
  corrections:
    - *type-1
    - {message_type: 11, modified_z_count_s: 734.5, prc_m: -12.71, rrc_m_s: 0.311}

approach: &approach
  service_type: C
  glide_path_angle_deg: 3
  aircraft: {distance_m: 6400, height_m: 310, speed_m_s: 72}
  station: &station
    refractivity_uncertainty: 33
    scale_height_m: 7600
    sigma_vert_iono_gradient_m_per_m: 6.4e-6
    sigma_vert_iono_gradient_d_m_per_m: 4.3e-6
    k_md_e_gps: 3.8
    k_md_e_glonass: 4.15
    k_md_e_pos_gps: 6.35
    k_md_e_pos_glonass: 7.05
    k_md_e_d_gps: 5.6
    k_md_e_d_glonass: 6.1
  sources:
    - &source
      ranging_source_id: 2
      azimuth_deg: 12
      elevation_deg: 9
      sigma_receiver_m: 0.27
      sigma_pr_gnd_m: 0.52
      sigma_pr_gnd_d_m: 0.4
      sigma_pr_gnd_30_m: 0.66
      b_values_m: [0.05, -0.1, 0.15, -0.1]
      ephemeris_decorrelation_m_per_m: 0.00018
      ephemeris_decorrelation_d_m_per_m: 0.00013
    - {<<: *source, ranging_source_id: 5, azimuth_deg: 81, elevation_deg: 17, sigma_receiver_m: 0.19, sigma_pr_gnd_m: 0.38, sigma_pr_gnd_d_m: 0.3, sigma_pr_gnd_30_m: 0.44}
    - {<<: *source, ranging_source_id: 9, azimuth_deg: 137, elevation_deg: 44, sigma_receiver_m: 0.16, sigma_pr_gnd_m: 0.24, sigma_pr_gnd_d_m: 0.16, sigma_pr_gnd_30_m: 0.3}
    - {<<: *source, ranging_source_id: 14, azimuth_deg: 196, elevation_deg: 23, sigma_receiver_m: 0.17, sigma_pr_gnd_m: 0.34, sigma_pr_gnd_d_m: 0.28, sigma_pr_gnd_30_m: 0.36}
    - {<<: *source, ranging_source_id: 21, azimuth_deg: 351, elevation_deg: 78, sigma_receiver_m: 0.15, sigma_pr_gnd_m: 0.2, sigma_pr_gnd_d_m: 0.12, sigma_pr_gnd_30_m: 0.18}
    - {<<: *source, ranging_source_id: 25, azimuth_deg: 248, elevation_deg: 6, sigma_receiver_m: 0.33, sigma_pr_gnd_m: 0.6, sigma_pr_gnd_d_m: 0.48, sigma_pr_gnd_30_m: 0.82}
    - {<<: *source, ranging_source_id: 31, azimuth_deg: 288, elevation_deg: 52, sigma_receiver_m: 0.15, sigma_pr_gnd_m: 0.22, sigma_pr_gnd_d_m: 0.14, sigma_pr_gnd_30_m: 0.26}

# Most sources are ahead, so along-track and vertical errors are strongly correlated.
one-sided:
  <<: *approach
  sources: &one-sided
    - {<<: *source, ranging_source_id: 3, azimuth_deg: 20, elevation_deg: 5}
    - {<<: *source, ranging_source_id: 8, azimuth_deg: 85, elevation_deg: 14, sigma_pr_gnd_m: 0.36}
    - {<<: *source, ranging_source_id: 12, azimuth_deg: 44, elevation_deg: 38, sigma_pr_gnd_m: 0.24, sigma_pr_gnd_30_m: 0.3}
    - {<<: *source, ranging_source_id: 17, azimuth_deg: 310, elevation_deg: 21, sigma_pr_gnd_m: 0.3}
    - {<<: *source, ranging_source_id: 28, azimuth_deg: 120, elevation_deg: 66, sigma_pr_gnd_m: 0.18, sigma_pr_gnd_30_m: 0.2}

four-sources:
  <<: *approach
  sources:
    - {<<: *source, ranging_source_id: 1, azimuth_deg: 0, elevation_deg: 90}
    - {<<: *source, ranging_source_id: 11, azimuth_deg: 25, elevation_deg: 12}
    - {<<: *source, ranging_source_id: 22, azimuth_deg: 150, elevation_deg: 27}
    - {<<: *source, ranging_source_id: 32, azimuth_deg: 255, elevation_deg: 19}

positioning:
  service_type: positioning
  aircraft: {distance_m: 28000, height_m: 2100, speed_m_s: 115}
  station: *station
  sources: *one-sided
