# The I/Q stimuli for a VDB receiver (docs/trials.md). Nothing here is a figure of the standard.
vdb-trials:
  channel: 39999
  frames_in_loop: 8
  least_loops: 9
  sample_rate_hz: 336000
  # A generator's carrier leak and its mirror images then stay out of the channel.
  channel_above_centre_hz: 50000
  strongest_dbfs: -7

  # Sixteen bits cannot hold the 15 dBm of another station beside the -87 dBm of the desired one.
  other_slots_over_desired_db: 46
  # So that no symbol or carrier of another transmitter keeps step with the desired one
  undesired_delay_s: 4e-5
  co_channel_offset_hz: 131

  # An assumption, since this project lacks Chapter 3, 3.3: a conventional VOR with no identification or voice
  vor: {tone_hz: 30, subcarrier_hz: 9960, deviation_ratio: 16, depth: 0.3}
