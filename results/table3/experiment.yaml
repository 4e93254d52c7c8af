format: 1
frozen: true
name: table3
title: 'Table 3: wider time windows (WL)'
instances:
- {label: C201, instance: inputs/d8d9834087ae2326/C201.txt, size: 100, fingerprint: 463a464058a08b8cd70a287cb65f8e8b01ed9fd7cccba714b50c9ac4e090de69}
- {label: R201, instance: inputs/0be960ec998fff2c/R201.txt, size: 100, fingerprint: 4b7b8a868106afbef990cbb9cbca31d50c58f1efd8663e9b3e409501fb158ea5}
- {label: RC201, instance: inputs/288836e2d8c2ace8/RC201.txt, size: 100, fingerprint: deb5159173d12e75a2630ade1d5fe3fdca6e74f2a4fa8f1ad1edebc21cbac403}
methods:
- {method: ialns, label: ialns}
seeds: [1, 2, 3, 4, 5]
set: {capacity: 100.0, time_limit: 10.0}
sweep:
  window_extension: [0.5, 0.8, 1.1, 1.4, 1.7]
columns: [mean, ci, cost_travel, trucks, couriers, couriers_ci, pearson]
paper:
  source: "Li, Lei and Zhao (2025), Table 3"
  rows:
  - {instance: C201, window_extension: 0.5, mean: 7333.4, cost_travel: 4535.3, trucks: 3.0, couriers: 34.0, pearson: -0.7}
  - {instance: C201, window_extension: 0.8, mean: 7278.8, cost_travel: 4555.0, trucks: 3.0, couriers: 31.0, pearson: -0.7}
  - {instance: C201, window_extension: 1.1, mean: 7264.7, cost_travel: 4496.5, trucks: 3.0, couriers: 34.0, pearson: -0.7}
  - {instance: C201, window_extension: 1.4, mean: 7228.6, cost_travel: 4599.4, trucks: 3.0, couriers: 30.0, pearson: -0.7}
  - {instance: C201, window_extension: 1.7, mean: 7201.0, cost_travel: 4507.1, trucks: 3.0, couriers: 31.0, pearson: -0.7}
  - {instance: R201, window_extension: 0.5, mean: 6915.9, cost_travel: 2951.0, trucks: 3.0, couriers: 65.0, pearson: -0.7}
  - {instance: R201, window_extension: 0.8, mean: 6696.6, cost_travel: 3124.4, trucks: 3.0, couriers: 58.0, pearson: -0.7}
  - {instance: R201, window_extension: 1.1, mean: 6634.9, cost_travel: 2789.7, trucks: 3.0, couriers: 65.0, pearson: -0.7}
  - {instance: R201, window_extension: 1.4, mean: 6581.1, cost_travel: 2974.3, trucks: 3.0, couriers: 59.0, pearson: -0.7}
  - {instance: R201, window_extension: 1.7, mean: 6474.6, cost_travel: 2833.0, trucks: 3.0, couriers: 60.0, pearson: -0.7}
  - {instance: RC201, window_extension: 0.5, mean: 9065.2, cost_travel: 5048.4, trucks: 4.0, couriers: 55.0, pearson: -0.9}
  - {instance: RC201, window_extension: 0.8, mean: 9031.4, cost_travel: 5058.9, trucks: 4.0, couriers: 52.0, pearson: -0.9}
  - {instance: RC201, window_extension: 1.1, mean: 8731.2, cost_travel: 5153.3, trucks: 3.0, couriers: 53.0, pearson: -0.9}
  - {instance: RC201, window_extension: 1.4, mean: 8665.0, cost_travel: 5186.4, trucks: 3.0, couriers: 51.0, pearson: -0.9}
  - {instance: RC201, window_extension: 1.7, mean: 8497.6, cost_travel: 5173.5, trucks: 3.0, couriers: 50.0, pearson: -0.9}
