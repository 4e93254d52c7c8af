format: 1
frozen: true
name: table1
title: "Table 1: the MILP, IALNS and SA"
instances:
- {label: C201, instance: inputs/d8d9834087ae2326/C201.txt, size: 100, fingerprint: 463a464058a08b8cd70a287cb65f8e8b01ed9fd7cccba714b50c9ac4e090de69}
- {label: C202, instance: inputs/dfc8ecad79f6c7ff/C202.txt, size: 100, fingerprint: ef417635975c515092e1bb1f5baaf93940f8965fa77535cb5cfbbde3f37459a0}
- {label: C203, instance: inputs/2b79eea2962a848c/C203.txt, size: 100, fingerprint: 9df1dd1154b1fd2c38607e2685a420fe9f3ab2d9683991e231ca301bd0674f30}
- {label: C204, instance: inputs/4331b2744d34e32c/C204.txt, size: 100, fingerprint: b0ba5a1036a86881524975c4b2ebcf9b89d2d9043a668e817676ef8b5f674016}
- {label: C205, instance: inputs/15be2bb8c3e4ad99/C205.txt, size: 100, fingerprint: 1ad58b0d4eb5a6a8d63f59ab9db3191ec05878948bf3bb417472640417492f74}
- {label: R201, instance: inputs/0be960ec998fff2c/R201.txt, size: 100, fingerprint: 4b7b8a868106afbef990cbb9cbca31d50c58f1efd8663e9b3e409501fb158ea5}
- {label: R202, instance: inputs/1f7761bb33e9dd0c/R202.txt, size: 100, fingerprint: 985e953dfac66f045c645fe6da2a643dd2120b00cbdee4cee5a0e949a1d9d1c4}
- {label: R203, instance: inputs/38c484db31bd7452/R203.txt, size: 100, fingerprint: 90311e39ad491b9434ac431cc666553eec3fa794f9369544661d9a893831a147}
- {label: R204, instance: inputs/5349e37d8df99bcb/R204.txt, size: 100, fingerprint: 1321ec2e2c70a5f11511c22fa071e14ab6973bfe810b1b23df27088063e6dbcc}
- {label: R205, instance: inputs/1996bf8f10716fb8/R205.txt, size: 100, fingerprint: e99c22edb04d5bf65960a416c178b07646b001661d30a92a12f6c1fac2f23e1c}
- {label: RC201, instance: inputs/288836e2d8c2ace8/RC201.txt, size: 100, fingerprint: deb5159173d12e75a2630ade1d5fe3fdca6e74f2a4fa8f1ad1edebc21cbac403}
- {label: RC202, instance: inputs/5a1dee2017ab0ca4/RC202.txt, size: 100, fingerprint: 31e1ded8b10a51d19ffcece0d5a3f9ec3bfeb31a3d43f416ab3d1bf247231afe}
- {label: RC203, instance: inputs/4adcb362c23df91f/RC203.txt, size: 100, fingerprint: 23f032bebd4f2d8e90c74c2679edf5b884854ee642b68d28d38c3b3188e9a504}
- {label: RC204, instance: inputs/11e827eab51a959e/RC204.txt, size: 100, fingerprint: f3a3b2a0157f7433df838ba8f4d0a8129a59ef4c332c50e702462197f400e24a}
- {label: RC205, instance: inputs/c061d306cf42310b/RC205.txt, size: 100, fingerprint: d26a6e0ec99a5e0f47b6ca0ab8ca5d5e834da373d2a27cee22801ea087ab3006}
methods:
- method: milp
  label: milp
  seeds: [1]
  time_limit: 120.0
- {method: ialns, label: ialns}
- {method: ialns-paper, label: ialns-paper}
- {method: sa, label: sa}
seeds: [1, 2, 3, 4, 5]
set: {capacity: 100.0}
sweep:
  customers: [10, 100]
overrides:
- when:
    method: [milp]
    customers: [10]
  set: {time_limit: 300.0}
- when:
    method: [ialns]
    customers: [100]
  set: {time_limit: 10.0}
