format: 1
frozen: true
name: benchmark-exact-others
title: "Bounds with large trucks, and in a city"
instances:
- {label: R201, instance: inputs/0be960ec998fff2c/R201.txt, size: 100, fingerprint: 4b7b8a868106afbef990cbb9cbca31d50c58f1efd8663e9b3e409501fb158ea5}
- {label: city-60, instance: inputs/5a409e2abd245725/city-60.csv, size: 60, fingerprint: c3c364d4e6447bc1cb902adba706284e2da1d6e9c6013e83e9ae8817b4deb14d}
methods:
- {method: milp, label: milp, time_limit: 120.0}
seeds: [1]
columns: [mean, lower_bound, gap_pct, seconds]
