# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-operators
title: Destroy operators left out in turn
instances: [C201, C202, C203, C204, C205, R201, R202, R203, R204, R205, RC201, RC202, RC203, RC204, RC205]
methods:
  - {method: ialns, label: all}
  - {method: ialns, label: no-strings, operators: -strings}
  - {method: ialns, label: no-swap-tails, operators: -swap-tails}
  - {method: ialns, label: no-move-trip, operators: -move-trip}
  - {method: ialns, label: no-open-hub, operators: -open-hub}
  - {method: ialns, label: none-of-the-papers, operators: "strings,swap-tails,move-trip,open-hub"}
seeds: 5
set: {capacity: 100, iterations: 150000}
columns: [mean, reference_gap_pct]
reference: reference-best-0.1.csv
