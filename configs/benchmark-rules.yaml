# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-rules
title: What the rules of a real day cost in speed
instances: [C201, R201, RC201, C201R0.5, R201R0.5, RC201R0.5]  # the last three add release times; see benchmark-release
methods:
  - {method: ialns, label: no rules}
  - {method: ialns, label: turnout, turnout: random, backup_cost: 150}
  - method: ialns
    label: all rules
    courier_capacity: 30
    courier_wait: 30
    courier_distance_cost: 0.5
    handover_time: 2
    min_wage: 20
    max_wage: 100
    max_shift: 900
    hourly_cost: 10
    unserved_cost: 1000
seeds: 3
set: {capacity: 100, time_limit: 1}
columns: [mean, trucks, couriers, iterations_per_second]
