# Loss of corrections. Each is flown twice, so that one epoch falls 0.02 s inside the limit and one 0.02 s outside.
airborne-scenarios-time-outs:
  stale-corrections:
    clauses: [B-3.6.8.3.1.8.1]
    setups: [gast-a, gast-b, gast-c, gast-d]
    <<: &loss
      place: just-above-200-ft
      latencies_s: [0.48, 0.02]
      broadcast: [{from_s: 0, types: [1, 101], drop: all}]
    expect:
      - that: no-guidance
        deadline: &stale
          limit: [B-3.6.8.3.1.8.1, age]
          since_frame_s: -0.5
          plot: "Age of corrections: time until guidance ends"

  stale-type-1-in-positioning:
    <<: *loss
    clauses: [B-3.6.8.3.1.9.1]
    setups: [positioning]
    expect: [{that: no-guidance, deadline: {<<: *stale, limit: [B-3.6.8.3.1.9.1, age]}}]

  stale-type-101-in-positioning:
    <<: *loss
    clauses: [B-3.6.8.3.1.9.2]
    setups: [positioning-101]
    expect: [{that: no-guidance, deadline: {<<: *stale, limit: [B-3.6.8.3.1.9.2, age]}}]

  # One epoch falls between the time-outs of the two halves, which come a slot apart.
  stale-first-half:
    clauses: [B-3.6.8.3.1.8.1]
    setups: [gast-a, gast-b, gast-c]
    <<: &linked-loss
      place: just-above-200-ft
      latencies_s: [0.52]
      broadcast: [{from_s: 0, linked: true}, {from_s: 0.5, drop: all}]
    expect:
      - that: unused
        sources: &first-half [3, 7, 11, 14]
        deadline: {limit: [B-3.6.8.3.1.8.1, age], since_frame_s: &first-half-s -0.0625}

  stale-first-half-in-positioning:
    <<: *linked-loss
    clauses: [B-3.6.8.3.1.9.1]
    setups: [positioning]
    expect: [{that: unused, sources: *first-half, deadline: {limit: [B-3.6.8.3.1.9.1, age], since_frame_s: *first-half-s}}]

  stale-first-half-of-type-101-in-positioning:
    <<: *linked-loss
    clauses: [B-3.6.8.3.1.9.2]
    setups: [positioning-101]
    expect: [{that: unused, sources: *first-half, deadline: {limit: [B-3.6.8.3.1.9.2, age], since_frame_s: *first-half-s}}]

  type-1-lost:
    <<: *loss
    clauses: [B-3.6.8.3.4.1]
    setups: [gast-c]
    expect: &gast-c-alert
      - that: alert
        deadline: &message-loss
          limit: [B-3.6.8.3.4.1, time_out]
          since_frame_s: -0.5
          early_is_remarked: true
          plot: "Message loss: time until the alert or the fallback"

  # Test messages, damaged ones and another station's do not count as received.
  only-unusable-messages:
    clauses: [B-3.6.8.3.4.1]
    setups: [gast-c]
    latencies_s: [0.48, 0.02]
    broadcast: &only-unusable
      - {from_s: 0, drop: all}
      - {from_s: 0, copy: true, bad_crc: true}
      - {from_s: 0, copy: true, set: {block_identifier: 0xFF}}
      - {from_s: 0, copy: true, set: {gbas_id: TS7L}}
    expect: *gast-c-alert

  corrections-lost:
    <<: *loss
    clauses: [B-3.6.8.3.4.2]
    setups: [gast-a, gast-b]
    expect: &apv-alert [{that: alert, deadline: {<<: *message-loss, limit: [B-3.6.8.3.4.2, time_out]}}]

  only-unusable-messages-in-apv:
    clauses: [B-3.6.8.3.4.2]
    setups: [gast-a, gast-b]
    latencies_s: [0.48, 0.02]
    broadcast: *only-unusable
    expect: *apv-alert

  type-1-lost-above-200-ft:
    <<: *loss
    clauses: [B-3.6.8.3.4.3]
    setups: [gast-d]
    expect: &above [{that: alert, or_fallback: true, deadline: {<<: *message-loss, limit: [B-3.6.8.3.4.3, time_out_above]}}]

  type-11-lost-above-200-ft:
    <<: *loss
    clauses: [B-3.6.8.3.4.3]
    setups: [gast-d]
    broadcast: &type-11-lost [{from_s: 0, types: [11], drop: all}]
    expect: *above

  type-1-lost-below-200-ft:
    <<: *loss
    sites: [a-plateau]
    clauses: [B-3.6.8.3.4.3]
    setups: [gast-d]
    place: just-below-200-ft
    expect: &below [{that: alert, or_fallback: true, deadline: {<<: *message-loss, limit: [B-3.6.8.3.4.3, time_out_below]}}]

  # The height counts from the threshold, wherever the reference point is.
  type-11-lost-below-200-ft:
    <<: *loss
    sites: [a-plateau]
    clauses: [B-3.6.8.3.4.3]
    setups: [gast-d]
    place: just-below-200-ft
    broadcast: *type-11-lost
    expect: *below

  type-1-lost-in-positioning:
    <<: *loss
    clauses: [B-3.6.8.3.4.4]
    setups: [positioning]
    expect: [{that: alert, deadline: {<<: *message-loss, limit: [B-3.6.8.3.4.4, time_out]}}]

  type-101-lost-in-positioning:
    <<: *loss
    clauses: [B-3.6.8.3.4.5]
    setups: [positioning-101]
    expect: [{that: alert, deadline: {<<: *message-loss, limit: [B-3.6.8.3.4.5, time_out]}}]
