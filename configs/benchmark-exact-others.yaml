# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-exact-others
title: Bounds with large trucks, and in a city
instances: [R201, city-60]
methods: [{method: milp, time_limit: 120}]
seeds: 1
columns: [mean, lower_bound, gap_pct, seconds]
