format: 1
frozen: true
name: table2
title: 'Table 2: with and without couriers'
instances:
- {label: C201, instance: inputs/d8d9834087ae2326/C201.txt, size: 100, fingerprint: 463a464058a08b8cd70a287cb65f8e8b01ed9fd7cccba714b50c9ac4e090de69}
- {label: R201, instance: inputs/0be960ec998fff2c/R201.txt, size: 100, fingerprint: 4b7b8a868106afbef990cbb9cbca31d50c58f1efd8663e9b3e409501fb158ea5}
- {label: RC201, instance: inputs/288836e2d8c2ace8/RC201.txt, size: 100, fingerprint: deb5159173d12e75a2630ade1d5fe3fdca6e74f2a4fa8f1ad1edebc21cbac403}
methods:
- {method: ialns, label: ialns}
seeds: [1, 2, 3, 4, 5]
set: {capacity: 100.0, time_limit: 10.0}
sweep:
  crowd: [true, false]
columns: [mean, ci, cost_travel, trucks, couriers, cost_per_truck_customer, cost_per_courier]
paper:
  source: "Li, Lei and Zhao (2025), Table 2"
  rows:
  - {instance: C201, crowd: true, mean: 7284.1, cost_travel: 4650.1, trucks: 3.0, couriers: 31.0, cost_per_truck_customer: 90.0, cost_per_courier: 34.7}
  - {instance: C201, crowd: false, mean: 8433.7, cost_travel: 6357.7, trucks: 4.0, couriers: 0.0, cost_per_truck_customer: 84.3, cost_per_courier: 0.0}
  - {instance: R201, crowd: true, mean: 7037.5, cost_travel: 3033.0, trucks: 3.0, couriers: 67.0, cost_per_truck_customer: 139.1, cost_per_courier: 36.5}
  - {instance: R201, crowd: false, mean: 9144.4, cost_travel: 6549.4, trucks: 5.0, couriers: 0.0, cost_per_truck_customer: 91.4, cost_per_courier: 0.0}
  - {instance: RC201, crowd: true, mean: 9409.3, cost_travel: 5342.3, trucks: 4.0, couriers: 53.0, cost_per_truck_customer: 157.8, cost_per_courier: 37.6}
  - {instance: RC201, crowd: false, mean: 10809.2, cost_travel: 7695.2, trucks: 6.0, couriers: 0.0, cost_per_truck_customer: 108.1, cost_per_courier: 0.0}
