# How the ground scenarios are chained into trials (docs/trials.md). Nothing here is a figure of the standard.
station-trials:
  # Changes to ground-site. The threshold is 4.9 km away, so that a gradient of the threat model matters there.
  site:
    approach.ltp_longitude_deg: -24.5559
    aircraft.east_north_up_m: [-4890, 280, 30]
  # These are judged to the centimetre, so they wait until no filter shows how it started.
  after_start_up: {scenarios: [open-sky, crowded-sky, ephemeris-change, faulty-receiver], not_before_s: 450}
  # The bearings at which satellites rise or set
  horizon: {2: 185, 5: 290}

  # Each opens with `fault-free`, and its scenarios have these changes. A satellite that has failed then falls silent,
  # and a fault of the station comes last, so that no trial needs the station to recover. The satellites that
  # fail are those that weigh most in the vertical position.
  trials:
    corrections: {satellites: 12, scenarios: {ephemeris-change: {}, open-sky: {}}}
    crowded-sky: {satellites: 19, scenarios: {crowded-sky: {}}}
    changing-sky: {satellites: 7, scenarios: {changing-sky: {}, faulty-channels: {}}}
    faulty-receiver: {satellites: 7, scenarios: {ephemerides-change: {}, faulty-receiver: {}}}
    faulty-satellites:
      satellites: 11
      scenarios:
        step: {fault.satellite: 9}
        acceleration: {fault.satellite: 22}
        divergence: {fault.satellite: 30}
        ephemeris-faults: {ephemerides.0.satellite: 1, ephemerides.0.off_km: 600}
        all-receivers-faulty: {}
    broadcast-mismatch: {satellites: 6, scenarios: {broadcast-mismatch: {end_s: 245}}}
    out-of-slot: {satellites: 6, scenarios: {out-of-slot: {}}}
    excess-power: {satellites: 6, scenarios: {excess-power: {}}}
    gradients: {satellites: 8, only_with_type: 11, scenarios: {gradient: {}, gradient-reversed: {}}}
    wrong-orbits: {satellites: 7, only_with_type: 11, scenarios: {stale-ephemeris: {}, manoeuvre: {}}}

    corrections-with-glonass: {satellites: 5, with: GLONASS, others: 12, scenarios: {open-sky: {}}}
    faulty-satellites-with-glonass:
      satellites: 6
      with: GLONASS
      others: 6
      scenarios: {step: {fault.satellite: 52}, acceleration: {fault.satellite: 38}, divergence: {fault.satellite: 39}}
    corrections-with-sbas: {satellites: 6, with: SBAS, others: 4, scenarios: {open-sky: {}}}
    faulty-satellites-with-sbas:
      satellites: 6
      with: SBAS
      others: 3
      scenarios: {step: {fault.satellite: 133}, acceleration: {fault.satellite: 123}, divergence: {fault.satellite: 120}}

  # Those that need real orbits, real antennas or a real transmitter
  scenarios:
    changing-sky:
      report_from_s: 0
      end_s: 90
      fault: {from_s: 5}
      events:
        - {from_s: 10, rises: 2}
        - {from_s: 15, clock_jump: true, receivers: [1]}
        - {from_s: 25, slips: 19, cycles: 1, receivers: [2]}
        - {from_s: 28, loses: 19, for_s: 5, receivers: [4]}
        - {from_s: 35, clock_jump: true, receivers: [2, 3]}
        - {from_s: 45, sets: 5}
        - {from_s: 55, slips: 24, cycles: 300, receivers: [1, 2, 3, 4]}
        - {from_s: 70, clock_jump: true, receivers: [1, 4]}
    out-of-slot: {report_from_s: 0, end_s: 35, fault: {from_s: 5, out_of_slot: true}}
    excess-power: {report_from_s: 0, end_s: 35, fault: {from_s: 5, excess_power_db: 6}}
    # Within the threat model of D 7.5.6.1.7. The delay at the reference point does not change, so only the
    # differences between the antennas show it.
    gradient: {report_from_s: 0, end_s: 95, fault: {from_s: 5, satellite: 7, gradient_mm_km: 480, growing_s: 60}}
    gradient-reversed:
      {report_from_s: 0, end_s: 95, fault: {from_s: 5, satellite: 24, gradient_mm_km: -480, growing_s: 60}}
    # Types A1 and A2 of D 7.5.12.1.3.3, in the directions that the ranges show least. Type B is in ephemeris-faults.
    stale-ephemeris: {report_from_s: 0, end_s: 300, fault: {from_s: 5, stale: 2, off_km: 60}, events: [{from_s: 10, rises: 2}]}
    manoeuvre: {report_from_s: 0, end_s: 340, fault: {from_s: 5, satellite: 7, manoeuvre_m_s: 100}}
