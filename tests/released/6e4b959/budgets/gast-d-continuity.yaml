# The example allocation in the ICAO Navigation Systems Panel's GAST D concept paper (2009, Appendix A).
# From 200 ft to the threshold, six satellites are critical. From there through the rollout, three are.
format: 1
kind: risk
name: GAST D continuity allocation
class: FAST D

trees:
  - name: Signal in space
    exposure: 30 s
    any:
      - name: Ground subsystem
        any:
          - name: Failure or false alert
            probability: 2e-6
            per: 15 s
            claims: [{clause: B-3.6.7.1.3.2, figure: interruption_risk}]
          - name: Ranging source monitors
            any:
              - name: False exclusion, approach
                during: 15 s
                count: 6
                any:
                  - name: One satellite
                    probability: &exclusion 2e-7
                    per: 15 s
                    claims: [{clause: B-3.6.7.1.3.2, figure: false_exclusion_risk}]
              - {name: "False exclusion, rollout", during: 15 s, count: 3, probability: *exclusion, per: 15 s}
      - name: Airborne subsystem
        any:
          - name: Loss of a ranging source
            any:
              - {name: "Loss, approach", during: 15 s, probability: 2.57e-6}
              - {name: "Loss, rollout", during: 15 s, probability: 1.28e-6}
          - {name: VDB reception, probability: 6e-8, per: 30 s}
          - name: Protection level above the limit
            any:
              - {name: "Level, approach", during: 15 s, probability: 4e-8}
              - {name: "Level, rollout", during: 15 s, probability: 0.5e-8}
          - {name: Airborne monitors, probability: 1.5e-7, per: 15 s}
