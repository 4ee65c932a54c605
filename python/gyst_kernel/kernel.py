"""python -m gyst_kernel.kernel CONNECTION_FILE is what the wheel's kernelspec starts."""

import os
import sys

if __name__ == "__main__":
    # Python looks in the notebook's folder first, where a student's signal.py would be taken for Python's own.
    if sys.path[0] in ("", os.getcwd()):
        del sys.path[0]

    from .node import run_node, script

    # kernel/main.ts gives the reason for the flag.
    run_node("--no-force-async-hooks-checks", script("kernel", "main.js"), *sys.argv[1:])
