# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-waves
title: Days from the final of the EURO Meets NeurIPS 2022 competition, beside its winner
instances:  # ORTEC's data, as tables in ../shared/waves beside the repository
  - {label: waves-cc05bba4, capacity: 200, instance: ../../shared/waves/cc05bba4/orders.csv,
     distance_file: &roads1 ../../shared/waves/cc05bba4/roads.csv, time_file: *roads1, time_file_unit: seconds,
     history: ../../shared/waves/cc05bba4/history.csv}
  - {label: waves-852a6910, capacity: 145, instance: ../../shared/waves/852a6910/orders.csv,
     distance_file: &roads2 ../../shared/waves/852a6910/roads.csv, time_file: *roads2, time_file_unit: seconds,
     history: ../../shared/waves/852a6910/history.csv}
  - {label: waves-6984ad25, capacity: 125, instance: ../../shared/waves/6984ad25/orders.csv,
     distance_file: &roads3 ../../shared/waves/6984ad25/roads.csv, time_file: *roads3, time_file_unit: seconds,
     history: ../../shared/waves/6984ad25/history.csv}
  - {label: waves-843d130e, capacity: 200, instance: ../../shared/waves/843d130e/orders.csv,
     distance_file: &roads4 ../../shared/waves/843d130e/roads.csv, time_file: *roads4, time_file_unit: seconds,
     history: ../../shared/waves/843d130e/history.csv}
  - {label: waves-d3e0d9ae, capacity: 200, instance: ../../shared/waves/d3e0d9ae/orders.csv,
     distance_file: &roads5 ../../shared/waves/d3e0d9ae/roads.csv, time_file: *roads5, time_file_unit: seconds,
     history: ../../shared/waves/d3e0d9ae/history.csv}
  - {label: waves-875882fa, capacity: 145, instance: ../../shared/waves/875882fa/orders.csv,
     distance_file: &roads6 ../../shared/waves/875882fa/roads.csv, time_file: *roads6, time_file_unit: seconds,
     history: ../../shared/waves/875882fa/history.csv}
  - {label: waves-b89e3f52, capacity: 145, instance: ../../shared/waves/b89e3f52/orders.csv,
     distance_file: &roads7 ../../shared/waves/b89e3f52/roads.csv, time_file: *roads7, time_file_unit: seconds,
     history: ../../shared/waves/b89e3f52/history.csv}
  - {label: waves-762abf35, capacity: 145, instance: ../../shared/waves/762abf35/orders.csv,
     distance_file: &roads8 ../../shared/waves/762abf35/roads.csv, time_file: *roads8, time_file_unit: seconds,
     history: ../../shared/waves/762abf35/history.csv}
methods:
  - {method: rolling, iterations: 50000}
  - {method: lookahead, iterations: 800000}  # about 5 s a decision
seeds: 1
set: {crowd: false, fixed_cost: 0, distance_cost: 1, max_trips: 1, replan_every: 60}
columns: [mean, reference_gap_pct, trucks]
reference: reference-waves.csv
