"""From a problem to a plan. `registry` lists the methods, and `solve` runs one and has its plan checked."""
