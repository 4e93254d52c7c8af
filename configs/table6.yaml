# yaml-language-server: $schema=schema.json
format: 1
name: table6
title: "Table 6: how supply is spread over the day (σ)"
instances: [C201, R201, RC201]
methods: [ialns]
seeds: 5
set: {capacity: 100, supply_total: 200, supply_shape: blocks, courier_range: 40, time_limit: 10}
sweep: {sigma: [inf, 9, 4.5, 3, 1, 0]}
columns: [peak_supply, mean, ci, trucks, couriers, periods_used, couriers_per_period, mean_wage]
paper: {file: paper/table6.csv, source: "Li, Lei and Zhao (2025), Table 6"}
