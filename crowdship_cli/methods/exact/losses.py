"""An earlier name of `python -m crowdship_cli.measurements.bound_losses`."""

import runpy

if __name__ == "__main__":
    runpy.run_module("crowdship_cli.measurements.bound_losses", run_name="__main__")
