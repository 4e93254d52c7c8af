# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-rides-long
title: Rides with up to three parcels, in runs of two minutes
instances: [C203, C205, R204, RC203]
seeds: [4]
set: {capacity: 100, courier_parcels: 3, parcel_pay: 10, time_limit: 120}
columns: [mean, trucks, couriers]
