# The risks of terminal area navigation with a Category I station, from the inputs of R. Braff,
# "LAAS Performance for Terminal Area Navigation" (MITRE, 2001). Equation numbers are the paper's.
format: 1
kind: risk
name: Terminal area navigation (Braff)

inputs:
  satellites: 12
  receivers: 3
  failure_classes: 6
  class_failures_per_hour: 1e-4 / failure_classes
  k_ffmd: 10
  k_md: 5.3
  k_threshold: 5.6
  # A-4: the monitor's noise that just meets Category I, in units of σ_pr_gnd
  noise_acquisition: 4.9 / (k_threshold + 3.7)
  noise_operation: 4.9 / (k_threshold + 3.1)
  # A-5
  k_merr: k_ffmd / sqrt(2)
  p_md_acquisition: Q(k_merr / noise_acquisition - k_threshold)
  p_md_operation: Q(k_merr / noise_operation - k_threshold)
  raim: 0.987
  raim_with_exclusion: 0.822
  b_value_alarm: 2 * Q(5.6)
  # Table B-1. With four or five in view, every satellite is critical.
  four_in_view: 0.0009 * 0.0101
  five_in_view: 0.0009 * 0.0747 + 0.0618 * 0.0172
  critical_satellites: 4 * four_in_view + 5 * five_in_view

trees:
  - name: Integrity
    exposure: 1 h
    claims: [{clause: 3.7.2.4.1, figure: terminal_integrity_risk}]
    any:
      - name: Protection levels
        claims: [{clause: B-3.6.7.1.2.2.2}]
        any:
          - {name: Fault free (H0), probability: exp(-k_ffmd^2 / 2), per: 100 s}
          - name: One reference receiver (H1)
            note: The paper gives only the order of this risk. The prior here is its failure rate for a receiver.
            all:
              - {name: A receiver fails, mean_time_between: 1e4 h, count: receivers}
              - {name: The error passes HPL, probability: exp(-k_md^2 / 2)}
      - name: Ground subsystem
        claims: [{clause: B-3.6.7.1.2.1.4}]
        any:
          - name: Ranging sources
            count: satellites * failure_classes
            any:
              - name: At acquisition
                note: A failure stays unannounced for an hour on average.
                probability: class_failures_per_hour * p_md_acquisition
              - name: In operation
                all:
                  - {name: The source fails, probability: class_failures_per_hour, per: 1 h}
                  - {name: The monitor misses it, probability: p_md_operation}
          - {name: VDB message corruption, probability: 5e-11, per: 150 s}
          - name: Other failures
            note: The Category I allocation, times the factor of 0.4 that the paper recommends.
            probability: 0.4 * 1e-8
            per: 150 s

  - name: Continuity
    exposure: 1 h
    claims: [{clause: 3.7.2.4.1, figure: terminal_continuity_risk}]
    any:
      - name: Due to the station
        any:
          - name: VDB failure
            all:
              - {name: The VDB fails, probability: 1.1e-6, per: 15 s}
              - name: RAIM does not carry on
                any:
                  - {name: No RAIM (B-1), probability: 1 - raim}
                  - name: RAIM cannot exclude a failure (B-2)
                    all:
                      - {name: Detection only, probability: raim - raim_with_exclusion}
                      - {name: A satellite fails, mean_time_between: 5540 h, count: satellites}
          - name: Receivers and other false detections
            any:
              - name: Two receivers fail (B-3)
                all:
                  - {name: Receivers fail, mean_time_between: 1e4 h, at_least: 2, count: receivers}
                  - &no_raim {name: No RAIM, probability: 1 - raim}
              - name: A critical satellite is excluded (B-4)
                all:
                  - name: False detection of one satellite
                    note: The paper's text has three classes, but its result needs all six.
                    probability: 1e-8
                    per: 15 s
                    count: failure_classes
                  - &critical {name: Critical satellites on average, probability: critical_satellites}
          - name: Sigma monitor
            all:
              - name: Two receivers are excluded (B-6)
                note: The paper's text divides this rate among the receivers, but its result does not.
                probability: 1e-7
                per: 15 s
                at_least: 2
                count: receivers
              - *no_raim
          - name: B value monitor
            any:
              - name: Two receivers are excluded by B values
                at_least: 2
                count: receivers
                any:
                  - name: One receiver is excluded (B-7)
                    window: 100 s
                    probability: b_value_alarm
                    at_least: 2
                    count: satellites
              - name: A critical satellite is excluded by B values (B-8)
                all:
                  - {name: Two alarms, window: 100 s, probability: b_value_alarm, at_least: 2, count: receivers}
                  - *critical
      - name: Satellite loss
        all:
          - {name: A satellite is lost, mean_time_between: 5550 h}
          - *critical
