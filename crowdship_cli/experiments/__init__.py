"""Experiments: config -> runs -> stored records -> tables, on this machine's cores or on a Slurm cluster."""
