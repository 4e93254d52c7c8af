format: 1
frozen: true
name: benchmark-large
title: "1,000 customers"
instances:
- {label: C2_10_1, instance: inputs/d41ead082cdbc465/C2_10_1.vrp, size: 1000, fingerprint: cc8e5845fd6cc7fdfbb062d606f55dd3175ac27d077a2f07cf1dc24931f8a2f0}
- {label: R2_10_1, instance: inputs/15beaff8439464ff/R2_10_1.vrp, size: 1000, fingerprint: 6202ac18010892a3ce471d2cb9619e06983f24a874b1a163eac8dd0db15587e8}
- {label: RC2_10_1, instance: inputs/839b97351bcc26d3/RC2_10_1.vrp, size: 1000, fingerprint: ee0a4d90d5d65f413d6c91b96a84f8001b03e85c1d2fb8242ff97474fe253c15}
methods:
- {method: ialns, label: ialns}
- {method: ialns, label: ialns-trucks, crowd: false}
- {method: pyvrp, label: pyvrp, crowd: false}
seeds: [1]
set: {capacity: 100.0, time_limit: 60.0}
overrides:
- when:
    method: [pyvrp]
    instance: [R2_10_1]
  set: {max_trucks: 56}
- when:
    method: [pyvrp]
    instance: [C2_10_1]
  set: {max_trucks: 66}
- when:
    method: [pyvrp]
    instance: [RC2_10_1]
  set: {max_trucks: 77}
columns: [mean, trucks, iterations_per_second]