columns: [mean, ci, seconds, gap_pct, rsd_pct, gap1_pct, gap2_pct]
paper:
  source: "Li, Lei and Zhao (2025), Table 1"
  rows:
  - {instance: C201, customers: 10, method: milp, mean: 1130.9, seconds: 1.2, gap_pct: 0.0}
  - {instance: C201, customers: 10, method: ialns+ialns-paper, mean: 1143.4, seconds: 0.4, rsd_pct: 0.0, gap1_pct: 1.1, gap2_pct: -4.5}
  - {instance: C201, customers: 10, method: sa, mean: 1195.4, seconds: 1.7, rsd_pct: 0.8}
  - {instance: C202, customers: 10, method: milp, mean: 1108.5, seconds: 48.8, gap_pct: 0.0}
  - {instance: C202, customers: 10, method: ialns+ialns-paper, mean: 1108.5, seconds: 0.5, rsd_pct: 0.0, gap1_pct: 0.0, gap2_pct: -0.9}
  - {instance: C202, customers: 10, method: sa, mean: 1118.5, seconds: 2.6, rsd_pct: 1.4}
  - {instance: C203, customers: 10, method: milp, mean: 1108.5, seconds: 48.8, gap_pct: 0.0}
  - {instance: C203, customers: 10, method: ialns+ialns-paper, mean: 1108.5, seconds: 0.5, rsd_pct: 0.0, gap1_pct: 0.0, gap2_pct: -0.9}
  - {instance: C203, customers: 10, method: sa, mean: 1118.5, seconds: 2.6, rsd_pct: 1.4}
  - {instance: C204, customers: 10, method: milp, mean: 1108.5, seconds: 3600.2, gap_pct: 30.1}
  - {instance: C204, customers: 10, method: ialns+ialns-paper, mean: 1108.5, seconds: 0.6, rsd_pct: 0.0, gap1_pct: 0.0, gap2_pct: -1.4}
  - {instance: C204, customers: 10, method: sa, mean: 1123.7, seconds: 2.9, rsd_pct: 1.4}
  - {instance: C205, customers: 10, method: milp, mean: 1130.9, seconds: 3.0, gap_pct: 0.0}
  - {instance: C205, customers: 10, method: ialns+ialns-paper, mean: 1143.4, seconds: 0.4, rsd_pct: 0.0, gap1_pct: 1.1, gap2_pct: -2.6}
  - {instance: C205, customers: 10, method: sa, mean: 1172.6, seconds: 1.9, rsd_pct: 1.3}
  - {instance: R201, customers: 10, method: milp, mean: 1237.4, seconds: 108.9, gap_pct: 0.0}
  - {instance: R201, customers: 10, method: ialns+ialns-paper, mean: 1237.4, seconds: 0.7, rsd_pct: 0.0, gap1_pct: 0.0, gap2_pct: -2.4}
  - {instance: R201, customers: 10, method: sa, mean: 1266.7, seconds: 4.0, rsd_pct: 0.0}
  - {instance: R202, customers: 10, method: milp, mean: 1192.3, seconds: 50.7, gap_pct: 0.0}
  - {instance: R202, customers: 10, method: ialns+ialns-paper, mean: 1192.3, seconds: 1.0, rsd_pct: 0.0, gap1_pct: 0.0, gap2_pct: -4.8}
  - {instance: R202, customers: 10, method: sa, mean: 1249.6, seconds: 5.3, rsd_pct: 1.4}
  - {instance: R203, customers: 10, method: milp, mean: 1192.3, seconds: 50.7, gap_pct: 0.0}
  - {instance: R203, customers: 10, method: ialns+ialns-paper, mean: 1192.3, seconds: 1.0, rsd_pct: 0.0, gap1_pct: 0.0, gap2_pct: -4.8}
  - {instance: R203, customers: 10, method: sa, mean: 1249.6, seconds: 5.3, rsd_pct: 1.4}
  - {instance: R204, customers: 10, method: milp, mean: 1192.2, seconds: 3600.1, gap_pct: 22.1}
  - {instance: R204, customers: 10, method: ialns+ialns-paper, mean: 1192.2, seconds: 1.0, rsd_pct: 0.0, gap1_pct: 0.0, gap2_pct: -3.7}
  - {instance: R204, customers: 10, method: sa, mean: 1236.0, seconds: 5.9, rsd_pct: 2.1}
  - {instance: R205, customers: 10, method: milp, mean: 1199.6, seconds: 11.3, gap_pct: 0.0}
  - {instance: R205, customers: 10, method: ialns+ialns-paper, mean: 1199.6, seconds: 0.8, rsd_pct: 0.0, gap1_pct: 0.0, gap2_pct: -4.5}
  - {instance: R205, customers: 10, method: sa, mean: 1254.0, seconds: 4.6, rsd_pct: 0.0}
  - {instance: RC201, customers: 10, method: milp, mean: 1503.0, seconds: 112.9, gap_pct: 0.0}
  - {instance: RC201, customers: 10, method: ialns+ialns-paper, mean: 1503.0, seconds: 0.8, rsd_pct: 0.0, gap1_pct: 0.0, gap2_pct: 0.0}
  - {instance: RC201, customers: 10, method: sa, mean: 1503.0, seconds: 4.5, rsd_pct: 0.0}
  - {instance: RC202, customers: 10, method: milp, mean: 1446.7, seconds: 3600.2, gap_pct: 50.0}
  - {instance: RC202, customers: 10, method: ialns+ialns-paper, mean: 1446.7, seconds: 1.2, rsd_pct: 0.0, gap1_pct: 0.0, gap2_pct: 0.0}
  - {instance: RC202, customers: 10, method: sa, mean: 1446.7, seconds: 5.8, rsd_pct: 0.0}
  - {instance: RC203, customers: 10, method: milp, mean: 1446.7, seconds: 3600.2, gap_pct: 50.0}
  - {instance: RC203, customers: 10, method: ialns+ialns-paper, mean: 1446.7, seconds: 1.2, rsd_pct: 0.0, gap1_pct: 0.0, gap2_pct: 0.0}
  - {instance: RC203, customers: 10, method: sa, mean: 1446.7, seconds: 5.8, rsd_pct: 0.0}
  - {instance: RC204, customers: 10, method: milp, mean: 1454.5, seconds: 3600.3, gap_pct: 63.2}
  - {instance: RC204, customers: 10, method: ialns+ialns-paper, mean: 1446.7, seconds: 1.4, rsd_pct: 0.0, gap1_pct: -0.5, gap2_pct: 0.0}
  - {instance: RC204, customers: 10, method: sa, mean: 1446.7, seconds: 6.9, rsd_pct: 0.0}
  - {instance: RC205, customers: 10, method: milp, mean: 1500.3, seconds: 3333.8, gap_pct: 0.0}
  - {instance: RC205, customers: 10, method: ialns+ialns-paper, mean: 1500.3, seconds: 1.0, rsd_pct: 0.0, gap1_pct: 0.0, gap2_pct: 0.0}
  - {instance: RC205, customers: 10, method: sa, mean: 1500.3, seconds: 5.2, rsd_pct: 0.0}
  - {instance: C201, customers: 100, method: milp, mean: 8672.6, seconds: 3601.3, gap_pct: 55.4}
  - {instance: C201, customers: 100, method: ialns+ialns-paper, mean: 7715.4, seconds: 19.7, rsd_pct: 3.3, gap1_pct: -11.0, gap2_pct: -1.7}
  - {instance: C201, customers: 100, method: sa, mean: 7847.4, seconds: 13.6, rsd_pct: 1.2}
  - {instance: C202, customers: 100, method: milp, mean: 9753.5, seconds: 3602.9, gap_pct: 75.2}
  - {instance: C202, customers: 100, method: ialns+ialns-paper, mean: 7602.9, seconds: 45.7, rsd_pct: 4.1, gap1_pct: -22.0, gap2_pct: -0.8}
  - {instance: C202, customers: 100, method: sa, mean: 7666.4, seconds: 29.2, rsd_pct: 0.9}
  - {instance: C203, customers: 100, method: milp, mean: 8712.7, seconds: 3601.1, gap_pct: 74.1}
  - {instance: C203, customers: 100, method: ialns+ialns-paper, mean: 7447.4, seconds: 54.4, rsd_pct: 2.6, gap1_pct: -14.5, gap2_pct: -1.4}
  - {instance: C203, customers: 100, method: sa, mean: 7552.1, seconds: 41.9, rsd_pct: 1.6}
  - {instance: C204, customers: 100, method: milp, mean: 9057.2, seconds: 3601.8, gap_pct: 76.8}
  - {instance: C204, customers: 100, method: ialns+ialns-paper, mean: 7228.5, seconds: 84.0, rsd_pct: 1.6, gap1_pct: -20.2, gap2_pct: -1.1}
  - {instance: C204, customers: 100, method: sa, mean: 7308.4, seconds: 57.7, rsd_pct: 1.5}
  - {instance: C205, customers: 100, method: milp, mean: 11664.5, seconds: 3604.1, gap_pct: 78.7}
  - {instance: C205, customers: 100, method: ialns+ialns-paper, mean: 7388.6, seconds: 21.9, rsd_pct: 3.4, gap1_pct: -36.7, gap2_pct: -5.5}
  - {instance: C205, customers: 100, method: sa, mean: 7794.1, seconds: 20.8, rsd_pct: 0.6}
  - {instance: R201, customers: 100, method: milp, mean: 8307.7, seconds: 3601.4, gap_pct: 63.7}
  - {instance: R201, customers: 100, method: ialns+ialns-paper, mean: 6998.5, seconds: 25.5, rsd_pct: 2.5, gap1_pct: -15.8, gap2_pct: 0.2}
  - {instance: R201, customers: 100, method: sa, mean: 6987.2, seconds: 23.1, rsd_pct: 1.1}
  - {instance: R202, customers: 100, method: milp, seconds: 3600.3, gap_pct: 100.0}
  - {instance: R202, customers: 100, method: ialns+ialns-paper, mean: 6668.3, seconds: 38.4, rsd_pct: 1.1, gap2_pct: 0.0}
  - {instance: R202, customers: 100, method: sa, mean: 6669.7, seconds: 31.6, rsd_pct: 1.0}
  - {instance: R203, customers: 100, method: milp, mean: 9001.8, seconds: 3603.4, gap_pct: 74.0}
  - {instance: R203, customers: 100, method: ialns+ialns-paper, mean: 6174.7, seconds: 60.7, rsd_pct: 2.3, gap1_pct: -31.4, gap2_pct: -2.9}
  - {instance: R203, customers: 100, method: sa, mean: 6355.2, seconds: 47.0, rsd_pct: 1.8}
  - {instance: R204, customers: 100, method: milp, mean: 10427.8, seconds: 3608.3, gap_pct: 94.0}
  - {instance: R204, customers: 100, method: ialns+ialns-paper, mean: 5867.4, seconds: 94.0, rsd_pct: 2.4, gap1_pct: -43.7, gap2_pct: -0.9}
  - {instance: R204, customers: 100, method: sa, mean: 5918.0, seconds: 70.4, rsd_pct: 0.5}
  - {instance: R205, customers: 100, method: milp, mean: 10140.5, seconds: 3606.6, gap_pct: 74.1}
  - {instance: R205, customers: 100, method: ialns+ialns-paper, mean: 6488.9, seconds: 37.9, rsd_pct: 2.7, gap1_pct: -36.0, gap2_pct: -3.0}
  - {instance: R205, customers: 100, method: sa, mean: 6684.2, seconds: 34.1, rsd_pct: 0.7}
  - {instance: RC201, customers: 100, method: milp, mean: 10975.9, seconds: 3602.3, gap_pct: 73.4}
  - {instance: RC201, customers: 100, method: ialns+ialns-paper, mean: 9173.9, seconds: 29.2, rsd_pct: 1.4, gap1_pct: -16.4, gap2_pct: 0.3}
  - {instance: RC201, customers: 100, method: sa, mean: 9149.1, seconds: 24.0, rsd_pct: 0.5}
  - {instance: RC202, customers: 100, method: milp, mean: 11200.2, seconds: 3606.0, gap_pct: 78.6}
  - {instance: RC202, customers: 100, method: ialns+ialns-paper, mean: 8497.4, seconds: 41.9, rsd_pct: 1.9, gap1_pct: -24.1, gap2_pct: -2.3}
  - {instance: RC202, customers: 100, method: sa, mean: 8691.1, seconds: 35.1, rsd_pct: 1.3}
  - {instance: RC203, customers: 100, method: milp, seconds: 3600.2, gap_pct: 100.0}
  - {instance: RC203, customers: 100, method: ialns+ialns-paper, mean: 8125.9, seconds: 60.0, rsd_pct: 1.6, gap2_pct: 0.3}
  - {instance: RC203, customers: 100, method: sa, mean: 8104.3, seconds: 46.1, rsd_pct: 0.7}
  - {instance: RC204, customers: 100, method: milp, mean: 10306.6, seconds: 3604.7, gap_pct: 80.2}
  - {instance: RC204, customers: 100, method: ialns+ialns-paper, mean: 7922.9, seconds: 80.5, rsd_pct: 2.0, gap1_pct: -23.1, gap2_pct: 0.0}
  - {instance: RC204, customers: 100, method: sa, mean: 7919.7, seconds: 61.2, rsd_pct: 0.5}
  - {instance: RC205, customers: 100, method: milp, mean: 10695.5, seconds: 3601.4, gap_pct: 76.1}
  - {instance: RC205, customers: 100, method: ialns+ialns-paper, mean: 8801.2, seconds: 34.8, rsd_pct: 3.4, gap1_pct: -17.7, gap2_pct: -0.4}
  - {instance: RC205, customers: 100, method: sa, mean: 8836.4, seconds: 30.6, rsd_pct: 1.9}
