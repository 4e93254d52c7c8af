"""From bytes to rows of cells, and from cells to numbers and times. Knows nothing of orders."""
