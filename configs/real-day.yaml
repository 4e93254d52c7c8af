# yaml-language-server: $schema=schema.json
format: 1
name: real-day
title: The crowd under the rules of a real day
instances: [city-60, C201, R201, RC201]
methods:
  - {method: ialns, label: no rules}
  - {method: ialns, label: load, courier_capacity: 20}
  - {method: ialns, label: wait, courier_wait: 15}
  - {method: ialns, label: handover, handover_time: 3}
  - {method: ialns, label: pay, hourly_cost: 30}
  - {method: ialns, label: all four, courier_capacity: 20, courier_wait: 15, handover_time: 3, hourly_cost: 30}
  # Savings are measured from these two. Of the four rules, only drivers' pay changes a day without couriers.
  - {method: ialns, label: trucks, crowd: false}
  - {method: ialns, label: trucks with pay, crowd: false, hourly_cost: 30}
seeds: 5
set: {capacity: 100, iterations: 100000}
columns: [mean, ci, cost_time, trucks, couriers, couriers_ci, mean_wage]
