# A day of GAST D approaches at the site that Wang et al. studied. They do not give its terrain, so this one is made up.
format: 1
name: Approaches in a valley
method: approaches
service: D
start_height_m: 500
height_m: 15
site: {latitude_deg: 29.2955, longitude_deg: 94.3222, height_m: 2952}
mask:
  elevation_deg: 5
  terrain:
    - {azimuth_deg: 52, elevation_deg: 3}
    - {azimuth_deg: 142, elevation_deg: 25}
    - {azimuth_deg: 232, elevation_deg: 3}
    - {azimuth_deg: 322, elevation_deg: 20}
station: {accuracy_designator: C, reference_receivers: 3}
aircraft: {accuracy_designator: B, multipath_designator: B}
runways:
  - {name: "05", heading_deg: 52, distance_m: 286}
