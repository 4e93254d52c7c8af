"""This machine: its clock, the user's cache folder, and the compiled code in it."""
