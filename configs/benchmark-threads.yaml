# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-threads
title: Two threads for 5 s against one for 9 s
instances: [C201, C202, C203, C204, C205, R201, R202, R203, R204, R205, RC201, RC202, RC203, RC204, RC205]
methods:
  - {method: ialns, label: one-9s, time_limit: 9}
  - {method: ialns, label: two-5s, time_limit: 5, threads: 2}
seeds: 2
set: {capacity: 100}
columns: [mean, reference_gap_pct, iterations_done]
reference: reference-best-0.1.csv
