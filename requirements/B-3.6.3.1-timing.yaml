- id: B-3.6.3.1.1
  title: Frames and slots
  statement: >-
    Time is divided into 500 ms frames, one starting on each UTC second and one half a second later. A frame
    has eight slots, A to H, of 62.5 ms each.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [recording]
  implemented_by: [gbas_ref.ground.schedule:Scheduler]
  parameters: {frame_s: 0.5, slot_s: 0.0625, slots: ABCDEFGH}

- id: B-3.6.3.1.2
  title: Bursts in slots
  statement: >-
    An assigned slot holds no more than one burst. A station begins to use a slot by sending a burst in it in
    five frames running, and afterwards sends one in it in at least one of every five frames.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [recording]
  interpretation: >-
    A slot that falls silent for good has gone out of use, unless the slot group still assigns it. A short
    initiation, or a pause in a slot that is not used in every frame, fails only in a recording that shows no loss
    of bursts.
  implemented_by: [gbas_ref.ground.schedule:Scheduler]
  parameters: {bursts_per_slot: 1, initiation_frames: 5, window_frames: 5}
  parts:
    one-burst: {what: at most one burst in a slot}
    initiation: {what: five bursts running when a slot comes into use}
    upkeep: {what: a burst in every five frames in each slot in use}

- id: B-3.6.3.1.3.1
  title: A burst fits its slot
  statement: Every burst lies within one 62.5 ms slot.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [recording]
  descriptive: [slot_s, burst_timing_us.ramp_up, burst_timing_us.stabilization, burst_timing_us.synchronization, burst_timing_us.longest_scrambled_data]
  parameters:
    slot_s: 0.0625
    # Table B-59
    burst_timing_us: {ramp_up: 190.5, stabilization: 285.7, synchronization: 1523.8, longest_scrambled_data: 58761.9, ramp_down: 285.7}

- id: B-3.6.3.1.3.2
  title: Start of a burst
  statement: A burst starts 95.2 µs into its slot, give or take 95.2 µs.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [recording, measurement]
  interpretation: >-
    A recording's times are taken to be at the transmitter. Unless the user gives the delay, steady lateness that up
    to 43 km of distance would explain is left undecided; that distance is an assumption.
  parameters:
    nominal_start_us: 95.2
    start_error: {at_most: 95.2, unit: us}

- id: B-3.6.3.1.3.3
  title: Alignment of the two polarizations
  statement: >-
    In GBAS/E, the horizontally polarized synchronization and ambiguity resolution field starts within 10 µs
    of the start of the vertically polarized burst.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {elliptical: true}
  verification: [measurement]
  parameters:
    polarization_offset: {at_most: 10, unit: us}

- id: B-3.6.3.1.4
  title: Ramp-up and stabilization
  statement: >-
    Power reaches 90% of its steady level within 190.5 µs (two symbols) of the start of the burst, and is
    steady within 476.2 µs (five symbols).
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [measurement]
  implemented_by: [gbas_ref.iq.modulator:Transmitter]
  interpretation: >-
    From I/Q, the burst starts five symbols before its synchronization field, and a pulse peaks in the middle
    of its symbol. The standard does not fix that, so a ramp that is late by less than half a symbol neither
    passes nor fails. Steady power is that of a symbol's peak. The standard gives "steady" no tolerance: we
    assume that within 5% passes, and that beyond the ramp-up's 10% fails. An overshoot fails only where
    the user states that the recorder's gain was fixed.
  parameters:
    ramp_up_power_fraction: 0.9
    ramp_up_time: {at_most: 190.5, unit: us}
    stabilization_time: {at_most: 476.2, unit: us}

- id: B-3.6.3.1.5
  title: Ramp-down
  statement: >-
    Within 285.7 µs (three symbols) of the last information symbol, power has fallen 30 dB or more below its
    steady level.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [measurement]
  implemented_by: [gbas_ref.iq.modulator:Transmitter]
  interpretation: >-
    From I/Q, the last information symbol ends half a symbol after its pulse peaks. The standard does not fix
    that, so a ramp that is late by less than half a symbol neither passes nor fails.
  parameters:
    ramp_down_db: 30
    ramp_down_time: {at_most: 285.7, unit: us}
