# yaml-language-server: $schema=schema.json
format: 1
name: table5
title: "Table 5: how supply answers to the wage (δ)"
instances: [C201, R201, RC201]
methods: [ialns]
seeds: 5
set: {capacity: 100, time_limit: 10}
sweep: {delta: [8, 16, 32, 64, 128]}
columns: [mean, ci, cost_travel, trucks, couriers, couriers_ci]
paper: {file: paper/table5.csv, source: "Li, Lei and Zhao (2025), Table 5"}
