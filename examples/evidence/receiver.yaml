# Complete evidence for a fictional GAEC D receiver.
# The equipment, the documents, the figures and the data are all invented, to show what a complete file looks like.
format: 1
name: Fictional receiver
class: GAEC CD/G1
conditions: {positioning: no, type-101: no, database: no}
claims:
  - {clause: B-3.6.2.2, document: Fictional test report RX-1}

  - {clause: B-3.6.3.2, document: Fictional test report RX-1}
  - {clause: B-3.6.3.2.1, document: Fictional test report RX-1}
  - {clause: B-3.6.3.3.1, part: coding, document: Fictional test report RX-1}
  - {clause: B-3.6.3.3.2, document: Fictional test report RX-1}
  - {clause: B-3.6.3.3.3, document: Fictional test report RX-1}
  - {clause: B-3.6.3.3.4, document: Fictional test report RX-1}
  - {clause: B-3.6.3.3.5, document: Fictional test report RX-1}
  - {clause: B-3.6.3.3.5.1, document: Fictional test report RX-1}
  - {clause: B-3.6.3.3.5.2, document: Fictional test report RX-1}
  - {clause: B-3.6.3.3.5.3, document: Fictional test report RX-1}
  - {clause: B-3.6.3.3.5.4, document: Fictional test report RX-1}
  - {clause: B-3.6.3.3.5.5, document: Fictional test report RX-1}
  - {clause: B-3.6.3.3.6.1, document: Fictional test report RX-1}
  - {clause: B-3.6.3.3.6.2, document: Fictional test report RX-1}
  - {clause: B-3.6.3.4, document: Fictional test report RX-1}
  - {clause: B-3.6.3.4.1, document: Fictional test report RX-1}
  - {clause: B-3.6.3.4.2, document: Fictional test report RX-1}
  - {clause: B-3.6.3.4.2.1, document: Fictional test report RX-1}
  - {clause: B-3.6.3.4.2.2, document: Fictional test report RX-1}
  - {clause: B-3.6.3.4.2.3, document: Fictional test report RX-1}
  - {clause: B-3.6.3.4.2.4, document: Fictional test report RX-1}
  - {clause: B-3.6.3.4.2.5, document: Fictional test report RX-1}

  - {clause: B-3.6.4.1, part: coding, document: Fictional test report RX-1}
  - {clause: B-3.6.4.2.1, document: Fictional test report RX-1}
  - {clause: B-3.6.4.2.2, part: coding, document: Fictional test report RX-1}
  - {clause: B-3.6.4.2.2, part: first-source, document: Fictional test report RX-1}
  - {clause: B-3.6.4.2.3, part: coding, document: Fictional test report RX-1}
  - {clause: B-3.6.4.2.3, part: gps-ephemeris-crc, document: Fictional test report RX-1}
  - {clause: B-3.6.4.2.4, part: coding, document: Fictional test report RX-1}
  - {clause: B-3.6.4.3, part: coding, document: Fictional test report RX-1}
  - {clause: B-3.6.4.3.1, part: coding, document: Fictional test report RX-1}
  - {clause: B-3.6.4.3.2, part: reading, document: Fictional test report RX-1}
  - {clause: B-3.6.4.3.2.1, document: Fictional test report RX-1}
  - {clause: B-3.6.4.3.2.2, part: coding, document: Fictional test report RX-1}
  - {clause: B-3.6.4.3.2.3, document: Fictional test report RX-1}
  - {clause: B-3.6.4.5, document: Fictional test report RX-1}
  - {clause: B-3.6.4.5.1, part: coding, document: Fictional test report RX-1}
  - {clause: B-3.6.4.5.1, part: fas-crc, document: Fictional test report RX-1}
  - {clause: B-3.6.4.11.1, document: Fictional test report RX-1}
  - {clause: B-3.6.4.11.2, part: coding, document: Fictional test report RX-1}
  - {clause: B-3.6.4.11.2, part: first-source, document: Fictional test report RX-1}
  - {clause: B-3.6.4.11.3, part: coding, document: Fictional test report RX-1}
  - {clause: B-3.6.4.11.4, part: coding, document: Fictional test report RX-1}

  - {clause: B-3.6.5.1, part: filter, document: Fictional test report RX-1}
  - clause: B-3.6.5.1
    part: raw-ranges
    document: Fictional design review RX-4
    figures: {code_loop_bandwidth: 0.15 Hz}
  - {clause: B-3.6.5.2, document: Fictional test report RX-1}
  - {clause: B-3.6.5.3.1, document: Fictional test report RX-1}
  - {clause: B-3.6.5.3.2, document: Fictional test report RX-1}
  - {clause: B-3.6.5.4, document: Fictional test report RX-1}
  - {clause: B-3.6.5.5.1, document: Fictional test report RX-1}
  - {clause: B-3.6.5.5.1.1.1, document: Fictional test report RX-1}
  - {clause: B-3.6.5.5.1.1.2, document: Fictional test report RX-1}
  - {clause: B-3.6.5.5.1.2, document: Fictional test report RX-1}
  - {clause: B-3.6.5.5.1.3, document: Fictional test report RX-1}
  - {clause: B-3.6.5.6.1, document: Fictional test report RX-1}
  - {clause: B-3.6.5.7, document: Fictional test report RX-1}
  - {clause: B-3.6.5.8.1, document: Fictional test report RX-1}

  - {clause: B-3.6.6, part: type-1, document: Fictional test report RX-1}
  - {clause: B-3.6.6, part: type-11, document: Fictional test report RX-1}
  - {clause: B-3.6.6, part: type-2, document: Fictional test report RX-1}
  - {clause: B-3.6.6, part: block-1, document: Fictional test report RX-1}
  - {clause: B-3.6.6, part: type-4, document: Fictional test report RX-1}

  - {clause: B-3.6.8.1, part: core, document: Fictional design review RX-4}
  - clause: B-3.6.8.2.1.1
    part: gps
    document: Fictional measurement report RX-2
    range_errors: {file: receiver-range-errors.csv, designator: B}
  - clause: B-3.6.8.2.2.1
    document: Fictional measurement report RX-2
    bench: {file: receiver-bench.csv}
  - clause: B-3.6.8.2.2.2
    document: Fictional measurement report RX-2
    bench: {file: receiver-bench.csv}
  - clause: B-3.6.8.2.2.3
    document: Fictional measurement report RX-2
    bench: {file: message-failures.csv}
  - clause: B-3.6.8.2.2.4
    document: Fictional measurement report RX-2
    bench: {file: receiver-bench.csv}
  - clause: B-3.6.8.2.2.5.1
    document: Fictional measurement report RX-2
    bench: {file: receiver-bench.csv}
  - clause: B-3.6.8.2.2.5.2
    document: Fictional measurement report RX-2
    bench: {file: receiver-bench.csv}
  - clause: B-3.6.8.2.2.6.1
    document: Fictional measurement report RX-2
    bench: {file: receiver-bench.csv}
  - clause: B-3.6.8.2.2.6.2
    document: Fictional measurement report RX-2
    bench: {file: receiver-bench.csv}
  - clause: B-3.6.8.2.2.6.3
    document: Fictional measurement report RX-2
    bench: {file: receiver-bench.csv}
  - clause: B-3.6.8.2.2.7
    document: Fictional measurement report RX-2
    bench: {file: receiver-bench.csv}
  - clause: B-3.6.8.2.2.8.1
    document: Fictional measurement report RX-2
    bench: {file: out-of-band.csv}
  - clause: B-3.6.8.2.2.8.2
    document: Fictional measurement report RX-2
    bench: {file: desensitization.csv}
  - clause: B-3.6.8.2.2.8.3
    document: Fictional measurement report RX-2
    bench: {file: intermodulation.csv}
  - {clause: B-3.6.8.3.1.1, document: Fictional test report RX-1}
  - {clause: B-3.6.8.3.1.2, document: Fictional test report RX-1}
  - {clause: B-3.6.8.3.1.2.1, part: navigation, document: Fictional test report RX-1}
  - {clause: B-3.6.8.3.1.2.2.1, document: Fictional test report RX-1}
  - {clause: B-3.6.8.3.1.2.2.2, document: Fictional test report RX-1}
  - {clause: B-3.6.8.3.1.2.2.3, document: Fictional test report RX-1}
  - {clause: B-3.6.8.3.1.3, document: Fictional test report RX-1}
  - {clause: B-3.6.8.3.1.4, document: Fictional test report RX-1}
  - {clause: B-3.6.8.3.1.5, document: Fictional test report RX-1}
  - {clause: B-3.6.8.3.1.6.1, document: Fictional test report RX-1}
  - {clause: B-3.6.8.3.1.6.2, document: Fictional test report RX-1}
  - clause: B-3.6.8.3.1.7
    document: Fictional test report RX-1
    figures: {age: 96 s}
  - clause: B-3.6.8.3.1.8.1
    document: Fictional test report RX-1
    figures: {age: 2.8 s}
  - {clause: B-3.6.8.3.1.8.2.1, document: Fictional test report RX-1}
  - {clause: B-3.6.8.3.1.8.2.2, document: Fictional test report RX-1}
  - {clause: B-3.6.8.3.1.8.3, document: Fictional test report RX-1}
  - {clause: B-3.6.8.3.1.8.4, document: Fictional test report RX-1}
  - {clause: B-3.6.8.3.1.8.5, document: Fictional test report RX-1}
  - {clause: B-3.6.8.3.1.8.6, document: Fictional test report RX-1}
  - {clause: B-3.6.8.3.1.8.7, document: Fictional test report RX-1}
  - {clause: B-3.6.8.3.1.8.8, document: Fictional test report RX-1}
  - {clause: B-3.6.8.3.1.8.9.1, document: Fictional test report RX-1}
  - clause: B-3.6.8.3.2.1
    document: Fictional measurement report RX-2
    overbound: {file: receiver-range-errors.csv}
  - clause: B-3.6.8.3.2.1
    document: Fictional safety case RX-3
    note: Covers the tails beyond the reach of the samples.
  - {clause: B-3.6.8.3.2.2, document: Fictional test report RX-1}
  - {clause: B-3.6.8.3.3.1, document: Fictional test report RX-1}
  - clause: B-3.6.8.3.3.2
    document: Fictional test report RX-1
    figures: {time_to_check: 0.8 s}
  - clause: B-3.6.8.3.3.3.1
    document: Fictional test report RX-1
    figures: {time_to_compute: 0.8 s}
  - clause: B-3.6.8.3.4.1
    document: Fictional test report RX-1
    figures: {time_out: 2.8 s}
  - clause: B-3.6.8.3.4.3
    document: Fictional test report RX-1
    figures: {time_out_below: 1.2 s, time_out_above: 2.8 s}
  - {clause: B-3.6.8.3.5.1, document: Fictional test report RX-1}
  - {clause: B-3.6.8.3.5.2, document: Fictional test report RX-1}
  - {clause: B-3.6.8.3.6, document: Fictional test report RX-1}
