"""An earlier name of `python -m crowdship_cli.measurements.fit_recovery`."""

import runpy

if __name__ == "__main__":
    runpy.run_module("crowdship_cli.measurements.fit_recovery", run_name="__main__")
