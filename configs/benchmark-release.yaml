# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-release
title: Multi-trip days with release times, beside PyVRP
instances:  # by Yang (2023), from MTVRPTWR in PyVRP/Instances; put them in CROWDSHIP_INSTANCES
  [C201R0.5, C202R0.5, C203R0.5, C204R0.5, C205R0.5, C206R0.5, C207R0.5, C208R0.5, R201R0.5, R202R0.5, R203R0.5,
   R204R0.5, R205R0.5, R206R0.5, R207R0.5, R208R0.5, R209R0.5, R210R0.5, R211R0.5, RC201R0.5, RC202R0.5, RC203R0.5,
   RC204R0.5, RC205R0.5, RC206R0.5, RC207R0.5, RC208R0.5]
methods: [ialns, pyvrp]
seeds: 1
set: {crowd: false, fixed_cost: 0, distance_cost: 1, rounding: dimacs, max_trucks: 8, time_limit: 10}
columns: [mean, reference_gap_pct, trucks]
reference: reference-published.csv
