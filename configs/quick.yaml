# yaml-language-server: $schema=schema.json
format: 1
name: quick
title: What couriers save on the shipped instances
instances: [clustered-100, random-100, mixed-100]
seeds: 3
set: {customers: 40}
sweep: {crowd: [true, false]}
