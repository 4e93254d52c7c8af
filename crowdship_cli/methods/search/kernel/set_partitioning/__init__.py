"""The compiled parts of set partitioning, which combines trips that were found in different plans."""
