"""Compiled code only: it is typed by its annotations, and may not allocate. Python calls `entry.run` alone."""
