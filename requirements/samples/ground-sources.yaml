# The ground scenarios that are run again for a station with GLONASS or SBAS. Nothing here is a figure of the standard.
# Each has the GPS satellites of its namesake, the first `others` of these, and the changes given by dotted path.
ground-sources:
  GLONASS:
    # How far GLONASS time is from GPS time. No clock offset in the request tells of it, so the corrections must.
    time_offset_m: 18
    satellites:
      - {<<: &glonass {radius_km: 25510, inclination_deg: 64.8}, id: 44, node_deg: 10, anomaly_deg: 30, iod: 41, clock_m: 21700}
      - {<<: *glonass, id: 38, node_deg: -110, anomaly_deg: 75, iod: 95, clock_m: -40300}
      - {<<: *glonass, id: 61, node_deg: 130, anomaly_deg: 165, iod: 1, clock_m: 9400}
      - {<<: *glonass, id: 52, node_deg: -110, anomaly_deg: 135, iod: 41, clock_m: -77200}
      - {<<: *glonass, id: 39, node_deg: -110, anomaly_deg: 30, iod: 41, clock_m: 53800}
      - {<<: *glonass, id: 40, node_deg: -110, anomaly_deg: 105, iod: 41, clock_m: -12900}
      - {<<: *glonass, id: 46, node_deg: 10, anomaly_deg: -15, iod: 41, clock_m: 68100}
      - {<<: *glonass, id: 47, node_deg: 10, anomaly_deg: 75, iod: 39, clock_m: -3600}
      - {<<: *glonass, id: 50, node_deg: -50, anomaly_deg: 45, iod: 41, clock_m: 30500}
      - {<<: *glonass, id: 55, node_deg: 130, anomaly_deg: 105, iod: 41, clock_m: -58700}
      - {<<: *glonass, id: 57, node_deg: 130, anomaly_deg: 135, iod: 41, clock_m: 14200}
      - {<<: *glonass, id: 59, node_deg: 130, anomaly_deg: 195, iod: 41, clock_m: -26400}
    scenarios:
      fault-free: &four {others: 4}
      open-sky: {others: 12, satellites: 5}
      ephemeris-change:
        <<: *four
        ephemerides: [{satellite: 44, received_s: 215, iod: 43, clock_m: 21702}]
      ephemeris-faults:
        others: 6
        ephemerides:
          - {fault: wrong-ephemeris, satellite: 44, received_s: 215, iod: 43, node_deg: 10.962093, anomaly_deg: 31.036717, inclination_deg: 66.3}
          - {fault: crc-without-iod, satellite: 38, received_s: 215, clock_m: -40298}
      step: &glonass-fault {<<: *four, fault.satellite: 44}
      acceleration: *glonass-fault
      divergence: *glonass-fault

  # A geostationary satellite's node is its longitude. Its `iod` numbers its navigation message, and no station sends it.
  SBAS:
    satellites:
      - {<<: &sbas {radius_km: 42164, inclination_deg: 0, anomaly_deg: 0}, id: 120, node_deg: -15.5, iod: 17, clock_m: 12}
      - {<<: *sbas, id: 123, node_deg: 31.5, iod: 203, clock_m: -31}
      - {<<: *sbas, id: 133, node_deg: -55, iod: 0, clock_m: 7}
      - {<<: *sbas, id: 138, node_deg: -85, iod: 88, clock_m: 24}
    scenarios:
      fault-free: &one {others: 1}
      open-sky: {others: 4, satellites: 6}
      step: &sbas-fault {<<: *one, fault.satellite: 120}
      acceleration: *sbas-fault
      divergence: *sbas-fault
