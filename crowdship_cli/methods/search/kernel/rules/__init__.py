"""One file for each rule beyond windows and capacity. `update` applies them all after a change."""
