# $ crowdship run configs/benchmark-grocer.yaml
format: 1
frozen: true
name: benchmark-grocer
title: "The generated grocer's day, with every rule"
instances:
- {label: grocer-200, instance: inputs/6a88cff7795e8973/grocer-200.xlsx, size: 200, fingerprint: 1e1e64cac9d31273e2dca8c0758e4ebdece9e5e30ccfabcad6187a48d5990ce1}
methods:
- {method: ialns, label: ialns}
seeds: [1, 2, 3, 4, 5]
set:
  detour_factor: 1.3
  break_length: 30.0
  break_window: [690.0, 840.0]
  margin: 10.0
  max_shift: 570.0
  hourly_cost: 25.0
  reload_time: 15.0
  delta: 30.0
  supply: 6.0
  courier_speed: 20.0
  courier_range: 8.0
  courier_capacity: 12.0
  courier_volume: 40.0
  courier_wait: 10.0
  courier_distance_cost: 0.5
  min_wage: 12.0
  max_wage: 60.0
  handover_time: 2.0
  unserved_cost: 300.0
  time_limit: 10.0
columns: [mean, best, rsd_pct, trucks, couriers]
