"""From records to tables: means, intervals and tests."""
