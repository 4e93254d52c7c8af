# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-operators-vrptw
title: Operators left out, on classic VRPTW
instances: ["C[12]0?", "R[12][01]?", "RC[12]0?"]
methods:
  - {method: ialns, label: all}
  - {method: ialns, label: no-strings, operators: -strings}
  - {method: ialns, label: no-swap-tails, operators: -swap-tails}
seeds: 2
set: {crowd: false, fixed_cost: 0, distance_cost: 1, max_trips: 1, rounding: dimacs, iterations: 100000}
columns: [mean, ci]
