"""run.py [SUITE | FILE]... [PYTEST-OPTION...]: runs those tests, or all behavior.

The tests in gimp/ run inside GIMP's Python, all in one start. Several whole suites
run at once, two more than there are cores, since some spend their time waiting.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import itertools
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

from harness import BUILD, CHECKOUT, gimp

TESTS = CHECKOUT / "tests"

# These run only when they are named, as by ./run test-platforms.
PLATFORMS = {TESTS / "package", TESTS / "platforms"}

# These start first, so that the run does not end with one of them alone.
SLOWEST = ["dialog", "package", "test_addresses.py", "tools", "scripts", "gimp",
           "test_threads.py"]


def run_outside(arguments):
    subprocess.run([sys.executable, "-m", "pytest", *arguments], cwd=CHECKOUT)
    return 0


def run_inside_gimp(arguments):
    """Returns 1 if anything in GIMP complained."""
    with gimp.Profile() as profile, tempfile.NamedTemporaryFile("ab") as log:
        profile.hasten()
        ended = profile.python(
            f"import pytest; pytest.main({[*arguments, '--capture=sys']!r})",
            stdout=None, stderr=log, cwd=CHECKOUT)
        output = Path(log.name).read_text(errors="replace")

    complaints = gimp.complaints(output)
    if complaints or ended.returncode != 0:
        print("GIMP complained:", *(complaints or [output]), sep="\n")
        return 1
    return 0


def count(report):
    """Passed and failed. To be skipped is to fail, and so is a missing report."""
    if not report.exists():
        return 0, 1
    cases = list(ElementTree.parse(report).iter("testcase"))
    failed = sum(any(part.tag in ("failure", "error", "skipped") for part in case)
                 for case in cases)
    return len(cases) - failed, failed


def run_together(paths, options):
    """Returns passed and failed."""
    inside = [path for path in paths if path.is_relative_to(TESTS / "gimp")]
    outside = [path for path in paths if path not in inside]
    passed = failed = 0

    os.environ["PYTHONPATH"] = f"{TESTS}:{CHECKOUT}/docs"
    # GEGL would load the user's installed module in place of the one just built.
    os.environ["XDG_DATA_HOME"] = str(BUILD / "tests/data")
    for runner, chosen in (run_outside, outside), (run_inside_gimp, inside):
        if not chosen:
            continue
        with tempfile.TemporaryDirectory() as folder:
            report = Path(folder, "report.xml")
            failed += runner([*map(str, chosen), f"--junitxml={report}", *options])
            counts = count(report)
        passed, failed = passed + counts[0], failed + counts[1]
    return passed, failed


def run_apart(path):
    """In a process of its own. One that does not reach its summary has failed."""
    output = subprocess.run([sys.executable, __file__, path], stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT, errors="replace").stdout
    summary = re.search(r"^(\d+) passed, (\d+) failed\n\Z", output, re.MULTILINE)
    print(f"{os.path.relpath(path, TESTS)}:", output[:summary and summary.start()],
          sep="\n", flush=True)
    if not summary:
        return 0, 1
    passed, failed = map(int, summary.groups())
    return passed, max(failed, passed == 0)


def jobs_of(path):
    """The sanitizers take too long for one job, and their files share no fixture."""
    return sorted(path.glob("test_*.py")) if path == TESTS / "core" else [path]


def main(arguments):
    names = list(itertools.takewhile(lambda word: word[0] != "-", arguments))
    options = arguments[len(names):]
    paths = [TESTS / name if (TESTS / name).exists() else Path(name).absolute()
             for name in names]
    paths = paths or sorted(
        {path.parent for path in TESTS.glob("*/test_*.py")} - PLATFORMS)

    if not options and sum(path.is_dir() for path in paths) > 1:
        jobs = sorted(itertools.chain(*map(jobs_of, paths)),
                      key=lambda job: [*SLOWEST, job.name].index(job.name))
        with ThreadPoolExecutor((os.cpu_count() or 1) + 2) as pool:
            passed, failed = map(sum, zip(*pool.map(run_apart, jobs)))
    else:
        passed, failed = run_together(paths, options)

    print(f"{passed} passed, {failed} failed")
    return failed > 0 or passed == 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
