# The GCID, and the FAS data with its alert limits, before and during the final stages.
airborne-scenarios-approaches:
  unusable-gcid:
    clauses: [B-3.6.8.3.1.8.2.1]
    setups: &below-gast-d [gast-a, gast-b, gast-c]
    for_each: {values: &gcids [0, 1, 2, 3, 4, 5, 6, 7], except: [B-3.6.8.3.1.8.2.1, usable_gcids]}
    <<: &gcid-changes-before
      final_stages_from_s: 2
      broadcast: [{from_s: 0, types: [2], set: {gcid: $value}}]
    expect: &withheld [{that: no-guidance, at_s: [2.5, 4]}]

  approach-without-type-2:
    clauses: [B-3.6.8.3.1.8.2.1]
    setups: *below-gast-d
    from_start: true
    broadcast: [{types: [2], drop: all}]
    expect: *withheld

  unhealthy-station-first-heard-in-the-final-stages:
    clauses: [B-3.6.8.3.1.8.2.1]
    setups: *below-gast-d
    place: final
    from_start: true
    broadcast: [{until_s: -4, types: [2], drop: all}, {types: [2], set: {gcid: 7}}]
    expect: *withheld

  usable-gcid:
    <<: *gcid-changes-before
    clauses: [B-3.6.8.3.1.8.2.1]
    setups: *below-gast-d
    for_each: {of: [B-3.6.8.3.1.8.2.1, usable_gcids]}
    may_decline: true
    expect: &served [{that: served, at_s: [4]}]

  gcid-unusable-for-gast-d:
    <<: *gcid-changes-before
    clauses: [B-3.6.8.3.1.8.2.2]
    setups: [gast-d]
    for_each: {values: *gcids, except: [B-3.6.8.3.1.8.2.2, usable_gcids]}
    expect: [{that: no-guidance, at_s: [2.5, 4], or_fallback: true}]

  gcid-usable-for-gast-d:
    <<: *gcid-changes-before
    clauses: [B-3.6.8.3.1.8.2.2]
    setups: [gast-d]
    for_each: {of: [B-3.6.8.3.1.8.2.2, usable_gcids]}
    may_decline: true
    expect: *served

  no-fallback-from-an-unhealthy-station:
    clauses: [B-3.6.8.3.1.8.2.1]
    setups: [gast-d]
    final_stages_from_s: 2
    broadcast: [{from_s: 0, types: [2], set: {gcid: 7}}]
    expect: *withheld

  gcid-falls-in-the-final-stages:
    clauses: [B-3.6.8.3.1.8.3]
    setups: &approach-services [gast-a, gast-b, gast-c, gast-d]
    place: final
    broadcast:
      - {from_s: 0, types: [2], set: {gcid: 1}}
      - {from_s: 2, types: [2], set: {gcid: 7}}
    expect: &unmoved [{that: served, at_s: [2, 4]}]

  gcid-recovers-in-the-final-stages:
    clauses: [B-3.6.8.3.1.8.3]
    setups: *approach-services
    place: final
    from_start: true
    broadcast: [{until_s: 0, types: [2], set: {gcid: 7}}]
    expect: *withheld

  fasval-do-not-use:
    clauses: [B-3.6.8.3.1.8.4]
    setups: *approach-services
    final_stages_from_s: 2
    broadcast: [{from_s: 0, types: [4], set: {data_sets.1.fasval_m: null}}]
    expect: &no-vertical [{that: no-vertical-guidance, at_s: [2.5, 4]}]

  faslal-do-not-use:
    clauses: [B-3.6.8.3.1.8.5]
    setups: *approach-services
    final_stages_from_s: 2
    broadcast: [{from_s: 0, types: [4], set: {data_sets.1.faslal_m: null}}]
    expect: *withheld

  another-approach-withdrawn:
    clauses: [B-3.6.8.3.1.2.1/navigation]
    also_shows: [B-3.6.8.3.1.8.4, B-3.6.8.3.1.8.5]
    when: {type-4: true}
    setups: *approach-services
    final_stages_from_s: 2
    broadcast: [{from_s: 0, types: [4], set: {data_sets.0.fasval_m: null, data_sets.0.faslal_m: null}}]
    expect: *served

  limits-fall-in-the-final-stages:
    clauses: [B-3.6.8.3.1.8.6]
    setups: *approach-services
    place: final
    broadcast:
      - {from_s: 0, types: [4], set: {data_sets.1.fasval_m: 0.2, data_sets.1.faslal_m: 0.2}}
      - {from_s: 2, types: [4], set: {data_sets.1.fasval_m: null, data_sets.1.faslal_m: null}}
    expect: *unmoved

  fasval-recovers-in-the-final-stages:
    clauses: [B-3.6.8.3.1.8.6]
    setups: *approach-services
    place: final
    from_start: true
    broadcast: [{until_s: 0, types: [4], set: {data_sets.1.fasval_m: null}}]
    expect: *no-vertical

  faslal-recovers-in-the-final-stages:
    clauses: [B-3.6.8.3.1.8.6]
    setups: *approach-services
    place: final
    from_start: true
    broadcast: [{until_s: 0, types: [4], set: {data_sets.1.faslal_m: null}}]
    expect: *withheld

  bad-fas-crc:
    clauses: [B-3.6.8.3.1.8.7]
    setups: *approach-services
    when: {type-4: true}
    from_start: true
    broadcast: [{types: [4], set: {data_sets.1.mismatched_fas_crc_hex: 5EED0BAD}}]
    expect: *withheld

  fas-damaged-later:
    stays_at_home: true
    clauses: [B-3.6.8.3.1.8.7]
    setups: *approach-services
    when: {type-4: true}
    place: above-the-path
    broadcast:
      - {from_s: 0, types: [4], set: {data_sets.1.mismatched_fas_crc_hex: 5EED0BAD, data_sets.1.ltp_height_m: 520.7}}
    # Wide enough for any of the usual definitions of a deviation, which is guidance.
    expect: &on-its-path [{that: deviations, at_s: [0, 2], tolerance_m: 2}]

  bad-fas-crc-in-the-database:
    clauses: [B-3.6.8.3.1.8.7]
    setups: &databases [gast-a-database, gast-b-database]
    from_start: true
    may_reject: true
    database: {mismatched_fas_crc_hex: 5EED0BAD}
    expect: *withheld

  precision-approach-on-channel:
    clauses: [B-3.6.8.3.1.8.9.1]
    setups: [gast-c, gast-d]
    sites: &across-a-meridian [the-date-line, a-valley]
    for_each: &broadcast-channels {of: [B-3.6.8.3.1.8.9.2, channels]}
    channel: $value
    place: above-the-path
    expect: *on-its-path

  apv-on-channel:
    clauses: [B-3.6.8.3.1.8.9.2]
    setups: [gast-a, gast-b]
    sites: *across-a-meridian
    for_each: *broadcast-channels
    channel: $value
    place: above-the-path
    expect: *on-its-path

  # The station's Type 4, which follows its Type 2, holds other paths. One has the selector of the database's.
  database-approach-on-channel:
    stays_at_home: true
    clauses: [B-3.6.8.3.1.8.9.3]
    setups: *databases
    for_each: {of: [B-3.6.8.3.1.8.9.3, channels]}
    channel: $value
    place: above-the-path
    more_types: [4]
    database: {ltp_latitude_deg: -33.930875, ltp_height_m: 521.5}
    expect: *on-its-path
