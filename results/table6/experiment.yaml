format: 1
frozen: true
name: table6
title: 'Table 6: how supply is spread over the day (σ)'
instances:
- {label: C201, instance: inputs/d8d9834087ae2326/C201.txt, size: 100, fingerprint: 463a464058a08b8cd70a287cb65f8e8b01ed9fd7cccba714b50c9ac4e090de69}
- {label: R201, instance: inputs/0be960ec998fff2c/R201.txt, size: 100, fingerprint: 4b7b8a868106afbef990cbb9cbca31d50c58f1efd8663e9b3e409501fb158ea5}
- {label: RC201, instance: inputs/288836e2d8c2ace8/RC201.txt, size: 100, fingerprint: deb5159173d12e75a2630ade1d5fe3fdca6e74f2a4fa8f1ad1edebc21cbac403}
methods:
- {method: ialns, label: ialns}
seeds: [1, 2, 3, 4, 5]
set: {capacity: 100.0, supply_total: 200.0, supply_shape: blocks, courier_range: 40.0, time_limit: 10.0}
sweep:
  sigma: [inf, 9.0, 4.5, 3.0, 1.0, 0.0]
columns: [peak_supply, mean, ci, trucks, couriers, periods_used, couriers_per_period, mean_wage]
paper:
  source: "Li, Lei and Zhao (2025), Table 6"
  rows:
  - {instance: C201, sigma: inf, peak_supply: 5.4, mean: 7050.6, trucks: 2.0, couriers: 49.0, periods_used: 36.0, couriers_per_period: 1.4, mean_wage: 64.9}
  - {instance: C201, sigma: 9.0, peak_supply: 6.2, mean: 7333.6, trucks: 2.0, couriers: 45.0, periods_used: 30.0, couriers_per_period: 1.5, mean_wage: 64.9}
  - {instance: C201, sigma: 4.5, peak_supply: 8.3, mean: 6975.1, trucks: 2.0, couriers: 47.0, periods_used: 28.0, couriers_per_period: 1.7, mean_wage: 62.4}
  - {instance: C201, sigma: 3.0, peak_supply: 11.0, mean: 6710.3, trucks: 2.0, couriers: 40.0, periods_used: 28.0, couriers_per_period: 1.4, mean_wage: 53.9}
  - {instance: C201, sigma: 1.0, peak_supply: 20.6, mean: 6893.2, trucks: 3.0, couriers: 34.0, periods_used: 10.0, couriers_per_period: 3.4, mean_wage: 47.0}
  - {instance: C201, sigma: 0.0, peak_supply: 21.6, mean: 7540.9, trucks: 3.0, couriers: 48.0, periods_used: 10.0, couriers_per_period: 4.8, mean_wage: 56.3}
  - {instance: R201, sigma: inf, peak_supply: 2.0, mean: 8769.1, trucks: 2.0, couriers: 41.0, periods_used: 41.0, couriers_per_period: 1.0, mean_wage: 113.8}
  - {instance: R201, sigma: 9.0, peak_supply: 2.3, mean: 8687.7, trucks: 2.0, couriers: 50.0, periods_used: 50.0, couriers_per_period: 1.0, mean_wage: 101.7}
  - {instance: R201, sigma: 4.5, peak_supply: 3.1, mean: 8082.1, trucks: 2.0, couriers: 54.0, periods_used: 54.0, couriers_per_period: 1.0, mean_wage: 89.2}
  - {instance: R201, sigma: 3.0, peak_supply: 4.1, mean: 7657.9, trucks: 2.0, couriers: 47.0, periods_used: 47.0, couriers_per_period: 1.0, mean_wage: 88.1}
  - {instance: R201, sigma: 1.0, peak_supply: 7.7, mean: 7192.1, trucks: 3.0, couriers: 43.0, periods_used: 25.0, couriers_per_period: 1.7, mean_wage: 56.4}
  - {instance: R201, sigma: 0.0, peak_supply: 8.1, mean: 7104.5, trucks: 3.0, couriers: 42.0, periods_used: 25.0, couriers_per_period: 1.7, mean_wage: 54.1}
  - {instance: RC201, sigma: inf, peak_supply: 2.1, mean: 10266.0, trucks: 3.0, couriers: 43.0, periods_used: 43.0, couriers_per_period: 1.0, mean_wage: 107.5}
  - {instance: RC201, sigma: 9.0, peak_supply: 2.4, mean: 9811.4, trucks: 3.0, couriers: 47.0, periods_used: 47.0, couriers_per_period: 1.0, mean_wage: 96.5}
  - {instance: RC201, sigma: 4.5, peak_supply: 3.2, mean: 9216.2, trucks: 3.0, couriers: 46.0, periods_used: 46.0, couriers_per_period: 1.0, mean_wage: 83.3}
  - {instance: RC201, sigma: 3.0, peak_supply: 4.3, mean: 9870.2, trucks: 3.0, couriers: 52.0, periods_used: 52.0, couriers_per_period: 1.0, mean_wage: 88.2}
  - {instance: RC201, sigma: 1.0, peak_supply: 8.0, mean: 8742.3, trucks: 3.0, couriers: 46.0, periods_used: 25.0, couriers_per_period: 1.8, mean_wage: 57.7}
  - {instance: RC201, sigma: 0.0, peak_supply: 8.4, mean: 8779.0, trucks: 3.0, couriers: 52.0, periods_used: 25.0, couriers_per_period: 2.1, mean_wage: 61.7}
