# The aircraft from which the GAST D concept paper (Appendix C) derives the limits on missed detection.
format: 1
kind: landing
name: Touchdown of the concept paper's aircraft

aircraft:
  nominal_touchdown_ft: 1290
  short_limit_ft: 200
  sigma_fte_nominal_ft: 180       # an assumption: the paper gives none, and this is the larger of its other two
  sigma_fte_limit_case_ft: 150
  sigma_fte_malfunction_ft: 180
  glide_path_angle_deg: 2.5
  val_m: 10
  reference_receivers: 3
  max_s_vert: 4
  max_s_vert2: 6

faults: {rate_per_hour: 1e-4, exposure_s: 15, latent_s: 1200, satellites: 18, kinds: 5}

# For dual faults: a monitor that only just meets the standard
monitor: {threshold_m: 0.778, sigma_m: 0.2}
