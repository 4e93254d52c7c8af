format: 1
frozen: true
name: benchmark-operators-large
title: "Without move-trip, at 1,000 customers"
instances:
- {label: C2_10_1, instance: inputs/d41ead082cdbc465/C2_10_1.vrp, size: 1000, fingerprint: cc8e5845fd6cc7fdfbb062d606f55dd3175ac27d077a2f07cf1dc24931f8a2f0}
- {label: R2_10_1, instance: inputs/15beaff8439464ff/R2_10_1.vrp, size: 1000, fingerprint: 6202ac18010892a3ce471d2cb9619e06983f24a874b1a163eac8dd0db15587e8}
- {label: RC2_10_1, instance: inputs/839b97351bcc26d3/RC2_10_1.vrp, size: 1000, fingerprint: ee0a4d90d5d65f413d6c91b96a84f8001b03e85c1d2fb8242ff97474fe253c15}
methods:
- {method: ialns, label: ialns}
seeds: [1, 2, 3, 4, 5, 6, 7, 8]
set: {capacity: 100.0, iterations: 600000}
sweep:
  operators:
  - null
  - [-move-trip]
columns: [mean, ci, trucks]
