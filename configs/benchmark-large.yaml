# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-large
title: 1,000 customers
instances: [C2_10_1, R2_10_1, RC2_10_1]  # by Gehring and Homberger (1999); put them in CROWDSHIP_INSTANCES
methods:
  - ialns
  - {method: ialns, label: ialns-trucks, crowd: false}
  - {method: pyvrp, crowd: false}
seeds: 1
set: {capacity: 100, time_limit: 60}
columns: [mean, trucks, iterations_per_second]
overrides:  # PyVRP is told the fleet size of the cheapest plan that ialns found beforehand
  - when: {method: pyvrp, instance: [R2_10_1]}
    set: {max_trucks: 56}
  - when: {method: pyvrp, instance: [C2_10_1]}
    set: {max_trucks: 66}
  - when: {method: pyvrp, instance: [RC2_10_1]}
    set: {max_trucks: 77}
