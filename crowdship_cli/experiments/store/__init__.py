"""The result folder, the record of each run, and which runs are done."""
