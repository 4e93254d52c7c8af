"""The bridge from Python to the kernel: its machine code, the packed day, its scales and the state of a search."""
