"""What several formats show of a plan, worked out once: where places lie, and what each driver and courier is told."""
