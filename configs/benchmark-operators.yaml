# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-operators
title: Each destroy operator left out in turn
instances: [C201, C202, C203, C204, C205, R201, R202, R203, R204, R205, RC201, RC202, RC203, RC204, RC205]
methods:
  - {method: ialns, label: all}
  - {method: ialns, label: no-strings, operators: -strings}
  - {method: ialns, label: no-swap-tails, operators: -swap-tails}
  - {method: ialns, label: no-move-trip, operators: -move-trip}
  - {method: ialns, label: no-random-stop, operators: -random-stop}
  - {method: ialns, label: no-random-courier, operators: -random-courier}
  - {method: ialns, label: no-costliest-stop, operators: -costliest-stop}
  - {method: ialns, label: no-dearest-courier, operators: -dearest-courier}
  - {method: ialns, label: no-three-in-a-row, operators: -three-in-a-row}
  - {method: ialns, label: no-trip-end, operators: -trip-end}
  - {method: ialns, label: no-whole-route, operators: -whole-route}
  - {method: ialns, label: no-alike-windows, operators: -alike-windows}
  - {method: ialns, label: no-nearest, operators: -nearest}
  - {method: ialns, label: no-nearest-in-route, operators: -nearest-in-route}
seeds: 5
set: {capacity: 100, iterations: 150000}
columns: [mean, reference_gap_pct]
reference: reference-costs.csv
