"""quality.py FOLDER [TOPIC...]: the tables of every topic in scores/, or of some.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import importlib
import sys
from pathlib import Path


def main(images, wanted):
    topics = sorted(path.stem for path in Path(__file__).parent.glob("scores/*.py"))
    if unknown := set(wanted) - set(topics):
        sys.exit(f"No topic {', '.join(unknown)}. There are: {', '.join(topics)}")

    for topic in wanted or topics:
        module = importlib.import_module(f"bench.scores.{topic}")
        if hasattr(module, "report"):
            print(f"# {topic}\n", flush=True)
            module.report(images)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
