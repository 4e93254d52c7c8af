"""The measures in summary.csv: each one's heading in a table, and its decimals."""

MEASURES: dict[str, tuple[str, int]] = {
    "mean": ("Mean cost", 1),
    "best": ("Best", 1),
    "worst": ("Worst", 1),
    "sd": ("SD", 1),
    "rsd_pct": ("RSD %", 2),
    "ci": ("±95%", 1),
    "ci_low": ("95 % from", 1),
    "ci_high": ("95 % to", 1),
    "cost_fixed": ("Fixed cost", 1),
    "cost_travel": ("Travel cost", 1),
    "cost_couriers": ("Courier cost", 1),
    "trucks": ("Trucks", 1),
    "trips": ("Trips", 1),
    "couriers": ("Couriers", 1),
    "couriers_ci": ("±95%", 1),
    "customers_per_truck": ("Customers per truck", 1),
    "cost_per_customer": ("Cost per customer", 1),
    "cost_per_truck_customer": ("Cost per truck customer", 1),
    "cost_per_courier": ("Cost per courier", 1),
    "periods_used": ("Periods used", 1),
    "couriers_per_period": ("Couriers per period", 1),
    "mean_wage": ("Mean wage", 1),
    "peak_supply": ("Peak supply", 1),
    "lower_bound": ("Lower bound", 1),
    "gap_pct": ("Gap to bound %", 1),
    "seconds": ("Seconds", 1),
    "iterations_done": ("Iterations", 0),
    "iterations_per_second": ("Iterations a second", 0),
    "pearson": ("Pearson's r", 2),
    "gap1_pct": ("GAP1 %", 1),
    "gap2_pct": ("GAP2 %", 1),
    "reference": ("Reference", 1),
    "reference_gap_pct": ("Gap to reference %", 2),
    "best_reference_gap_pct": ("Gap of best %", 2),
    "cost_time": ("Drivers' pay", 1),
    "cost_unserved": ("Unserved cost", 1),
    "trucks_ci": ("±95%", 1),
    "unserved": ("Unserved", 1),
    "unserved_ci": ("±95%", 1),
    "stranded": ("Stranded", 2),
    "stranded_ci": ("±95%", 2),
    "expected_cost": ("Expected cost", 1),
    "expected_ci": ("±95%", 1),
    "expected_stranded": ("Expected stranded", 1),
    "courier_parcels_carried": ("Parcels by courier", 1),
}
COUNTED = ("trucks", "couriers", "unserved", "stranded")
"""The counts that have an interval, which stands under their name with `_ci`."""
PARCELS = "courier_parcels_carried"
"""Without rides it would repeat `couriers`, so a summary then has it only if the config asks for it."""
UNUSUAL = ("cost_time", "cost_unserved", "unserved", "stranded")
"""The measures that are zero in the paper's model."""

DEFAULT_COLUMNS = (
    *("mean", "ci", "best", "rsd_pct", "reference", "reference_gap_pct", "gap_pct"),
    *("trucks", "couriers", "mean_wage", "seconds"),
)
PAPER = "paper_"
"""Goes before a measure's name, for the published figure."""
