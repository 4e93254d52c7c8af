format: 1
frozen: true
name: table5
title: 'Table 5: how supply answers to the wage (δ)'
instances:
- {label: C201, instance: inputs/d8d9834087ae2326/C201.txt, size: 100, fingerprint: 463a464058a08b8cd70a287cb65f8e8b01ed9fd7cccba714b50c9ac4e090de69}
- {label: R201, instance: inputs/0be960ec998fff2c/R201.txt, size: 100, fingerprint: 4b7b8a868106afbef990cbb9cbca31d50c58f1efd8663e9b3e409501fb158ea5}
- {label: RC201, instance: inputs/288836e2d8c2ace8/RC201.txt, size: 100, fingerprint: deb5159173d12e75a2630ade1d5fe3fdca6e74f2a4fa8f1ad1edebc21cbac403}
methods:
- {method: ialns, label: ialns}
seeds: [1, 2, 3, 4, 5]
set: {capacity: 100.0, time_limit: 10.0}
sweep:
  delta: [8.0, 16.0, 32.0, 64.0, 128.0]
columns: [mean, ci, cost_travel, trucks, couriers, couriers_ci]
paper:
  source: "Li, Lei and Zhao (2025), Table 5"
  rows:
  - {instance: C201, delta: 8.0, mean: 5358.9, cost_travel: 3770.0, trucks: 2.0, couriers: 81.0}
  - {instance: C201, delta: 16.0, mean: 5687.5, cost_travel: 3740.2, trucks: 2.0, couriers: 76.0}
  - {instance: C201, delta: 32.0, mean: 6458.0, cost_travel: 4296.3, trucks: 2.0, couriers: 58.0}
  - {instance: C201, delta: 64.0, mean: 7112.0, cost_travel: 4351.3, trucks: 3.0, couriers: 39.0}
  - {instance: C201, delta: 128.0, mean: 7642.7, cost_travel: 5140.6, trucks: 3.0, couriers: 17.0}
  - {instance: R201, delta: 8.0, mean: 4411.3, cost_travel: 2428.5, trucks: 3.0, couriers: 85.0}
  - {instance: R201, delta: 16.0, mean: 4766.4, cost_travel: 2473.1, trucks: 3.0, couriers: 86.0}
  - {instance: R201, delta: 32.0, mean: 5309.5, cost_travel: 2379.5, trucks: 3.0, couriers: 84.0}
  - {instance: R201, delta: 64.0, mean: 6549.6, cost_travel: 3030.7, trucks: 3.0, couriers: 68.0}
  - {instance: R201, delta: 128.0, mean: 7896.4, cost_travel: 3893.4, trucks: 3.0, couriers: 44.0}
  - {instance: RC201, delta: 8.0, mean: 6886.5, cost_travel: 4440.2, trucks: 4.0, couriers: 81.0}
  - {instance: RC201, delta: 16.0, mean: 7175.4, cost_travel: 4912.5, trucks: 3.0, couriers: 76.0}
  - {instance: RC201, delta: 32.0, mean: 7795.5, cost_travel: 4642.8, trucks: 4.0, couriers: 68.0}
  - {instance: RC201, delta: 64.0, mean: 8631.9, cost_travel: 4768.5, trucks: 4.0, couriers: 60.0}
  - {instance: RC201, delta: 128.0, mean: 10239.1, cost_travel: 6058.4, trucks: 4.0, couriers: 37.0}
