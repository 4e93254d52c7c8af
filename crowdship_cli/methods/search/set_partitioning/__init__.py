"""Set partitioning: pools the trips of earlier plans, prices them by an LP, and selects those of a new plan."""
