"""Runs a notebook through nbclient, in the notebook's folder, and writes it with its outputs to standard output."""

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

path = Path(sys.argv[1]).resolve()
notebook = nbformat.read(path, as_version=4)
NotebookClient(notebook, resources={"metadata": {"path": path.parent}}).execute()
sys.stdout.buffer.write(nbformat.writes(notebook, split_lines=False).encode())
