# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-exact
title: Bounds at 100 customers
instances: [C201, C202, C203, C204, C205, R201, R202, R203, R204, R205, RC201, RC202, RC203, RC204, RC205]
methods: [{method: milp, time_limit: 120}]
seeds: 1
set: {capacity: 100}
columns: [mean, lower_bound, gap_pct, reference_gap_pct, seconds]
reference: reference-best-0.1.csv
