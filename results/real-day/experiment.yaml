format: 1
frozen: true
name: real-day
title: The crowd under the rules of a real day
instances:
- {label: city-60, instance: inputs/5a409e2abd245725/city-60.csv, size: 60, fingerprint: c3c364d4e6447bc1cb902adba706284e2da1d6e9c6013e83e9ae8817b4deb14d}
- {label: C201, instance: inputs/d8d9834087ae2326/C201.txt, size: 100, fingerprint: 463a464058a08b8cd70a287cb65f8e8b01ed9fd7cccba714b50c9ac4e090de69}
- {label: R201, instance: inputs/0be960ec998fff2c/R201.txt, size: 100, fingerprint: 4b7b8a868106afbef990cbb9cbca31d50c58f1efd8663e9b3e409501fb158ea5}
- {label: RC201, instance: inputs/288836e2d8c2ace8/RC201.txt, size: 100, fingerprint: deb5159173d12e75a2630ade1d5fe3fdca6e74f2a4fa8f1ad1edebc21cbac403}
methods:
- {method: ialns, label: no rules}
- {method: ialns, label: load, courier_capacity: 20.0}
- {method: ialns, label: wait, courier_wait: 15.0}
- {method: ialns, label: handover, handover_time: 3.0}
- {method: ialns, label: pay, hourly_cost: 30.0}
- {method: ialns, label: all four, courier_capacity: 20.0, courier_wait: 15.0, handover_time: 3.0, hourly_cost: 30.0}
- {method: ialns, label: trucks, crowd: false}
- {method: ialns, label: trucks with pay, crowd: false, hourly_cost: 30.0}
seeds: [1, 2, 3, 4, 5]
set: {capacity: 100.0, iterations: 100000}
columns: [mean, ci, cost_time, trucks, couriers, couriers_ci, mean_wage]
