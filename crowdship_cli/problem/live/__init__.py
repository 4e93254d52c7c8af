"""The records that a plan keeps of a day that has gone wrong."""
