"""Instances by name: shipped, in a folder of the user's, in the cache, or downloaded from a server of our own."""

import hashlib
import json
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest
from file_samples import SAMPLES, is_the_day, run

from crowdship_cli.files.catalogue.download import solomon_checksums
from crowdship_cli.files.catalogue.lookup import locate
from crowdship_cli.files.instances import read_instance
from crowdship_cli.problem.errors import InputError

DAY = (SAMPLES / "day.txt").read_bytes()


@pytest.fixture(autouse=True)
def _nothing_at_hand(tmp_path, monkeypatch):
    monkeypatch.delenv("CROWDSHIP_INSTANCES", raising=False)
    monkeypatch.setenv("CROWDSHIP_CACHE", str(tmp_path / "cache"))


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    """A folder that is served on loopback. Its C101 is our sample day."""
    folder = tmp_path / "mirror"
    folder.mkdir()
    (folder / "C101.txt").write_bytes(DAY)
    monkeypatch.setitem(solomon_checksums(), "C101", hashlib.sha256(DAY).hexdigest())
    with HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("CROWDSHIP_MIRROR", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield folder
        server.shutdown()


def test_a_solomon_name_is_downloaded_once(mirror):
    assert run("instances", "fetch", "c101").code == 0
    (mirror / "C101.txt").unlink()
    assert is_the_day(read_instance("C101"))
    sources = {
        entry["name"]: entry["source"] for entry in json.loads(run("instances", "list", "--json").out)["instances"]
    }
    assert (sources["C101"], sources["C102"], sources["city-60"], len(sources)) == ("cache", "download", "shipped", 61)


def test_a_damaged_copy_in_the_cache_is_replaced(mirror):
    locate("C101").write_text("damaged")
    assert is_the_day(read_instance("C101"))


def test_a_cache_that_cannot_be_written_is_no_failure(mirror, monkeypatch):
    monkeypatch.setenv("CROWDSHIP_CACHE", str(mirror / "C101.txt"))
    assert is_the_day(read_instance("C101"))


@pytest.mark.parametrize(("name", "cause"), [("C101", "SHA-256 differs"), ("C102", "answers 404")])
def test_a_failed_download_says_where_to_put_the_file(mirror, tmp_path, name, cause):
    (mirror / "C101.txt").write_text("another file")
    with pytest.raises(InputError, match=f"{cause}.*Put {name}.txt in"):
        read_instance(name)
    assert not list((tmp_path / "cache").rglob("*.txt"))


def test_the_users_folder_comes_first(tmp_path, monkeypatch):
    (tmp_path / "Mixed-100.txt").write_bytes(DAY)
    monkeypatch.setenv("CROWDSHIP_INSTANCES", str(tmp_path))
    assert is_the_day(read_instance("mixed-100"))


def test_a_misspelt_name_gets_a_hint():
    with pytest.raises(InputError, match="did you mean mixed-100"):
        read_instance("mixed100")


@pytest.mark.parametrize("name", ["clustered-100", "random-100", "mixed-100", "city-60"])
def test_the_shipped_instances_are_those_of_seed_1(name):
    layout, customers = name.split("-")
    shipped = locate(name).read_text()
    assert run("instances", "generate", layout, "--customers", customers).out == shipped
    assert run("instances", "generate", layout, "--customers", customers, "--seed", 2).out != shipped
    shown = json.loads(run("instances", "show", name, "--json", "--supply", 7).out)
    assert (shown["customers"], set(shown["supply"]), shown["notices"]) == (int(customers), {7}, [])


def test_the_shipped_grocer_is_that_of_seed_1(tmp_path):
    assert run("instances", "generate", "grocer", "--customers", 200, "--out", tmp_path / "own.xlsx").code == 0
    own, shipped = read_instance(tmp_path / "own.xlsx"), read_instance("grocer-200")
    assert (own.fingerprint(), own.labels) == (shipped.fingerprint(), shipped.labels)
    assert (shipped.customers, shipped.depots, shipped.fleet[0].name) == (200, 3, "van")
    assert shipped.collect.any() and shipped.volume.any() and {"cold"} in shipped.skills
    assert "--out grocer.xlsx" in run("instances", "generate", "grocer").err
