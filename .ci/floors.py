"""Prints what the build, the package and its extras require, each at its lowest version.

A floor must name a release that exists: ``>=1.2`` becomes ``==1.2``.
"""

import re
import tomllib
from pathlib import Path

settings = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())
project = settings["project"]
extras = project["optional-dependencies"]
# These tools work on the source, and are not run on the oldest versions.
del extras["lint"], extras["docs"]

for group in (settings["build-system"]["requires"], project["dependencies"], *extras.values()):
    for requirement in group:
        wanted, semicolon, marker = requirement.partition(";")
        if wanted.startswith(f"{project['name']}["):
            continue
        pinned, floors = re.subn(">=|~=|==", "==", wanted)
        if not floors:
            raise SystemExit(f"pyproject.toml: {requirement} states no lowest version")
        print(pinned + semicolon + marker)
