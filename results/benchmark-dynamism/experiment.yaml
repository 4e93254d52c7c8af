# $ crowdship run .../benchmark-dynamism.yaml
format: 1
frozen: true
name: benchmark-dynamism
title: Half of the orders arrive during the day
instances:
- {label: city-60, instance: inputs/5a409e2abd245725/city-60.csv, size: 60, fingerprint: c3c364d4e6447bc1cb902adba706284e2da1d6e9c6013e83e9ae8817b4deb14d}
- {label: mixed-100, instance: inputs/03799d5898a3185d/mixed-100.txt, size: 100, fingerprint: 4ba5f3ea2eff91f2262b61a2e7ea80f5dab0cc18f1a5e9061ed1eb2c73b9f2cc}
- {label: random-100, instance: inputs/d7b37b1eb6a35432/random-100.txt, size: 100, fingerprint: efadc7157515d54171efbd387cfa20f5f8264a29fa903e103a8c1f947b44d488}
methods:
- {method: ialns, label: hindsight, iterations: 600000}
- {method: rolling, label: rolling, iterations: 100000}
- {method: lookahead, label: lookahead, iterations: 800000}
seeds: [1]
set: {dynamism: 0.5}
