# yaml-language-server: $schema=schema.json
format: 1
name: table3
title: "Table 3: wider time windows (WL)"
instances: [C201, R201, RC201]
methods: [ialns]
seeds: 5
set: {capacity: 100, time_limit: 10}
sweep: {window_extension: [0.5, 0.8, 1.1, 1.4, 1.7]}
columns: [mean, ci, cost_travel, trucks, couriers, couriers_ci, pearson]
paper: {file: paper/table3.csv, source: "Li, Lei and Zhao (2025), Table 3"}
