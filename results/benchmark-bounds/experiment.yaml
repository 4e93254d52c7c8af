format: 1
frozen: true
name: benchmark-bounds
title: "Lower bounds for the dearest settings of Tables 2, 3 and 6"
instances:
- {label: C201, instance: inputs/d8d9834087ae2326/C201.txt, size: 100, fingerprint: 463a464058a08b8cd70a287cb65f8e8b01ed9fd7cccba714b50c9ac4e090de69}
- {label: R201, instance: inputs/0be960ec998fff2c/R201.txt, size: 100, fingerprint: 4b7b8a868106afbef990cbb9cbca31d50c58f1efd8663e9b3e409501fb158ea5}
- {label: RC201, instance: inputs/288836e2d8c2ace8/RC201.txt, size: 100, fingerprint: deb5159173d12e75a2630ade1d5fe3fdca6e74f2a4fa8f1ad1edebc21cbac403}
methods:
- {method: milp, label: trucks only, crowd: false}
- {method: milp, label: narrow windows, window_extension: 0.5}
- {method: milp, label: even supply, sigma: inf, supply_total: 200.0, supply_shape: blocks, courier_range: 40.0}
seeds: [1]
set: {capacity: 100.0, time_limit: 60.0}
columns: [mean, lower_bound, gap_pct]
