# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-operators-large
title: Without move-trip, at 1,000 customers
instances: [C2_10_1, R2_10_1, RC2_10_1]  # by Gehring and Homberger (1999); put them in CROWDSHIP_INSTANCES
seeds: 8
set: {capacity: 100, iterations: 600000}
sweep: {operators: [null, -move-trip]}
columns: [mean, ci, trucks]
