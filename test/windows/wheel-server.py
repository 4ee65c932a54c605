"""Stands in for a Jupyter server: Jupyter's own client starts the wheel's kernel. It prints what it finds, as JSON."""

import _winapi
import json
import os
import subprocess
import sys

from jupyter_client.manager import start_new_kernel

PATIENCE = 180
SYNCHRONIZE = 0x100000


def printed(client, code):
    parts = []
    reply = client.execute_interactive(
        code, timeout=PATIENCE, output_hook=lambda message: parts.append(message["content"].get("text", ""))
    )
    if reply["content"]["status"] != "ok":
        raise RuntimeError(reply["content"])
    return json.loads("".join(parts))


def value(client, expression):
    return printed(client, f"console.log(JSON.stringify({expression}))")


def spin(client):
    """Leaves the kernel in an endless loop."""
    client.execute('console.log("spinning"); for (;;);')
    while "spinning" not in client.get_iopub_msg(timeout=PATIENCE)["content"].get("text", ""):
        pass


def ends_after(pid, action):
    """Whether a process is running before the action, and has ended after it."""
    handle = _winapi.OpenProcess(SYNCHRONIZE, False, pid)
    # Two seconds are four of the kernel's looks for its server.
    before = _winapi.WaitForSingleObject(handle, 2000)
    action()
    return [before, _winapi.WaitForSingleObject(handle, 30_000)] == [_winapi.WAIT_TIMEOUT, _winapi.WAIT_OBJECT_0]


def start():
    return start_new_kernel(kernel_name="gyst", startup_timeout=PATIENCE)


def work():
    manager, client = start()
    wrapper = manager.provisioner.process
    found = {"node": value(client, "process.execPath")}
    grown = 'session("loblolly").enter([{ siteIndex: 60, age: 10, trees: 600 }]).grow({ to: { age: 25 } })'
    found["height"] = printed(client, f'const grown = {grown}; grown.plot().save("crête.png"); ' + "console.log(grown.selected[0].height)")
    spin(client)
    manager.interrupt_kernel()
    found["interrupted"] = client.get_shell_msg(timeout=PATIENCE)["content"]["status"]
    found["age"] = value(client, "grown.selected[0].age")
    manager.shutdown_kernel()
    found["exitCode"] = wrapper.returncode
    return found


def kill_kernel():
    manager, client = start()
    pid = value(client, "process.pid")
    spin(client)
    return ends_after(pid, lambda: manager.shutdown_kernel(now=True))


def serve():
    manager, client = start()
    pids = value(client, "[process.pid, process.ppid]")
    spin(client)
    print(json.dumps(pids), flush=True)
    sys.stdin.read()


def kill_server():
    server = subprocess.Popen([sys.executable, __file__, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    kernel, wrapper = json.loads(server.stdout.readline())
    ended = {}
    ended["wrapper"] = ends_after(wrapper, lambda: ended.update(kernel=ends_after(kernel, server.kill)))
    return ended


print(json.dumps(globals()[sys.argv[1]]()), flush=True)
# The client's sockets are still open, and Python would wait for them.
os._exit(0)
