"""Runs the notebook on the first line of the input, and prints it as JSON, with the first failure's message."""

import io
import json
import os

import nbformat
from launched import stop_at_end_of, take_input
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError

# Node makes the output that it inherits non-blocking, which would cut a long result short, so the kernel gets another.
result = os.fdopen(os.dup(1), "w")
os.dup2(2, 1)

pipe = take_input()
lines = io.BufferedReader(pipe)
notebook = nbformat.reads(lines.readline().decode(), as_version=4)
stop_at_end_of(pipe)

for cell in notebook.cells:
    if cell.cell_type == "code":
        cell.update(outputs=[], execution_count=None)

replies = []
# By default, outputs that take over four seconds to arrive after their cell has ended are dropped.
client = NotebookClient(
    notebook, kernel_name="tslab", record_timing=False, iopub_timeout=300, raise_on_iopub_timeout=True
)
client.on_cell_error = lambda execute_reply, **_: replies.append(execute_reply["content"])

failure = None
try:
    client.execute()
except CellExecutionError:
    failure = "\n".join([f"Cell [{replies[-1]['execution_count']}] failed.", *replies[-1]["traceback"]])
except DeadKernelError:
    failure = "The kernel ended in the middle of a cell. It may have run out of memory."

print(json.dumps({"executed": json.loads(nbformat.writes(notebook)), "failure": failure}), file=result, flush=True)
