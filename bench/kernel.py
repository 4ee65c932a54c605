"""python kernel.py ROUNDS CELLS: prints, as JSON, the milliseconds that two kernels take to launch and to run a cell."""

import json
import sys
from time import perf_counter

from jupyter_client.manager import KernelManager

rounds, cells = map(int, sys.argv[1:])
times = {name: {"launch": [], "cell": []} for name in ("gyst", "python3")}


def run_cell(client, number):
    """Returns when the kernel is idle again. Each cell is new text, so that no cache can answer it."""
    outputs = []
    client.execute_interactive(f"{number} + 1", output_hook=outputs.append, timeout=60)
    assert any(output["content"].get("data") == {"text/plain": str(number + 1)} for output in outputs)


# The kernels take turns, so that a change in the machine's speed falls on both.
for name in list(times) * rounds:
    manager = KernelManager(kernel_name=name)
    start = perf_counter()
    manager.start_kernel()
    client = manager.client()
    client.start_channels()
    client.wait_for_ready(timeout=60)
    for number in range(cells + 1):
        run_cell(client, number)
        times[name]["cell" if number else "launch"].append(1000 * (perf_counter() - start))
        start = perf_counter()
    client.stop_channels()
    manager.shutdown_kernel()

print(json.dumps(times))
