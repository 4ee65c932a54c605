// Measurements made inside the page.

/** Milliseconds from a key going down to the end of the frame that shows the first cell's new output. */
export async function timeToRedraw(notebook, key) {
  const meter = await notebook.panel.evaluateHandle((panel) => {
    const { outputs } = panel.model.cells.get(0);
    let start;
    const onKey = (event) => (start = event.timeStamp);
    window.addEventListener("keydown", onKey, true);
    const time = new Promise((resolve) => {
      outputs.changed.connect(function onOutput(_, { type }) {
        if (type !== "add") return;
        outputs.changed.disconnect(onOutput);
        window.removeEventListener("keydown", onKey, true);
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
      });
    });
    return { time };
  });
  await notebook.grid(0).press(key);
  const time = await meter.evaluate(({ time }) => time);
  await notebook.idle();
  return time;
}

/** Gives a function that says how many rows the kernel has sent to grids since. */
export async function countPagedRows(notebook) {
  const meter = await notebook.panel.evaluateHandle((panel) => {
    const meter = { rows: 0 };
    panel.sessionContext.iopubMessage.connect((_, { content }) =>
      content.data?.reply?.pages?.forEach(({ rows }) => (meter.rows += rows.length)),
    );
    return meter;
  });
  return () => meter.evaluate(({ rows }) => rows);
}
