# yaml-language-server: $schema=schema.json
format: 1
name: turnout
title: Couriers who come at random
instances: [C201, R201, RC201]
methods:
  - {method: ialns, label: exact}  # the paper's plans, which take every courier for certain
  - {method: ialns, label: random, turnout: random}
  - {method: ialns, label: trucks, crowd: false}
seeds: 3
set: {capacity: 100, iterations: 100000}  # not seconds, so that each backup cost and spread meets the same exact plans
sweep:
  backup_cost: [100, 150, 300]
  pool_spread: [0, 0.3]
columns: [mean, ci, expected_cost, expected_ci, expected_stranded, trucks, couriers, mean_wage]
