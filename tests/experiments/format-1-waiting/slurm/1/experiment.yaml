format: 1
frozen: true
name: waiting
instances:
- {label: two, instance: inputs/b61977f048e3109b/two.csv, size: 2, fingerprint: ca1a2cb375aa90da787173859468a7aa64ee9756459512c563b082cb5c7135dd}
methods:
- {method: ialns, label: ialns}
seeds: [1]
set: {iterations: 10, crowd: false, capacity: 10.0}
