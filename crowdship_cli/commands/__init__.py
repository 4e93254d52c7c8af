"""The commands' flags and help. These modules are light, so that --help is quick; the work is in `actions`."""
