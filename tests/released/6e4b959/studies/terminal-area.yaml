# RNP 0.1 at 23 NM from a station that is out for 4.5 h a year, with RAIM as the fallback.
format: 1
name: Positioning in a terminal area
method: positioning
target: 0.9999
site: {latitude_deg: 41.98, longitude_deg: -87.90}
constellation:
  slots: 24
  geostationary_longitudes_deg: [-54, -178]
station: {accuracy_designator: C, reference_receivers: 3, mean_time_between_outages_h: 8766, mean_time_to_restore_h: 4.5}
aircraft:
  accuracy_designator: B
  sigma_receiver_geostationary_m: 1.0       # an assumption: use your receiver's figure
positioning:
  distance_m: 42596
  alert_limit_m: 185.2
  raim: {sigma_m: 8, false_alert_probability: 1e-5, missed_detection_probability: 1e-3}    # the two are assumptions
