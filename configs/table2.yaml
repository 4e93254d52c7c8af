# yaml-language-server: $schema=schema.json
format: 1
name: table2
title: "Table 2: with and without couriers"
instances: [C201, R201, RC201]
methods: [ialns]
seeds: 5
set: {capacity: 100, time_limit: 10}
sweep: {crowd: [true, false]}
columns: [mean, ci, cost_travel, trucks, couriers, cost_per_truck_customer, cost_per_courier]
paper: {file: paper/table2.csv, source: "Li, Lei and Zhao (2025), Table 2"}
