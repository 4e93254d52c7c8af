# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-grocer
title: The generated grocer's day, with every rule
instances: grocer-200
settings: grocer-200-rules
seeds: 5
set: {time_limit: 10}
columns: [mean, best, rsd_pct, trucks, couriers]
