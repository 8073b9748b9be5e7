# A fictional airport near the equator, where one threshold is far enough out for E_IG to pass 2.75 m.
format: 1
name: Fictional airport with a distant runway
method: guidance
target: 0.999
sweep: distance
site: {latitude_deg: 4.70, longitude_deg: -74.14, height_m: 2550}

station:
  accuracy_designator: C
  reference_receivers: 4
  sigma_vert_iono_gradient_m_per_m: 8e-6
  sigma_vert_iono_gradient_d_m_per_m: 6e-6
  refractivity_uncertainty: 34
  scale_height_m: 7600
  ephemeris_decorrelation_m_per_m: 1.5e-4
  ephemeris_decorrelation_d_m_per_m: 1.5e-4
  k_md_e_gps: 5.0
  k_md_e_d_gps: 5.6
  y_eig_m: 1.3
  m_eig_m_per_km: 0.3
  mean_time_between_outages_h: 26000
  mean_time_to_restore_h: 4

runways:
  - {name: 13L, heading_deg: 127, threshold: {latitude_deg: 4.713, longitude_deg: -74.152}}
  - {name: 31R, heading_deg: 307, threshold: {latitude_deg: 4.692, longitude_deg: -74.125}}
  - {name: "02", heading_deg: 20, distance_m: 6200}
