# yaml-language-server: $schema=schema.json
format: 1
name: benchmark-fleets
title: Mixed fleets, several depots and skills, beside PyVRP
instances:  # from PyVRP/Instances; put them, with their .sol files, in CROWDSHIP_INSTANCES
  # mixed fleets, by Pessoa, Sadykov and Uchoa (2018)
  [X101-FSMFD, X106-FSMD, X110-HD, X115-HVRP, X120-FSMF, X125-HVRP, X129-FSMFD, X134-FSMD, X139-HD, X143-FSMF,
  # several depots, by Vidal, Crainic, Gendreau and Prins (2013)
   PR11A, PR11B, PR17A, PR17B,
  # customers whom only some vehicles may serve, by Cordeau and Laporte (2001)
   PR01, PR02, PR03, PR04, PR05, PR07, PR08, PR09]
methods: [ialns, pyvrp]
seeds: 1
set: {crowd: false, max_trips: 1, fixed_cost: 0, distance_cost: 1, rounding: none, time_limit: 30}
columns: [mean, reference_gap_pct, trucks]
reference: solutions
