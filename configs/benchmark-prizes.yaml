# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-prizes
title: 1,000 customers who may be left out, beside PyVRP
instances: [C1_10_1, R2_10_1]  # from PCVRPTW in PyVRP/Instances; CROWDSHIP_INSTANCES must be the folder of these
methods: [ialns, pyvrp]
seeds: 1
set: {crowd: false, fixed_cost: 0, distance_cost: 1, rounding: dimacs, max_trips: 1, time_limit: 60}
columns: [mean, reference_gap_pct, trucks]
reference: reference-published.csv
overrides:  # the files' own fleets
  - when: {instance: [C1_10_1]}
    set: {max_trucks: 100}
  - when: {instance: [R2_10_1]}
    set: {max_trucks: 19}
