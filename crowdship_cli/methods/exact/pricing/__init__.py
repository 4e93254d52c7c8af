"""The pricing problem: find the trips of least reduced cost, by labelling, in a relaxation that every plan fits."""
