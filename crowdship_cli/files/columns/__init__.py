"""Which row of a table is its header, and which of its columns holds which field."""
