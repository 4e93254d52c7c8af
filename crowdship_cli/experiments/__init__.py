"""Experiments: config -> runs -> stored records -> tables. `steps` has a function for each step."""
