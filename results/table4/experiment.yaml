format: 1
frozen: true
name: table4
title: 'Table 4: the cost of a kilometre (C_d)'
instances:
- {label: C201, instance: inputs/d8d9834087ae2326/C201.txt, size: 100, fingerprint: 463a464058a08b8cd70a287cb65f8e8b01ed9fd7cccba714b50c9ac4e090de69}
- {label: R201, instance: inputs/0be960ec998fff2c/R201.txt, size: 100, fingerprint: 4b7b8a868106afbef990cbb9cbca31d50c58f1efd8663e9b3e409501fb158ea5}
- {label: RC201, instance: inputs/288836e2d8c2ace8/RC201.txt, size: 100, fingerprint: deb5159173d12e75a2630ade1d5fe3fdca6e74f2a4fa8f1ad1edebc21cbac403}
methods:
- {method: ialns, label: ialns}
seeds: [1, 2, 3, 4, 5]
set: {capacity: 100.0, time_limit: 10.0}
sweep:
  distance_cost: [2.0, 4.0, 8.0, 16.0, 32.0]
columns: [mean, ci, cost_travel, trucks, couriers, couriers_ci, customers_per_truck]
paper:
  source: "Li, Lei and Zhao (2025), Table 4"
  rows:
  - {instance: C201, distance_cost: 2.0, mean: 4989.4, cost_travel: 2737.6, trucks: 3.0, couriers: 20.0, customers_per_truck: 26.7}
  - {instance: C201, distance_cost: 4.0, mean: 7458.0, cost_travel: 4877.9, trucks: 3.0, couriers: 26.0, customers_per_truck: 24.7}
  - {instance: C201, distance_cost: 8.0, mean: 11816.1, cost_travel: 7873.2, trucks: 3.0, couriers: 52.0, customers_per_truck: 16.0}
  - {instance: C201, distance_cost: 16.0, mean: 19848.4, cost_travel: 14179.6, trucks: 3.0, couriers: 71.0, customers_per_truck: 9.7}
  - {instance: C201, distance_cost: 32.0, mean: 34310.0, cost_travel: 27317.9, trucks: 4.0, couriers: 79.0, customers_per_truck: 5.3}
  - {instance: R201, distance_cost: 2.0, mean: 4769.3, cost_travel: 2065.7, trucks: 3.0, couriers: 33.0, customers_per_truck: 22.3}
  - {instance: R201, distance_cost: 4.0, mean: 6677.9, cost_travel: 3036.3, trucks: 3.0, couriers: 60.0, customers_per_truck: 13.3}
  - {instance: R201, distance_cost: 8.0, mean: 9674.6, cost_travel: 5217.4, trucks: 3.0, couriers: 74.0, customers_per_truck: 8.7}
  - {instance: R201, distance_cost: 16.0, mean: 14872.7, cost_travel: 9029.1, trucks: 4.0, couriers: 87.0, customers_per_truck: 3.3}
  - {instance: R201, distance_cost: 32.0, mean: 24060.1, cost_travel: 18166.3, trucks: 4.0, couriers: 85.0, customers_per_truck: 3.8}
  - {instance: RC201, distance_cost: 2.0, mean: 6333.2, cost_travel: 3115.4, trucks: 4.0, couriers: 32.0, customers_per_truck: 17.0}
  - {instance: RC201, distance_cost: 4.0, mean: 9216.3, cost_travel: 5268.9, trucks: 4.0, couriers: 53.0, customers_per_truck: 11.8}
  - {instance: RC201, distance_cost: 8.0, mean: 13956.3, cost_travel: 9048.5, trucks: 4.0, couriers: 70.0, customers_per_truck: 7.5}
  - {instance: RC201, distance_cost: 16.0, mean: 22752.3, cost_travel: 17203.7, trucks: 4.0, couriers: 81.0, customers_per_truck: 4.8}
  - {instance: RC201, distance_cost: 32.0, mean: 40111.8, cost_travel: 34173.1, trucks: 5.0, couriers: 78.0, customers_per_truck: 4.4}
