format: 1
frozen: true
name: sample
instances:
- {label: two, instance: inputs/61da348133400e19/two.csv, size: 2, fingerprint: 4051ee84c5bb887b40831a7b525f01ce583a2995406381f60c9cfe3a5fdfd758}
methods:
- {method: ialns, label: ialns}
seeds: [1]
set: {delta: 40.0, iterations: 10, capacity: 10.0}
sweep:
  crowd: [true, false]
