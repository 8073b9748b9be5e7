# Input for `gbas encode`. Null stands for a field's special code.
- message_type: 1
  gbas_id: DEMO
  modified_z_count_s: 412.5
  ephemeris_decorrelation_m_per_m: 1.5e-4
  ephemeris_crc: 0x3C7A
  measurements:
    - {ranging_source_id: 5, iod: 44, prc_m: -7.31, rrc_m_s: 0.012, sigma_pr_gnd_m: 0.24, b_values_m: [0.05, -0.1, 0.05, null]}
    - {ranging_source_id: 18, iod: 101, prc_m: 3.08, rrc_m_s: -0.004, sigma_pr_gnd_m: null, b_values_m: [0, 0, 0, null]}
- {message_type: 3, gbas_id: DEMO, filler_bytes: 4}
