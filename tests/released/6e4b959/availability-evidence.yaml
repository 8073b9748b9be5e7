# Written by an analysis, and replaced by the next one in this folder.
format: 1
name: Fictional airport with a distant runway
class:
- FAST C
- FAST D
claims:
- clause: 3.7.2.4.1
  part: availability
  document: gbas availability distant-runway.yaml
  status: met
  note: 'The lowest GAST C availability of any runway end. The method of D 7.5.13.1: protection levels at 200 ft (or at the
    threshold, if that is farther from the station) and ephemeris bounds at the start of the approach, for GAST C, over 24
    h in steps of 60 s. The standard 27-slot constellation, from its own epoch; it is the sky of no real day. The places of
    the three expanded pairs of slots are unconfirmed. The probabilities of 0, 1, … failed satellites are 0.95, 0.035, 0.015.
    Station, as stated: accuracy_designator C, reference_receivers 4, sigma_vert_iono_gradient_m_per_m 8e-06, refractivity_uncertainty
    34, scale_height_m 7600, ephemeris_decorrelation_m_per_m 0.00015, k_md_e_gps 5.0. B values are zero. The station is out
    for 4 h after each 26000 h. Aircraft: 82.3 m/s, σ_receiver 0.15 m, standard multipath, the 12 highest satellites. 13L:
    station at 4.7°, -74.14°, mask 5°, heading 127°, threshold 1960 m from the station, glide path 3°, FASVAL 10 m, FASLAL
    40 m, approach from 42.6 km. 31R: station at 4.7°, -74.14°, mask 5°, heading 307°, threshold 1885 m from the station,
    glide path 3°, FASVAL 10 m, FASLAL 40 m, approach from 42.6 km. 02: station at 4.7°, -74.14°, mask 5°, heading 20°, threshold
    6200 m from the station, glide path 3°, FASVAL 10 m, FASLAL 40 m, approach from 42.6 km. The sky is the one seen from
    the station. Scintillation, interference and monitor alerts are left out.'
  figures:
    availability:
      value: 0.9997713433450883
      unit: fraction
- clause: B-3.6.7.3.4
  part: availability
  document: gbas availability distant-runway.yaml
  status: met
  note: 'The lowest GAST D availability, and the largest E_IG, where E_IG exceeds 2.75 m. Continuity is not assessed. The
    method of D 7.5.13.1: protection levels at 200 ft (or at the threshold, if that is farther from the station) and ephemeris
    bounds at the start of the approach, for GAST D, over 24 h in steps of 60 s. The standard 27-slot constellation, from
    its own epoch; it is the sky of no real day. The places of the three expanded pairs of slots are unconfirmed. The probabilities
    of 0, 1, … failed satellites are 0.95, 0.035, 0.015. Station, as stated: accuracy_designator C, reference_receivers 4,
    sigma_vert_iono_gradient_d_m_per_m 6e-06, refractivity_uncertainty 34, scale_height_m 7600, ephemeris_decorrelation_d_m_per_m
    0.00015, k_md_e_d_gps 5.6. B values are zero. The station is out for 4 h after each 26000 h. Aircraft: 82.3 m/s, σ_receiver
    0.15 m, standard multipath, the 12 highest satellites. Screening uses E_IG, maxEv 10 m and maxEL 10 m; a geometry that
    fails is an outage. No D_V or D_L is added. 13L: station at 4.7°, -74.14°, mask 5°, heading 127°, threshold 1960 m from
    the station, glide path 3°, FASVAL 10 m, FASLAL 40 m, approach from 42.6 km, E_IG 1.89 m. 31R: station at 4.7°, -74.14°,
    mask 5°, heading 307°, threshold 1885 m from the station, glide path 3°, FASVAL 10 m, FASLAL 40 m, approach from 42.6
    km, E_IG 1.87 m. 02: station at 4.7°, -74.14°, mask 5°, heading 20°, threshold 6200 m from the station, glide path 3°,
    FASVAL 10 m, FASLAL 40 m, approach from 42.6 km, E_IG 3.16 m. The sky is the one seen from the station. Scintillation,
    interference and monitor alerts are left out.'
  figures:
    e_ig:
      value: 3.16
      unit: m
    availability:
      value: 0.9996009635744548
      unit: fraction
