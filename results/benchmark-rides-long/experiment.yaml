# $ crowdship run configs/benchmark-rides-long.yaml
format: 1
frozen: true
name: benchmark-rides-long
title: "Rides with up to three parcels, in runs of two minutes"
instances:
- {label: C203, instance: inputs/2b79eea2962a848c/C203.txt, size: 100, fingerprint: 9df1dd1154b1fd2c38607e2685a420fe9f3ab2d9683991e231ca301bd0674f30}
- {label: C205, instance: inputs/15be2bb8c3e4ad99/C205.txt, size: 100, fingerprint: 1ad58b0d4eb5a6a8d63f59ab9db3191ec05878948bf3bb417472640417492f74}
- {label: R204, instance: inputs/5349e37d8df99bcb/R204.txt, size: 100, fingerprint: 1321ec2e2c70a5f11511c22fa071e14ab6973bfe810b1b23df27088063e6dbcc}
- {label: RC203, instance: inputs/4adcb362c23df91f/RC203.txt, size: 100, fingerprint: 23f032bebd4f2d8e90c74c2679edf5b884854ee642b68d28d38c3b3188e9a504}
methods:
- {method: ialns, label: ialns}
seeds: [4]
set: {capacity: 100.0, courier_parcels: 3, parcel_pay: 10.0, time_limit: 120.0}
columns: [mean, trucks, couriers]
