# gbas gate --from baseline-2010 --to examples/draft-amendment.yaml
format: 1
title: A larger fault-free multiplier for four reference receivers
amends: baseline-2010
note: This is an example, which nobody has proposed.

change:
  - id: B-3.6.5.5.1.3
    parameters: {k_ffmd: {4: 5.9}}
