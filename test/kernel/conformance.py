"""Jupyter's own kernel tests, with every sample set, and a notebook's life as jupyter_client and nbclient lead it."""

import sys
import unittest

import jupyter_kernel_test
import nbformat
from jupyter_client.manager import start_new_kernel
from nbclient import NotebookClient
from nbconvert import HTMLExporter

PLANTED = 'session("loblolly").enter([{ siteIndex: 60, age: 10, trees: 600 }]).initialize()'


class Protocol(jupyter_kernel_test.KernelTests):
    kernel_name = "gyst"
    language_name = "typescript"
    file_extension = ".ts"
    code_hello_world = 'console.log("hello, world")'
    code_stderr = 'console.error("oops")'
    completion_samples = [
        {"text": "sess", "matches": {"session"}},
        {"text": PLANTED + ".grow({ to: { a", "matches": {"age"}},
    ]
    complete_code_samples = ["1", "const a: number = 1", "await 0"]
    incomplete_code_samples = ["function f() {", "session().enter(`Age"]
    invalid_code_samples = ["1 +* 2", "const 1"]
    code_page_something = "?grow"
    code_generate_error = 'session("no such model")'
    code_execute_result = [
        {"code": "6 * 7", "result": "42"},
        {"code": PLANTED, "mime": "application/vnd.gyst.session.v1+json"},
    ]
    code_display_data = [
        {"code": 'display({ "text/html": "<b>Hi</b>" }, { raw: true })', "mime": "text/html"},
        {"code": f"display({PLANTED})", "mime": "application/vnd.gyst.session.v1+json"},
    ]
    code_history_pattern = "6 ? 7*"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "session"
    code_clear_output = "clearOutput()"


class Welcome(jupyter_kernel_test.IopubWelcomeTests):
    kernel_name = "gyst"
    support_iopub_welcome = True


class Clients(unittest.TestCase):
    def test_interrupt_and_restart(self):
        manager, client = start_new_kernel(kernel_name="gyst")
        self.addCleanup(manager.shutdown_kernel)
        self.addCleanup(client.stop_channels)

        def status(code, on_output=lambda message: None):
            return client.execute_interactive(code, output_hook=on_output, timeout=60)["content"]["status"]

        def interrupt(message):
            if message["msg_type"] == "stream":
                manager.interrupt_kernel()

        self.assertEqual(status('const kept = 1; console.log("started"); for (;;);', interrupt), "error")
        self.assertEqual(status("kept"), "ok")
        manager.restart_kernel()
        client.wait_for_ready(timeout=60)
        self.assertEqual(status("kept"), "error")

    def test_progress_leaves_nothing_in_a_notebook(self):
        code = """
            const slow = defineModel({ dsc: "[stand]\\nAge, int", stand_ini() {
              Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE)
            } })
            console.log("before")
            session(slow).enter(Array(60).fill({ age: 1 })).initialize().rowCount"""

        class Watcher(NotebookClient):
            saw_bar = False

            def process_message(self, message, cell, index):
                self.saw_bar |= "<progress" in str(message["content"].get("data"))
                return super().process_message(message, cell, index)

        def run(pause):
            cell = nbformat.v4.new_code_cell(code.replace("PAUSE", str(pause)))
            client = Watcher(nbformat.v4.new_notebook(cells=[cell]), kernel_name="gyst")
            notebook = client.execute()
            nbformat.validate(notebook)
            return notebook, client.saw_bar

        (slow, saw_bar), (quick, _) = run(20), run(0)
        self.assertTrue(saw_bar)
        self.assertEqual([output.output_type for output in slow.cells[0].outputs], ["stream", "execute_result"])
        self.assertEqual(slow.cells[0].outputs, quick.cells[0].outputs)
        self.assertIn('<span class="kd">const</span>', HTMLExporter().from_notebook_node(slow)[0])


if __name__ == "__main__":
    result = unittest.main(exit=False).result
    # jupyter_kernel_test skips whatever has no sample.
    sys.exit(not result.wasSuccessful() or len(result.skipped) > 0)
