"""A cache that several users share."""

import hashlib
import os
from pathlib import Path

import pooch
import pytest

from crowdship_cli.files.catalogue.download import download, solomon_checksums


@pytest.mark.skipif(os.name != "posix", reason="needs file modes")
@pytest.mark.parametrize(("umask", "mode"), [(0o022, 0o644), (0o002, 0o664), (0o077, 0o600)])
def test_a_download_has_the_mode_of_any_new_file(tmp_path, monkeypatch, umask, mode):
    monkeypatch.setenv("CROWDSHIP_CACHE", str(tmp_path))
    monkeypatch.setitem(solomon_checksums(), "C101", hashlib.sha256(b"day").hexdigest())
    monkeypatch.setattr(pooch, "HTTPDownloader", lambda **_: lambda address, file, _: Path(file).write_bytes(b"day"))
    (tmp_path / "instances").mkdir()
    (tmp_path / "instances" / "C101.txt").touch(0o600)
    usual = os.umask(umask)
    try:
        path = download("C101")
    finally:
        os.umask(usual)
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == (b"day", mode)
