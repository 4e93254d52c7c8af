format: 1
frozen: true
name: benchmark-operators-vrptw
title: "Operators left out, on classic VRPTW"
instances:
- {label: C101, instance: inputs/a6da75152d182d60/C101.txt, size: 100, fingerprint: 50c815cc9c35b14cfb844aee1f57656e8d35ac9ba44011e4e5a16c4292311c68}
- {label: C102, instance: inputs/f89a0e2a760cc744/C102.txt, size: 100, fingerprint: 429ec36ba7910036eca85ba9f03c2e24bb578d35da9a4f9404fcccba1f53c11f}
- {label: C103, instance: inputs/a55cabf15e0da9d6/C103.txt, size: 100, fingerprint: d7518fd5d741523e45ca98dc338655a60a1486c620422f924ca097b56d301766}
- {label: C104, instance: inputs/fe333e81625ee5a7/C104.txt, size: 100, fingerprint: 51ec8a5db4dd51779abfe3d61ec637ff0d9f0f2d5b2cf884e70df68fecb02a47}
- {label: C105, instance: inputs/9a877a3a6fb922e7/C105.txt, size: 100, fingerprint: 921dece4028e4b6f4a51468017bb735640f76055bbb159ee19b707b7d074f346}
- {label: C106, instance: inputs/ec9b419bed53e9c6/C106.txt, size: 100, fingerprint: 66cc6a06c9a61ad137015fa2159a6ed2a409d2d915c191c3685b179338ff2372}
- {label: C107, instance: inputs/cb3cdc10d812fa17/C107.txt, size: 100, fingerprint: aa41a85365162599ab4c84c5b57ed9becb947ca813ed247ca87a11ecf58f0e96}
- {label: C108, instance: inputs/b8c7e48f292b66b2/C108.txt, size: 100, fingerprint: 06ecb4932c077d914cdffba6dbe4c4e5182a0e7555121920cdb338eb04b46884}
- {label: C109, instance: inputs/72d8489e14bf1bb1/C109.txt, size: 100, fingerprint: 31e1dfc3da52caecd2f19faaafb128d2d288f343d737e6d85d7bf0a151c51e25}
- {label: C201, instance: inputs/d8d9834087ae2326/C201.txt, size: 100, fingerprint: 463a464058a08b8cd70a287cb65f8e8b01ed9fd7cccba714b50c9ac4e090de69}
- {label: C202, instance: inputs/dfc8ecad79f6c7ff/C202.txt, size: 100, fingerprint: ef417635975c515092e1bb1f5baaf93940f8965fa77535cb5cfbbde3f37459a0}
- {label: C203, instance: inputs/2b79eea2962a848c/C203.txt, size: 100, fingerprint: 9df1dd1154b1fd2c38607e2685a420fe9f3ab2d9683991e231ca301bd0674f30}
- {label: C204, instance: inputs/4331b2744d34e32c/C204.txt, size: 100, fingerprint: b0ba5a1036a86881524975c4b2ebcf9b89d2d9043a668e817676ef8b5f674016}
- {label: C205, instance: inputs/15be2bb8c3e4ad99/C205.txt, size: 100, fingerprint: 1ad58b0d4eb5a6a8d63f59ab9db3191ec05878948bf3bb417472640417492f74}
- {label: C206, instance: inputs/745b6c7042707ffb/C206.txt, size: 100, fingerprint: 80da46dbf557b398382b87acdd4833082c1119095af8ccedc7215b078341b706}
- {label: C207, instance: inputs/a33f03570a944c8a/C207.txt, size: 100, fingerprint: 4e110a4a8eb5d93169118712bd5de27e0510d70a7532820a858fc3808363b734}
- {label: C208, instance: inputs/1c2f2381b8743680/C208.txt, size: 100, fingerprint: 403af2d603a5347a6417d5feb946408cac371a4730a04af1ef4babf67ab57711}
- {label: R101, instance: inputs/3f3655182bc0fe44/R101.txt, size: 100, fingerprint: bb5c5310e778924b0e2964d0a5a6852e2e0a973c72d66110c0a8a2680c85745e}
- {label: R102, instance: inputs/eeb23171b7e4fbfc/R102.txt, size: 100, fingerprint: e64663c5334fac7970d212d6c8dcde20335ae6d962372b5ab5a53296a2778ee0}
- {label: R103, instance: inputs/1f833e8648ba39e0/R103.txt, size: 100, fingerprint: ed3d2f4e52764c355fc4c0c486ab649273655973f549ab993b5daa4be078f5b0}
- {label: R104, instance: inputs/dd087124311d91fa/R104.txt, size: 100, fingerprint: 898934c03d7a04e9bfc96403422b97d9ec2b049e07d43e4f634cb014be787105}
- {label: R105, instance: inputs/ff1a614f8458d633/R105.txt, size: 100, fingerprint: 512e79ad11216b3c8fd7425c9dc1f6c7b4669fd59361697b8c0155ad60141964}
- {label: R106, instance: inputs/31b8783d177f0fbe/R106.txt, size: 100, fingerprint: 4d210b0f70c5a28d7b209338449931633c0355ee4edcf9535cc86a2235a9703c}
- {label: R107, instance: inputs/dba2b257a1d43d7c/R107.txt, size: 100, fingerprint: 1efb206b0da2ea32b2d187d60031b066288a64c3c9a05c36608cdb3c88f73e99}
- {label: R108, instance: inputs/65cae09f4099b7e7/R108.txt, size: 100, fingerprint: 8035bad252b633e0e46e9197c790a610ea4ac069f73a87935f634cd599a5ff2f}
- {label: R109, instance: inputs/4ef24030e8c48de5/R109.txt, size: 100, fingerprint: 889e14864f43ea9a4e69473582da75c33931849c2733bbc5d56ec7b2e20ce98c}
- {label: R110, instance: inputs/14cb53cb99af61d3/R110.txt, size: 100, fingerprint: 04461dac1308ae332b53df4d202edcd2ad32f4954e9f470c1ef702a5d8718393}
- {label: R111, instance: inputs/3d94a73b1f2fe8aa/R111.txt, size: 100, fingerprint: 7f13ba2d25cc8b2315e64518feb65333c5cb4e636e6959b2818d86264afe5813}
- {label: R112, instance: inputs/a0e93149d59d30c3/R112.txt, size: 100, fingerprint: 4995e59375ac7d78a6d296a1c6e9c2212b0bca29e6a23e54519d40dd85f90b4d}
- {label: R201, instance: inputs/0be960ec998fff2c/R201.txt, size: 100, fingerprint: 4b7b8a868106afbef990cbb9cbca31d50c58f1efd8663e9b3e409501fb158ea5}
- {label: R202, instance: inputs/1f7761bb33e9dd0c/R202.txt, size: 100, fingerprint: 985e953dfac66f045c645fe6da2a643dd2120b00cbdee4cee5a0e949a1d9d1c4}
- {label: R203, instance: inputs/38c484db31bd7452/R203.txt, size: 100, fingerprint: 90311e39ad491b9434ac431cc666553eec3fa794f9369544661d9a893831a147}
- {label: R204, instance: inputs/5349e37d8df99bcb/R204.txt, size: 100, fingerprint: 1321ec2e2c70a5f11511c22fa071e14ab6973bfe810b1b23df27088063e6dbcc}
- {label: R205, instance: inputs/1996bf8f10716fb8/R205.txt, size: 100, fingerprint: e99c22edb04d5bf65960a416c178b07646b001661d30a92a12f6c1fac2f23e1c}
- {label: R206, instance: inputs/c8754a0319264d07/R206.txt, size: 100, fingerprint: a35136142ffe8514123c8e2584951f71b978b7580a10f6d62a56175cbb0df943}
- {label: R207, instance: inputs/52dc8eebba43fdc6/R207.txt, size: 100, fingerprint: 2619fd3ff36333b74c8236e87499acc95e4c8b01f99098c32350a0cb296850a7}
- {label: R208, instance: inputs/7b4a95d500af9329/R208.txt, size: 100, fingerprint: 31d7aa882a069739b99b212da2bb98d3011c2571f101185603be6adeae390f3e}
- {label: R209, instance: inputs/5b74156d032babcf/R209.txt, size: 100, fingerprint: 52008809a244b881fcc5757be730ca80444514d967bce0331450ed77ed8dca64}
- {label: R210, instance: inputs/4e5772f109fb6183/R210.txt, size: 100, fingerprint: 3a00fa075765ea481d42d6cf2142542832f21578312eefb903e35032b352fa8d}
- {label: R211, instance: inputs/2965507e467a2f92/R211.txt, size: 100, fingerprint: e9db2826603e3f125aa35c1757b9e7794fc060a709245f8212beae8f902c0821}
- {label: RC101, instance: inputs/ef6893ffd9746ad9/RC101.txt, size: 100, fingerprint: 81a8b7d852b4c0ca47bd6c16c9caea562898724ae59abae8c61da5a40e37b028}
- {label: RC102, instance: inputs/36acd349d34a577c/RC102.txt, size: 100, fingerprint: 1b5e4149d0406b6ad5a1757d7dc9fff43a65f44b8c57163de15f782994c51b9e}
- {label: RC103, instance: inputs/00f384138274d5d2/RC103.txt, size: 100, fingerprint: 467ad535845a92e49a015564cff57925c579da2386f76a5222aec53418e05965}
- {label: RC104, instance: inputs/d150b2d61049a488/RC104.txt, size: 100, fingerprint: 1006b6e0857b2e5f05193679a5112c83768f1d121146dca8542070b75634d485}
- {label: RC105, instance: inputs/b9e912625c1ed80d/RC105.txt, size: 100, fingerprint: 4553a7075d23f49af71f3d9f6ab7f8c3039e8b4f46e73fae2202c7f4c66118ad}
- {label: RC106, instance: inputs/bf016ffc567af2d1/RC106.txt, size: 100, fingerprint: c370c3e45df2e041404c4c045d21ca93ae0b28e3b39cee45a3ab5045bd5e5799}
- {label: RC107, instance: inputs/fff3fd68d110671e/RC107.txt, size: 100, fingerprint: a8f570d7209dd627aad61e26a2e13ee48a9a91211716ec748f2f7b1728bdbe70}
- {label: RC108, instance: inputs/006bc8817bf09f9a/RC108.txt, size: 100, fingerprint: 90a8c2a139ac398d97e4ef0bfd00c2993d4469a9a199f46706fce73a6764d5f1}
- {label: RC201, instance: inputs/288836e2d8c2ace8/RC201.txt, size: 100, fingerprint: deb5159173d12e75a2630ade1d5fe3fdca6e74f2a4fa8f1ad1edebc21cbac403}
- {label: RC202, instance: inputs/5a1dee2017ab0ca4/RC202.txt, size: 100, fingerprint: 31e1ded8b10a51d19ffcece0d5a3f9ec3bfeb31a3d43f416ab3d1bf247231afe}
- {label: RC203, instance: inputs/4adcb362c23df91f/RC203.txt, size: 100, fingerprint: 23f032bebd4f2d8e90c74c2679edf5b884854ee642b68d28d38c3b3188e9a504}
- {label: RC204, instance: inputs/11e827eab51a959e/RC204.txt, size: 100, fingerprint: f3a3b2a0157f7433df838ba8f4d0a8129a59ef4c332c50e702462197f400e24a}
- {label: RC205, instance: inputs/c061d306cf42310b/RC205.txt, size: 100, fingerprint: d26a6e0ec99a5e0f47b6ca0ab8ca5d5e834da373d2a27cee22801ea087ab3006}
- {label: RC206, instance: inputs/5203aecf67c84df4/RC206.txt, size: 100, fingerprint: ea6ef94bdf3a9a3ba52799e6ab29b0c6ec934c2983b2facdb6ef44320b88bacb}
- {label: RC207, instance: inputs/5cab65f99b350cdb/RC207.txt, size: 100, fingerprint: b0e0eb5b2d1b00b98a47201050c10a86639a107010b765edc7d5c5490c8e3c1f}
- {label: RC208, instance: inputs/3d67d2a8e2758a32/RC208.txt, size: 100, fingerprint: e3f7636374cafe0db8b3c455389010368b9c7bad29aa7e8abc45f8e7cd730fa8}
methods:
- {method: ialns, label: all}
- method: ialns
  label: no-strings
  operators: [-strings]
- method: ialns
  label: no-swap-tails
  operators: [-swap-tails]
seeds: [1, 2]
set: {crowd: false, fixed_cost: 0.0, distance_cost: 1.0, max_trips: 1, rounding: dimacs, iterations: 100000}
columns: [mean, ci]
