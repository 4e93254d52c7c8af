format: 1
frozen: true
name: benchmark-release
title: "Multi-trip days with release times, beside PyVRP"
instances:
- {label: C201R0.5, instance: inputs/16f8f527a6e25321/C201R0.5.vrp, size: 100, fingerprint: 3345d140a8a9f89107233159ec8c6ced99dce8ac7b38f2934dd8b2132b1c2677}
- {label: C202R0.5, instance: inputs/62e8e7dcf38af6e1/C202R0.5.vrp, size: 100, fingerprint: c558c24c56db9a2514f4e14adaae70059bcf43b43defe4c78e1ff8d5ce88ad28}
- {label: C203R0.5, instance: inputs/5408536025118e87/C203R0.5.vrp, size: 100, fingerprint: 486ad9668ccc73d7e558fdd4255c616171b9cff0d7b66b6a9eafeecc5214deda}
- {label: C204R0.5, instance: inputs/a2313e633c3234c2/C204R0.5.vrp, size: 100, fingerprint: 54654234e722da56fb382ec92843bff21f71f391b888ca050c4d6e1dfa459d87}
- {label: C205R0.5, instance: inputs/caf71288702414e6/C205R0.5.vrp, size: 100, fingerprint: 2bc43127752a97e933dec3b21c167952204ebbadbc64317c917524bc7bc37e24}
- {label: C206R0.5, instance: inputs/e54cb0765f360968/C206R0.5.vrp, size: 100, fingerprint: 7a9bac1fc5d9d13e7d3d34adef803edaf092f5b93796e814816440472987878c}
- {label: C207R0.5, instance: inputs/1fbc995af1a56d6a/C207R0.5.vrp, size: 100, fingerprint: 43e4f6df0eebe6d58a6c0b9cc42fd3f9047129ae5cf1269494a2f1babd844e1d}
- {label: C208R0.5, instance: inputs/6d9825ba6fb8a37a/C208R0.5.vrp, size: 100, fingerprint: ab6c4def1d8a5973b0aeb010e92a49b2ae465a1d2b207c8c5bb76b2d9f485cae}
- {label: R201R0.5, instance: inputs/4cf9a33d9c30b2b6/R201R0.5.vrp, size: 100, fingerprint: 2b928601f084ba4888d65bd7bfeb48be7796e465b42b6c6b98b0145b81709b69}
- {label: R202R0.5, instance: inputs/28073a2b2d2046d5/R202R0.5.vrp, size: 100, fingerprint: bcaca903d5ec203c8ddf67b3e594e25d7dbf22fb980efa70d50f48797f61a723}
- {label: R203R0.5, instance: inputs/cb1edc5c20a68d59/R203R0.5.vrp, size: 100, fingerprint: 73ae079565d940b43ae73e96b74c630a4db37b8d4bb48aeaf5f18ae14b644c4e}
- {label: R204R0.5, instance: inputs/a4eb3cc8e5c99c2c/R204R0.5.vrp, size: 100, fingerprint: 3be51499674bc6f341ecdd9f68433764ad7cb078f4a80d150034ce4c49fb6454}
- {label: R205R0.5, instance: inputs/1e4404b14d4dde65/R205R0.5.vrp, size: 100, fingerprint: fafd0f23a8a3a0bb794cfe043efb9bae06bfcd7202515d4e914ce2d781e35a16}
- {label: R206R0.5, instance: inputs/f63299019e7bf43d/R206R0.5.vrp, size: 100, fingerprint: d0fff64cd0d199bc94e3b72370a3abddd7334223afc86c526721c28c838e0d37}
- {label: R207R0.5, instance: inputs/ed3765217b1bcd0f/R207R0.5.vrp, size: 100, fingerprint: 2191aa54c8a8e4e2fd2d2fc69bf66c585f1e12a83a533b21e505458eeaa55f96}
- {label: R208R0.5, instance: inputs/dc1266a7eeb695ab/R208R0.5.vrp, size: 100, fingerprint: e0d935c978c1de9621afd8218b823a2e06b5c8a74a84c6d9df99ffd90019704b}
- {label: R209R0.5, instance: inputs/cb5ff6cea5e49c88/R209R0.5.vrp, size: 100, fingerprint: 03cb39ababe0149a6359a5df313509a64979da619d616b3a3be881d7f71da4f7}
- {label: R210R0.5, instance: inputs/520c3969df55af9b/R210R0.5.vrp, size: 100, fingerprint: 831dd0c504f71bdb35e5c43c075393e04b23e3be3630a141f59ca12aa7c87a46}
- {label: R211R0.5, instance: inputs/ee7a8cc2db0699b6/R211R0.5.vrp, size: 100, fingerprint: bce01cc85548c2cbbe8c349e3088aa0abbec73665b3d78337e695bd9bec1940e}
- {label: RC201R0.5, instance: inputs/a914e3d9549dd731/RC201R0.5.vrp, size: 100, fingerprint: 72c1d5979d3a721480124eb578b9616d553db9239ce16928a68b02b53938a0f9}
- {label: RC202R0.5, instance: inputs/95f27a66e1055728/RC202R0.5.vrp, size: 100, fingerprint: 342b7bd7f63ebf1ed80309fac00449351db83fc60abf46b3842f54f1cb31f48a}
- {label: RC203R0.5, instance: inputs/b5a16c1e1c63b933/RC203R0.5.vrp, size: 100, fingerprint: 45b7c294572a39ab7418654f489b7c7ebbe548dd7b3a483a0be6b6cca8f836a9}
- {label: RC204R0.5, instance: inputs/5d53a977410a7d71/RC204R0.5.vrp, size: 100, fingerprint: 9602fabe8b937571c6d88aff0d7c471d25d5c6af32d6937cd7052057759a1eaa}
- {label: RC205R0.5, instance: inputs/a2fae36da91b5bb9/RC205R0.5.vrp, size: 100, fingerprint: 6e7467deb132ea3bd63d17078ec15e149f367a52d863135328ae1de8a83044c5}
- {label: RC206R0.5, instance: inputs/7af0d349c40d22f6/RC206R0.5.vrp, size: 100, fingerprint: 19ec73a8067bc6db0e85149914187f99f187f14635c8b327916869f269a4e1a2}
- {label: RC207R0.5, instance: inputs/ceebdace344549fb/RC207R0.5.vrp, size: 100, fingerprint: b2bf76e352680ee79cfdf31b13153186519abfcac89822f59fed29af7d8d40d8}
- {label: RC208R0.5, instance: inputs/45ed6485a37b71ab/RC208R0.5.vrp, size: 100, fingerprint: 0b5eb7648c6042a67f3ac7785152ed0de793447ecd20321f21ba33a2a34343f1}
methods:
- {method: ialns, label: ialns}
- {method: pyvrp, label: pyvrp}
seeds: [1]
set: {crowd: false, fixed_cost: 0.0, distance_cost: 1.0, rounding: dimacs, max_trucks: 8, time_limit: 10.0}
columns: [mean, reference_gap_pct, trucks]
reference:
  rows:
  - {instance: C201R0.5, cost: 1500.6}
  - {instance: C202R0.5, cost: 1547.3}
  - {instance: C203R0.5, cost: 1578.7}
  - {instance: C204R0.5, cost: 1560.9}
  - {instance: C205R0.5, cost: 1490.0}
  - {instance: C206R0.5, cost: 1481.7}
  - {instance: C207R0.5, cost: 1474.4}
  - {instance: C208R0.5, cost: 1477.4}
  - {instance: R201R0.5, cost: 1442.6}
  - {instance: R202R0.5, cost: 1413.8}
  - {instance: R203R0.5, cost: 1372.8}
  - {instance: R204R0.5, cost: 1324.6}
  - {instance: R205R0.5, cost: 1332.3}
  - {instance: R206R0.5, cost: 1298.1}
  - {instance: R207R0.5, cost: 1297.3}
  - {instance: R208R0.5, cost: 1253.1}
  - {instance: R209R0.5, cost: 1258.8}
  - {instance: R210R0.5, cost: 1283.7}
  - {instance: R211R0.5, cost: 1175.0}
  - {instance: RC201R0.5, cost: 1849.6}
  - {instance: RC202R0.5, cost: 1813.4}
  - {instance: RC203R0.5, cost: 1831.1}
  - {instance: RC204R0.5, cost: 1749.4}
  - {instance: RC205R0.5, cost: 1819.0}
  - {instance: RC206R0.5, cost: 1746.9}
  - {instance: RC207R0.5, cost: 1694.4}
  - {instance: RC208R0.5, cost: 1602.8}
  - {instance: C1_10_1, cost: 24539.1}
  - {instance: R2_10_1, cost: 23985.2}
