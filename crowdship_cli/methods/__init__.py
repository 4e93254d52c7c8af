"""From a problem to a plan. `registry` lists the methods, and `door` runs one and has its plan checked."""
