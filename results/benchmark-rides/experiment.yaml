# $ crowdship run configs/benchmark-rides.yaml
format: 1
frozen: true
name: benchmark-rides
title: "Rides with up to three parcels, on the paper's 15 instances"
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
- {method: ialns, label: 10s, time_limit: 10.0, courier_parcels: 3, parcel_pay: 10.0}
- method: ialns
  label: one parcel
  seeds: [1]
  time_limit: 10.0
seeds: [1, 2, 3]
set: {capacity: 100.0}
columns: [mean, best, rsd_pct, trucks, couriers]
