# $ crowdship run configs/benchmark-fleets.yaml
format: 1
frozen: true
name: benchmark-fleets
title: "Mixed fleets, several depots and skills, beside PyVRP"
instances:
- {label: X101-FSMFD, instance: inputs/0041aed9756d34c2/X101-FSMFD.vrp, size: 100, fingerprint: f7a4c825fb1ebd97b34291beb13aa808510ae5817f3025c5ff4674c8c726ff08}
- {label: X106-FSMD, instance: inputs/c6009f140c81e447/X106-FSMD.vrp, size: 105, fingerprint: 0efc79d73fe4f329e522604cba33fceba71aa73ce3a12a500b1ca269d20f41f6}
- {label: X110-HD, instance: inputs/83614c9c933562db/X110-HD.vrp, size: 109, fingerprint: d1dc10380a1bf0dbabe1a10b7cbdb10650bcba465831e6449271687b506d6023}
- {label: X115-HVRP, instance: inputs/6d9c5d9a6f4ffd0b/X115-HVRP.vrp, size: 114, fingerprint: 3627da8ca1aa5e35fd38c2b80e59ffa70f76b82c937f1b21d8fbfb27a5470eac}
- {label: X120-FSMF, instance: inputs/e4a5545bb2e04b15/X120-FSMF.vrp, size: 119, fingerprint: bb4d220e3645233d05a5b4e317dde75cf3b0f0f0afa6633d3884738f2ebd3e41}
- {label: X125-HVRP, instance: inputs/db03dccaf5a4c6b9/X125-HVRP.vrp, size: 124, fingerprint: 59e2f74cd6210f6618cbd1478c4c6ad4f6ee4ceaba67082cdb8e64ac0e096201}
- {label: X129-FSMFD, instance: inputs/a5119fef278cce6f/X129-FSMFD.vrp, size: 128, fingerprint: fc93b809ecf3e1c9712f4d8a7a673bd24aa2b5a0ddc1afc8226e9d679251bb25}
- {label: X134-FSMD, instance: inputs/0e817d8dda1bda75/X134-FSMD.vrp, size: 133, fingerprint: 760f1d11abfd0c177de3cc7aa4d93e214d114c3e824578634fcd792a7c415a87}
- {label: X139-HD, instance: inputs/30038a3730f2e0f5/X139-HD.vrp, size: 138, fingerprint: 2bf8aed104ba6e1623b7ccb1c91285b16e207bd67d8e6d8514e9b20c6ea4d738}
- {label: X143-FSMF, instance: inputs/cecdf0d9c9eb1bc4/X143-FSMF.vrp, size: 142, fingerprint: 83167922b61708da3ad422f9458948c7365c080e70dd7ffb617d9aa3be692221}
- {label: PR11A, instance: inputs/1281263d62538030/PR11A.vrp, size: 360, fingerprint: 9946979cdc2e79780c37ac07ad05724a5e9a4878ca252b68b2c8ceefd8b26f86}
- {label: PR11B, instance: inputs/3d01ae5941af2819/PR11B.vrp, size: 360, fingerprint: f649ec1d2c7596313c2332fc3db098b307f5a14b323e4f36e6baafd749a7ccc1}
- {label: PR17A, instance: inputs/3ce0c8d46f28378c/PR17A.vrp, size: 360, fingerprint: 1782e3f0033b873a11412e3f3eebe9195dcbfa92cd6af7d1253f9604be5b8ed8}
- {label: PR17B, instance: inputs/c2ba4022e18b6f37/PR17B.vrp, size: 360, fingerprint: f6de9b6302e87abc3f12e496f9c4150dc094ff0f386ead6e3c6ca9e803bdcfba}
- {label: PR01, instance: inputs/97cd07a59fb034ff/PR01.vrp, size: 48, fingerprint: 4483399ad5c082f66580a67aeacdb30f0b780db7da117028aa2a588dcb712857}
- {label: PR02, instance: inputs/3e50c4029752f8c2/PR02.vrp, size: 96, fingerprint: 835351906a386ee7c2c25a96a881dbdcbaf627b81d185f0b92d21bc878e5768b}
- {label: PR03, instance: inputs/448069d23f65a783/PR03.vrp, size: 144, fingerprint: a72adf70acb4c7b77cc82f948b91b1bd34cfb5bea2f08482e6e9bb9120e2ee78}
- {label: PR04, instance: inputs/ed2fcb26ca738c9c/PR04.vrp, size: 192, fingerprint: 6518efde714ccc7eb065029eece44d5c35b0adcca8dd9717c209c13fb11aaad1}
- {label: PR05, instance: inputs/5080dca9c52191dd/PR05.vrp, size: 240, fingerprint: 63f8268580e17e87a5f527032a7e52aacdee23a3c7060cb7c3f737fc8fbc0e37}
- {label: PR07, instance: inputs/7c29f49bf679ce57/PR07.vrp, size: 72, fingerprint: 9b2d90cabcfe2774683e6633a418ab71da46496f1ce8ab34d36992745c68ee84}
- {label: PR08, instance: inputs/0123f8b9b4e73a18/PR08.vrp, size: 144, fingerprint: d28746b880efea0b3a83dcf541300beca90c6d65b386de8879994bd431be8bac}
- {label: PR09, instance: inputs/dca8f78156d195e3/PR09.vrp, size: 216, fingerprint: c7943021eecf4eba981a1e5ae18fa1278033602202b0ea95a8860134a087fbce}
methods:
- {method: ialns, label: ialns}
- {method: pyvrp, label: pyvrp}
seeds: [1]
set: {crowd: false, max_trips: 1, fixed_cost: 0.0, distance_cost: 1.0, rounding: none, time_limit: 30.0}
columns: [mean, reference_gap_pct, trucks]
reference:
  source: the solution files beside the instances
  rows:
  - {instance: X101-FSMFD, customers: 100, cost: 3517024.32}
  - {instance: X106-FSMD, customers: 105, cost: 3156626.32}
  - {instance: X110-HD, customers: 109, cost: 1585934.14}
  - {instance: X115-HVRP, customers: 114, cost: 1941256.02}
  - {instance: X120-FSMF, customers: 119, cost: 2677884.0}
  - {instance: X125-HVRP, customers: 124, cost: 9509696.36}
  - {instance: X129-FSMFD, customers: 128, cost: 5921884.8}
  - {instance: X134-FSMD, customers: 133, cost: 1025831.36}
  - {instance: X139-HD, customers: 138, cost: 1680306.36}
  - {instance: X143-FSMF, customers: 142, cost: 1102156.97}
  - {instance: PR11A, customers: 360, cost: 6655.55}
  - {instance: PR11B, customers: 360, cost: 4814.8}
  - {instance: PR17A, customers: 360, cost: 6292.59}
  - {instance: PR17B, customers: 360, cost: 4771.16}
  - {instance: PR01, customers: 48, cost: 1655.42}
  - {instance: PR02, customers: 96, cost: 2904.13}
  - {instance: PR03, customers: 144, cost: 3304.13}
  - {instance: PR04, customers: 192, cost: 4427.25}
  - {instance: PR05, customers: 240, cost: 5620.56}
  - {instance: PR07, customers: 72, cost: 2166.88}
  - {instance: PR08, customers: 144, cost: 3873.4}
  - {instance: PR09, customers: 216, cost: 4772.55}
