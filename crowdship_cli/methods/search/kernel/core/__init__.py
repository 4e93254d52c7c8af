"""The plan in memory, and the edits that keep its costs and times right."""
