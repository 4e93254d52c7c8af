"""An earlier name of `python -m crowdship_cli.measurements.turnout_speeds`."""

import runpy

if __name__ == "__main__":
    runpy.run_module("crowdship_cli.measurements.turnout_speeds", run_name="__main__")
