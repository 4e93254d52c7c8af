# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-trucks
title: Trucks only, beside PyVRP
instances: [C201, C202, C203, C204, C205, R201, R202, R203, R204, R205, RC201, RC202, RC203, RC204, RC205]
methods: [ialns, pyvrp]
seeds: 2
set: {capacity: 100, crowd: false, time_limit: 10}
columns: [mean, best, rsd_pct, trucks]
overrides:  # PyVRP is told the fleet size of the cheapest plan that ialns found beforehand
  - when: {method: pyvrp, instance: [R203, R204, R205, RC204]}
    set: {max_trucks: 3}
  - when: {method: pyvrp, instance: [C201, C202, C203, C204, C205, R201, R202, RC202]}
    set: {max_trucks: 4}
  - when: {method: pyvrp, instance: [RC201, RC205]}
    set: {max_trucks: 5}
  - when: {method: pyvrp, instance: [RC203]}  # one more than ours, since it finds no plan with three
    set: {max_trucks: 4}
