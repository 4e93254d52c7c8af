format: 1
frozen: true
name: turnout
title: Couriers who come at random
instances:
- {label: C201, instance: inputs/d8d9834087ae2326/C201.txt, size: 100, fingerprint: 463a464058a08b8cd70a287cb65f8e8b01ed9fd7cccba714b50c9ac4e090de69}
- {label: R201, instance: inputs/0be960ec998fff2c/R201.txt, size: 100, fingerprint: 4b7b8a868106afbef990cbb9cbca31d50c58f1efd8663e9b3e409501fb158ea5}
- {label: RC201, instance: inputs/288836e2d8c2ace8/RC201.txt, size: 100, fingerprint: deb5159173d12e75a2630ade1d5fe3fdca6e74f2a4fa8f1ad1edebc21cbac403}
methods:
- {method: ialns, label: exact}
- {method: ialns, label: random, turnout: random}
- {method: ialns, label: trucks, crowd: false}
seeds: [1, 2, 3]
set: {capacity: 100.0, iterations: 100000}
sweep:
  backup_cost: [100.0, 150.0, 300.0]
  pool_spread: [0.0, 0.3]
columns: [mean, ci, expected_cost, expected_ci, expected_stranded, trucks, couriers, mean_wage]
