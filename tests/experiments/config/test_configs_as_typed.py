"""What people type is read as they meant it, or refused with the line as it should be."""

import pytest
from experiment_helpers import frozen, succeed
from helpers import command

from crowdship_cli.commands.actions import experiments as actions
from crowdship_cli.problem.errors import InputError

ONE = "instances: mixed-100\n"


def values(experiment, name):
    return list({str(cell.values[name]): cell.values[name] for cell in experiment.cells}.values())


@pytest.mark.parametrize(
    ("text", "name", "meant"),
    [
        ("sweep:\n  delta: 8, 16", "delta", [8, 16]),
        ("sweep:\n\tdelta: [8,16]", "delta", [8, 16]),
        ("Sweep:\n  WL: 0.1:0.3:0.1", "window_extension", [0.1, 0.2, 0.3]),
        ("sweep: {cf: 50:10:-20}", "fixed_cost", [50, 30, 10]),
        ("sweep: {fixed_cost: [100,200,300]}", "fixed_cost", [100, 200, 300]),
        ("sweep: {max-trucks: [2-3, none]}", "max_trucks", [2, 3, None]),
        ("sweep: {max_shift: [300, inf]}", "max_shift", [300, None]),
        ("sweep: {hourly_cost: [0, 30], turnout: [exact, random]}\nbackup_cost: 9", "hourly_cost", [0, 30]),
        ("sweep:\n\xa0\xa0delta:\xa0[8,\xa016]\xa0# from a web page", "delta", [8, 16]),
        ("sweep: {capacity: [50,100,75]}", "capacity", [50, 100, 75]),
        ("sweep: {fixed_cost: [0,500,750]}", "fixed_cost", [0, 500, 750]),
        ("supply: 20,100,50\nperiod_length: 320", "supply", [[20, 100, 50]]),
        ("set:\n#  delta: 8\nsweep:\noverrides:\ncluster:", "delta", [80]),
        ("delta: 64", "delta", [64]),
        ("set:\n  Time limit:\t3", "time_limit", [3]),
        ("set: {max_trips: .inf}", "max_trips", [None]),
        ("methods: ialns, SA", "method", ["ialns", "sa"]),
    ],
)
def test_settings_are_read_as_meant(tmp_path, text, name, meant):
    assert values(frozen(tmp_path, ONE + text), name) == meant


@pytest.mark.parametrize(("text", "meant"), [("1-3", (1, 2, 3)), ("2..3, 7", (2, 3, 7)), ("2", (1, 2)), ("[2]", (2,))])
def test_seeds_are_read_as_meant(tmp_path, text, meant):
    assert frozen(tmp_path, f"{ONE}seeds: {text}").config.seeds == meant


@pytest.mark.parametrize("text", ["Instances: mixed-100, random-100", "instance: mixed-100 random-100"])
def test_instances_need_no_brackets(tmp_path, text):
    assert [entry.label for entry in frozen(tmp_path, text).config.instances] == ["mixed-100", "random-100"]


@pytest.mark.parametrize(
    ("text", "mended"),
    [
        ("sweep: {fixed_cost: [500, 1,000]}", "write 500, 1000"),
        ("sweep: {fixed_cost: [500,1,000,2,000]}", "a comma parts two values"),
        ("sweep:\n  fixed_cost: 1,500", "write 1500 for one value, or [1, 500] for several"),
        ("sweep: {fixed_cost: [750,1,250]}", "write 750, 1250"),
        ("sweep: {delta: 8, 16}", "write `delta: [8, 16]`"),
        ("iterations: 20,000", "write 20000"),
        ("set: {iterations: 20,000}", "write `iterations: 20000`"),
        ("set: {delta: [8, 16]}", "`sweep: {delta: [8, 16]}`"),
        ("delta: 8, 16", "`sweep: {delta: [8, 16]}`"),
        ("set:\n  - delta: 8", "`delta: 8`"),
        ("title: Table 5: delta", 'write `title: "Table 5: delta"`'),
        ("delta=8", "write `delta: 8`"),
        ("sweep:\n  delta: 8 16", "write 8, 16"),
        ("sweep:\n  wl: 0,5; 1,5", "write 0.5, 1.5"),
        ("seeds: 1 2 3", "write 1, 2, 3"),
        ("delta: 8; 16", "`sweep: {delta: [8, 16]}`"),
        ("iterations: 20 000", "write 20000"),
        ("sweep:\n  wl: 0.5-1.5", "0.5:1.5:STEP"),
        ("sweep:\n  delta: 8 to 16", "8:16:STEP"),
        ("sweep: delta", "`sweep: {delta: [1, 2]}`"),
        ("sweep: {max_trucks: [none, inf]}", "none is given twice"),
        ("sweep: {depot_hours: [a, b]}", "is a reading option"),
        ("max_shift: 8h", "must be a number of minutes, as in 90"),
        ("time_limit: 1:30", "must be a number of seconds"),
        ("capacity: 100 kg", "without a unit (got '100 kg'). Load of one trip"),
        ("wl: 50%", "without a unit"),
        ("delta:", "has no value"),
        ("no-crowd: true", "write `crowd: false`"),
        ("jobs: 4", "on the command line, as --jobs"),
        ("methods:\n  - sa:\n      iterations: 5", "write `- {method: sa, iterations: 5}`"),
        ("seed: 3", "`seeds: [3]`"),
        ("sweep: {delta: 10:50}", "needs its step"),
    ],
)
def test_a_slip_is_refused_with_its_line_and_its_remedy(tmp_path, text, mended):
    with pytest.raises(InputError, match=r"trial.yaml: line [23]: ") as refusal:
        frozen(tmp_path, ONE + text)
    assert mended in str(refusal.value)


