"""A problem and its plan as text, sheets, a map and charts."""
