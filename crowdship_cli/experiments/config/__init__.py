"""From YAML or flags to a frozen config, and from that to its runs."""
