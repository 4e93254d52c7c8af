# yaml-language-server: $schema=schema.json
format: 1
name: table4
title: "Table 4: the cost of a kilometre (C_d)"
instances: [C201, R201, RC201]
methods: [ialns]
seeds: 5
set: {capacity: 100, time_limit: 10}
sweep: {distance_cost: [2, 4, 8, 16, 32]}
columns: [mean, ci, cost_travel, trucks, couriers, couriers_ci, customers_per_truck]
paper: {file: paper/table4.csv, source: "Li, Lei and Zhao (2025), Table 4"}
