# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-rides
title: Rides with up to three parcels, on the paper's 15 instances
instances: [C201, C202, C203, C204, C205, R201, R202, R203, R204, R205, RC201, RC202, RC203, RC204, RC205]
methods:
  - {method: ialns, label: 10s, time_limit: 10, courier_parcels: 3, parcel_pay: 10}
  - {method: ialns, label: one parcel, time_limit: 10, seeds: 1}
seeds: 3
set: {capacity: 100}
columns: [mean, best, rsd_pct, trucks, couriers]
