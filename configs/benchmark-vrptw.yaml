# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-vrptw
title: Classic VRPTW on Solomon's 56 instances, beside PyVRP
instances: ["C[12]0?", "R[12][01]?", "RC[12]0?"]
methods: [ialns, pyvrp]
seeds: 1
set: {crowd: false, fixed_cost: 0, distance_cost: 1, max_trips: 1, rounding: dimacs, time_limit: 10}
columns: [mean, reference_gap_pct, trucks]
reference: solutions  # the .sol files must lie beside the instances, in CROWDSHIP_INSTANCES
