# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-dynamism
title: Half of the orders arrive during the day
instances: [city-60, mixed-100, random-100]
methods:
  - {method: ialns, label: hindsight, iterations: 600000}
  - {method: rolling, iterations: 100000}
  - {method: lookahead, iterations: 800000}  # about 3 s a decision
seeds: 1
set: {dynamism: 0.5}
