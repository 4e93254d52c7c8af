# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-turnout
title: The paper's 15 instances under random turnout
instances: [C201, C202, C203, C204, C205, R201, R202, R203, R204, R205, RC201, RC202, RC203, RC204, RC205]
seeds: 3
set: {capacity: 100, turnout: random, backup_cost: 150, time_limit: 10}
columns: [mean, best, rsd_pct, reference_gap_pct, trucks, iterations_per_second]
reference: reference-turnout.csv
