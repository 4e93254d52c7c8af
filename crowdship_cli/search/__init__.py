"""The compiled heuristics. They know only `problem`."""
