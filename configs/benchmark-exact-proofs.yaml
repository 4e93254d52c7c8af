# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-exact-proofs
title: Proofs at 10, 15 and 25 customers
instances: [C201, C202, C203, C204, C205, R201, R202, R203, R204, R205, RC201, RC202, RC203, RC204, RC205]
methods: [{method: milp, time_limit: 120}]
seeds: 1
set: {capacity: 100}
sweep: {customers: [10, 15, 25]}
columns: [mean, lower_bound, gap_pct, seconds]
