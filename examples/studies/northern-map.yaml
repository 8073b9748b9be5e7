# Where the limit on E_IG keeps an availability of 0.999 in northern Europe. Leave out the four edges for the world.
format: 1
name: GAST D in northern Europe at the limit on E_IG
grid: {step_deg: 5, south_deg: 50, north_deg: 70, west_deg: -10, east_deg: 30}
runways:
  - {name: North, heading_deg: 0, distance_m: 5000, eig_m: 2.75}
