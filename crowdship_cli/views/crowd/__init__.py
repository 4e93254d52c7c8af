"""A fitted crowd and a simulated plan: in the terminal, as pictures and as files."""
