# One day, with an almanac and two announced outages, at a runway with high ground all round.
format: 1
name: A day with two outages
day: 2026-03-14
site: {latitude_deg: 47.26, longitude_deg: 11.34, height_m: 580}
mask: {elevation_deg: 10}
constellation:
  almanac: fictional.alm
  state_probabilities: [1]
  outages:
    - {prn: 5, from: "02:00", to: "09:30"}
    - {prn: 17, from: 2026-03-13T22:00Z, to: 2026-03-14T12:00Z}
runways:
  - {name: "26", heading_deg: 261, distance_m: 1500, eig_m: 2.2}
