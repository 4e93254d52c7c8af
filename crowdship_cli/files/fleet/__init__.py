"""From a table of the types of truck to the rows of a fleet."""
