# gbas run --adapter "python examples/faulty_adapter.py" --known-failures examples/known-failures.yaml
format: 1
failures:
  - clause: B-3.6.5.5.1.3
    class: GAEC C
    cases: [3-reference-receivers]
    reason: K_ffmd for three receivers was mistyped. It is corrected in the next release.
    found: ["k_ffmd is 5.82, should be 5.81 ± 0.0001"]
