# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-bounds
title: Lower bounds for the dearest settings of Tables 2, 3 and 6
instances: [C201, R201, RC201]
methods:
  - {method: milp, label: trucks only, crowd: false}
  - {method: milp, label: narrow windows, window_extension: 0.5}
  - {method: milp, label: even supply, sigma: inf, supply_total: 200, supply_shape: blocks, courier_range: 40}
seeds: 1
set: {capacity: 100, time_limit: 60}
columns: [mean, lower_bound, gap_pct]
