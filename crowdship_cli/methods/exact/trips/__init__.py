"""The search for the trips that cost least at given prices, in an easier problem that every plan fits."""
