# yaml-language-server: $schema=schema.json
format: 1
name: table1
title: "Table 1: the MILP, IALNS and SA"
instances: [C201, C202, C203, C204, C205, R201, R202, R203, R204, R205, RC201, RC202, RC203, RC204, RC205]
methods:
  - {method: milp-paper, time_limit: 120, seeds: 1}  # the paper's model alone, which it gives Gurobi for 3600 s
  - {method: milp, time_limit: 120, seeds: 1}
  - ialns
  - ialns-paper  # this and sa have the paper's parameters by default
  - sa
seeds: 5
set: {capacity: 100}
sweep: {customers: [10, 100]}
overrides:
  - when: {method: [milp-paper, milp], customers: 10}
    set: {time_limit: 300}
  - when: {method: ialns, customers: 100}
    set: {time_limit: 10}
columns: [mean, ci, seconds, gap_pct, rsd_pct, gap1_pct, gap2_pct]
paper: {file: paper/table1.csv, source: "Li, Lei and Zhao (2025), Table 1"}
