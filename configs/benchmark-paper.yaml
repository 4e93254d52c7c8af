# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-paper
title: The paper's 15 instances at 100 customers
instances: [C201, C202, C203, C204, C205, R201, R202, R203, R204, R205, RC201, RC202, RC203, RC204, RC205]
methods:
  - {method: ialns, label: 1s, time_limit: 1}
  - {method: ialns, label: 3s, time_limit: 3}
  - {method: ialns, label: 10s, time_limit: 10}
  - {method: ialns, label: 60s, time_limit: 60, seeds: 1}
  - {method: ialns-paper}
  - {method: sa}
seeds: 5
set: {capacity: 100}
columns: [mean, best, rsd_pct, reference_gap_pct, trucks, seconds, iterations_per_second]
reference: reference-best-0.1.csv
