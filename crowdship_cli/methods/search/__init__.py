"""The heuristics `ialns`, `ialns-paper` and `sa`. Here is their plain Python, which steers the compiled `kernel`."""
