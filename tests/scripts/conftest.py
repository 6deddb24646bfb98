"""SPDX-License-Identifier: GPL-3.0-or-later"""

import subprocess
from pathlib import Path

import pytest

from batch.launch import outcomes
from batch.protocol import Job, Recipe
from harness.gimp import Profile


def profile_with(*plug_ins, keep_loaders=False):
    with Profile(module=False) as profile:
        profile.use_stock_plug_ins("python-eval", *plug_ins)
        profile.hasten(keep_loaders)
        profile.add_batch_command()
        profile.environment["PARALLEL_HOME"] = str(profile.folder)
        yield profile


@pytest.fixture(scope="session")
def quick_profile():
    yield from profile_with("file-jpeg", "file-png", "file-tiff", "file-webp")


@pytest.fixture(scope="session")
def full_profile():
    yield from profile_with("file-*", keep_loaders=True)


@pytest.fixture
def profile(request):
    """A test that is marked every_format gets all of GIMP's loaders and exporters."""
    is_full = request.node.get_closest_marker("every_format")
    return request.getfixturevalue("full_profile" if is_full else "quick_profile")


@pytest.fixture
def shell(profile, tmp_path, monkeypatch):
    """Runs a command line in an empty folder, which is also the test's own."""
    monkeypatch.chdir(tmp_path)
    return lambda line: subprocess.run(
        ["bash", "-o", "pipefail", "-c", line], env=profile.environment, text=True,
        stdin=subprocess.DEVNULL, capture_output=True, timeout=1200)


@pytest.fixture
def export(profile, tmp_path, monkeypatch):
    """A command has one format. This asks one GIMP for many: it makes NAME/NAME from
    each NAME's source, and returns each one's problem."""
    monkeypatch.chdir(tmp_path)
    for name, value in profile.environment.items():
        monkeypatch.setenv(name, value)

    def export(step, sources):
        guide = step.guide and str(Path(step.guide).absolute())
        jobs = [Job(str(tmp_path / source), [guide], str(tmp_path / name / name))
                for name, source in sources.items()]
        return dict(zip(sources, outcomes(None, Recipe([step]), jobs), strict=True))

    return export
