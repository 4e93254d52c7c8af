format: 1
frozen: true
name: benchmark-prizes
title: "1,000 customers who may be left out, beside PyVRP"
instances:
- {label: C1_10_1, instance: inputs/738e83e1f1e1889b/C1_10_1.vrp, size: 1000, fingerprint: 92635365c4b67438c55dc31a62ebfc845059621a47022cb6f0e63cf8b555065b}
- {label: R2_10_1, instance: inputs/20f15dfba93fd868/R2_10_1.vrp, size: 1000, fingerprint: 3337fc5ec00ec80c21b472d266fc3d0dee0a23181c9be2a7659aaa1aea315c45}
methods:
- {method: ialns, label: ialns}
- {method: pyvrp, label: pyvrp}
seeds: [1]
set: {crowd: false, fixed_cost: 0.0, distance_cost: 1.0, rounding: dimacs, max_trips: 1, time_limit: 60.0}
overrides:
- when:
    instance: [C1_10_1]
  set: {max_trucks: 100}
- when:
    instance: [R2_10_1]
  set: {max_trucks: 19}
columns: [mean, reference_gap_pct, trucks]
reference:
  rows:
  - {instance: C201R0.5, cost: 1500.6}
  - {instance: C202R0.5, cost: 1547.3}
  - {instance: C203R0.5, cost: 1578.7}
  - {instance: C204R0.5, cost: 1560.9}
  - {instance: C205R0.5, cost: 1490.0}
  - {instance: C206R0.5, cost: 1481.7}
  - {instance: C207R0.5, cost: 1474.4}
  - {instance: C208R0.5, cost: 1477.4}
  - {instance: R201R0.5, cost: 1442.6}
  - {instance: R202R0.5, cost: 1413.8}
  - {instance: R203R0.5, cost: 1372.8}
  - {instance: R204R0.5, cost: 1324.6}
  - {instance: R205R0.5, cost: 1332.3}
  - {instance: R206R0.5, cost: 1298.1}
  - {instance: R207R0.5, cost: 1297.3}
  - {instance: R208R0.5, cost: 1253.1}
  - {instance: R209R0.5, cost: 1258.8}
  - {instance: R210R0.5, cost: 1283.7}
  - {instance: R211R0.5, cost: 1175.0}
  - {instance: RC201R0.5, cost: 1849.6}
  - {instance: RC202R0.5, cost: 1813.4}
  - {instance: RC203R0.5, cost: 1831.1}
  - {instance: RC204R0.5, cost: 1749.4}
  - {instance: RC205R0.5, cost: 1819.0}
  - {instance: RC206R0.5, cost: 1746.9}
  - {instance: RC207R0.5, cost: 1694.4}
  - {instance: RC208R0.5, cost: 1602.8}
  - {instance: C1_10_1, cost: 24539.1}
  - {instance: R2_10_1, cost: 23985.2}
