"""Scripts that print the manual's tables of measurements. Nothing else in the package imports them."""
