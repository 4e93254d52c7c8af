"""This machine: the user's cache folder, and the machine code that is kept in it."""
