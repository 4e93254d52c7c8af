# $ crowdship run .../benchmark-waves.yaml
format: 1
frozen: true
name: benchmark-waves
title: "Days from the final of the EURO Meets NeurIPS 2022 competition, beside its winner"
instances:
- {label: waves-cc05bba4, instance: inputs/459cacfdae6609bd/orders.csv, size: 517, fingerprint: 9a640dcf60e3071528061dfef1d8f2aa9dc66ca4f2fe6857d8a5389a1ff87d38, distance_file: inputs/2f3f6b89be40e492/roads.csv, time_file: inputs/2f3f6b89be40e492/roads.csv, time_file_unit: seconds, capacity: 200.0, history: inputs/b1fc9ae0f9f935d9/history.csv}
- {label: waves-852a6910, instance: inputs/09a873713532959a/orders.csv, size: 533, fingerprint: d25c7884bcf7e5ba85e9d4d986b203ec4a6c8e552c9f480772b6eb8933391cb3, distance_file: inputs/1ae6482eb8354b65/roads.csv, time_file: inputs/1ae6482eb8354b65/roads.csv, time_file_unit: seconds, capacity: 145.0, history: inputs/11102cf073d25003/history.csv}
- {label: waves-6984ad25, instance: inputs/0855886c37b4a348/orders.csv, size: 396, fingerprint: 92eea5f47a8359756d089f9aa47a2ed14381911b6e868f3d2b42bac29be5424b, distance_file: inputs/4ef797ce472cb113/roads.csv, time_file: inputs/4ef797ce472cb113/roads.csv, time_file_unit: seconds, capacity: 125.0, history: inputs/40b41a734273d3f8/history.csv}
- {label: waves-843d130e, instance: inputs/58b0ef3e03e51fee/orders.csv, size: 406, fingerprint: c71f30aeed332d63d84331a290f0d9e8e0871e091954ea1f2d386f0f495f4db9, distance_file: inputs/e3a68f16d752ce6c/roads.csv, time_file: inputs/e3a68f16d752ce6c/roads.csv, time_file_unit: seconds, capacity: 200.0, history: inputs/d149f595b92a2674/history.csv}
- {label: waves-d3e0d9ae, instance: inputs/679132bfc5f4717e/orders.csv, size: 447, fingerprint: b7e8b21d041f5ee2e1b502062dfe4f52bbeee4ea58f6f58bc42f605c03f6270c, distance_file: inputs/1f3933a468843699/roads.csv, time_file: inputs/1f3933a468843699/roads.csv, time_file_unit: seconds, capacity: 200.0, history: inputs/159df5d487136c1e/history.csv}
- {label: waves-875882fa, instance: inputs/58099a0cf6c4e6d8/orders.csv, size: 403, fingerprint: 80257b5b83045c0d38c8a8b2de1c5ff06e5c43210c80e2dc4f63aee012d26c0f, distance_file: inputs/b45fade90c375dcb/roads.csv, time_file: inputs/b45fade90c375dcb/roads.csv, time_file_unit: seconds, capacity: 145.0, history: inputs/45b8665ac516e884/history.csv}
- {label: waves-b89e3f52, instance: inputs/10e9108db97c9285/orders.csv, size: 483, fingerprint: eede5e25b16f5cc6df692eddd6b3023d5dfd3fefdb6f68cfef0649eda8a8813f, distance_file: inputs/dea70a95ebcbaac2/roads.csv, time_file: inputs/dea70a95ebcbaac2/roads.csv, time_file_unit: seconds, capacity: 145.0, history: inputs/7c453fe98be78faf/history.csv}
- {label: waves-762abf35, instance: inputs/0499cd49002c1c62/orders.csv, size: 479, fingerprint: 3797a2af9ca5ff0f5f8511a70a6569438501631bcf308cfe23a601045047f6e4, distance_file: inputs/2c6ccf061b6b2098/roads.csv, time_file: inputs/2c6ccf061b6b2098/roads.csv, time_file_unit: seconds, capacity: 145.0, history: inputs/43c96a14108aa98b/history.csv}
methods:
- {method: rolling, label: rolling, iterations: 50000}
- {method: lookahead, label: lookahead, iterations: 800000}
seeds: [1]
set: {crowd: false, fixed_cost: 0.0, distance_cost: 1.0, max_trips: 1, replan_every: 60.0}
columns: [mean, reference_gap_pct, trucks]
reference:
  rows:
  - {instance: waves-cc05bba4, cost: 360164.0}
  - {instance: waves-852a6910, cost: 312671.0}
  - {instance: waves-6984ad25, cost: 306498.0}
  - {instance: waves-843d130e, cost: 448966.0}
  - {instance: waves-d3e0d9ae, cost: 430719.0}
  - {instance: waves-875882fa, cost: 534964.0}
  - {instance: waves-b89e3f52, cost: 222690.0}
  - {instance: waves-762abf35, cost: 330520.0}
