"""The gyst command."""

import os
import sys

from .node import folder_of, run_node, script


def main() -> None:
    # src/cli/jupyter/pip.ts reads this, to use this environment's JupyterLab even when it is not active.
    os.environ["GYST_PYTHON"] = sys.executable
    # For the same reason, "gyst build" is shown the compiler that "pip install ziglang" put here.
    folders = [os.environ.get("PATH"), folder_of("ziglang")]
    os.environ["PATH"] = os.pathsep.join(filter(None, folders))
    run_node(script("src", "cli", "main.js"), *sys.argv[1:])