@pytest.fixture
def swept(monkeypatch):
    """The experiment that `sweep` would run with these flags."""
    experiments = []
    monkeypatch.setattr(actions, "run_and_report", lambda experiment, *_: experiments.append(experiment))
    return lambda line: succeed("sweep", *line.split()) and experiments[-1]


def test_repeated_flags_give_every_combination(swept):
    experiment = swept(
        "--param cd --param delta --values 10:30:10 --values 5 --param crowd --method sa --method ialns "
        "--instance mixed-100,city-60 --instance random-100 --wl 0.5 --cf 7 --customers 5"
    )
    assert experiment.config.sweep == {"distance_cost": [2, 4, 8, 16, 32], "delta": [10, 20, 30, 5], "crowd": [1, 0]}
    assert len(experiment.cells) == 5 * 4 * 2 * 2 * 3
    assert (values(experiment, "window_extension"), values(experiment, "fixed_cost")) == ([0.5], [7])


@pytest.mark.parametrize(
    ("line", "deltas"),
    [
        ("--param delta --values 1 --values 2 --param wl", [1, 2]),
        ("--param delta --param wl --values 1 --values 2", [1]),
        ("--values 1 --param delta --values 2 --param wl", [1]),
    ],
)
def test_values_go_to_the_param_that_they_were_typed_for(swept, line, deltas):
    assert swept(f"{line} --instance mixed-100 --customers 5").config.sweep["delta"] == deltas


@pytest.mark.parametrize(
    ("line", "notice"),
    [
        ("--param reload-time --values 0,5 --max-trips 1", "never reads reload_time with one trip"),
        ("--param cooling --values 0.9,0.99", "ialns never reads cooling, which is for other methods"),
        ("--param delta --no-crowd", "ialns never reads delta without the crowd"),
        ("--param options.k --values 1,2", "ialns never reads options.k"),
    ],
)
def test_a_setting_that_is_never_read_is_noted(swept, line, notice):
    assert notice in swept(f"{line} --instance mixed-100").notices[0]


def test_a_setting_that_is_read_is_not(swept):
    assert swept("--param cooling --values 0.9,0.99 --method sa --instance mixed-100").notices == []


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("solve mixed-100 --delta 8 --delta=16", "sweep --param delta --values 8,16"),
        ("solve mixed-100 --cd 8 --distance-cost 16", "given more than once"),
        ("solve mixed-100 --crowd --no-crowd", "both given"),
        ("solve mixed-100 --out a.json --out b.json", "--out is given more than once (a.json, b.json)"),
        ("solve mixed-100 --option k=1 --option k=2", "k is given more than once"),
        ("solve city-60 --column demand=A --column demand=B", "demand is given more than once"),
        ("run quick --seeds 1 --seeds 2", "--seeds 1,2"),
        ("submit quick --partition a --partition b --dry-run", "given more than once"),
        ("fit city-60-log --delta 1 --delta 2", "given more than once"),
        ("instances generate --seed 1 --seed 2", "given more than once"),
        ("sweep --param fixed-cost --values 500,1,000", "write 500, 1000"),
    ],
)
def test_no_value_of_a_flag_is_dropped(line, complaint, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = command(*line.split())
    assert done.returncode == 2 and complaint in done.stderr


def test_a_backup_cost_is_of_use_to_an_experiment_under_exact_turnout(swept):
    assert swept("--param backup-cost --values 100,200 --instance mixed-100").notices == []
    assert "no effect" in swept("--param delta --pool-spread 1 --instance mixed-100").notices[0]


def test_a_note_is_printed_once(tmp_path, monkeypatch):
    monkeypatch.setattr(actions, "write_documents", lambda *_: None)
    line = "sweep --param removals --values 3,4 --instance mixed-100 --customers 3 --iterations 5 --seeds 1 --jobs 1"
    assert succeed(*line.split(), "--out", tmp_path).stderr.count("never reads removals") == 1
