"""Run a compiled flowgraph without a screen, in GNU Radio's own Python. For test_gnuradio.py.

`run_flowgraph.py NAME REQUEST` prints, as JSON, what one block put out and what the window's
"Received" label says. REQUEST is JSON too, with the arguments of `run`.
"""

import json
import os
import sys
import time
from importlib import import_module
from typing import Any


def run(
    name: str, block: str, count: int, parameters: dict[str, Any], sliders: dict[str, Any]
) -> dict[str, Any]:
    """Start, move the sliders, and keep the last `count` floats once they have taken effect."""
    application = import_module("PyQt5.Qt").QApplication([])
    graph = getattr(import_module(name), name)(**parameters)
    tapped = getattr(graph, block)
    floats = tapped.output_signature().sizeof_stream_item(0) // 4
    sink = import_module("gnuradio.blocks").vector_sink_f(floats)
    graph.connect(tapped, sink)
    graph.start()
    for slider, value in sliders.items():
        getattr(graph, f"set_{slider}")(value)

    def pause() -> None:
        time.sleep(0.05)
        application.processEvents()

    # Full buffers hold some tens of thousands of items from before the sliders moved.
    enough = len(sink.data()) + 40_000 + count
    while len(sink.data()) < enough:
        pause()
    label = getattr(graph, "_received_label", None)
    for _ in range(2 if label else 0):  # A second poll proves that the first reached the label.
        polled = graph.latest
        while graph.latest is polled:
            pause()
    pause()
    graph.stop()
    graph.wait()
    return {"data": list(sink.data())[-count:], "text": label and label.text()}


if __name__ == "__main__":
    sys.path.insert(0, os.getcwd())
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    print(json.dumps(run(sys.argv[1], **json.loads(sys.argv[2]))))
