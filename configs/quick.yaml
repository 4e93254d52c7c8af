# yaml-language-server: $schema=schema.json
name: quick
title: What couriers save on the shipped instances
instances: [clustered-100, random-100, mixed-100]
seeds: 3
set: {customers: 40, iterations: 3000}
sweep: {crowd: [true, false]}
