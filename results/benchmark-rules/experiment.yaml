format: 1
frozen: true
name: benchmark-rules
title: What the rules of a real day cost in speed
instances:
- {label: C201, instance: inputs/d8d9834087ae2326/C201.txt, size: 100, fingerprint: 463a464058a08b8cd70a287cb65f8e8b01ed9fd7cccba714b50c9ac4e090de69}
- {label: R201, instance: inputs/0be960ec998fff2c/R201.txt, size: 100, fingerprint: 4b7b8a868106afbef990cbb9cbca31d50c58f1efd8663e9b3e409501fb158ea5}
- {label: RC201, instance: inputs/288836e2d8c2ace8/RC201.txt, size: 100, fingerprint: deb5159173d12e75a2630ade1d5fe3fdca6e74f2a4fa8f1ad1edebc21cbac403}
- {label: C201R0.5, instance: inputs/16f8f527a6e25321/C201R0.5.vrp, size: 100, fingerprint: 3345d140a8a9f89107233159ec8c6ced99dce8ac7b38f2934dd8b2132b1c2677}
- {label: R201R0.5, instance: inputs/4cf9a33d9c30b2b6/R201R0.5.vrp, size: 100, fingerprint: 2b928601f084ba4888d65bd7bfeb48be7796e465b42b6c6b98b0145b81709b69}
- {label: RC201R0.5, instance: inputs/a914e3d9549dd731/RC201R0.5.vrp, size: 100, fingerprint: 72c1d5979d3a721480124eb578b9616d553db9239ce16928a68b02b53938a0f9}
methods:
- {method: ialns, label: no rules}
- {method: ialns, label: turnout, turnout: random, backup_cost: 150.0}
- {method: ialns, label: all rules, courier_capacity: 30.0, courier_wait: 30.0, courier_distance_cost: 0.5, handover_time: 2.0, min_wage: 20.0, max_wage: 100.0, max_shift: 900.0, hourly_cost: 10.0, unserved_cost: 1000.0}
seeds: [1, 2, 3]
set: {capacity: 100.0, time_limit: 1.0}
columns: [mean, trucks, couriers, iterations_per_second]
