"""Times Smew's kernel and ipykernel with DuckDB and JupySQL through jupyter_client. Prints milliseconds as JSON."""

import json
import re
import sys
import time

from jupyter_client.manager import start_new_kernel

SET_UP = {
    "smew": [],
    "python3": ["%load_ext sql", "import duckdb\nconnection = duckdb.connect()\n%sql connection --alias duckdb"],
}
TABLE = "%sql CREATE TABLE t AS SELECT i AS id, 'k' || (i % 5) AS kind FROM range(1000) r(i)"
QUERY = "%%sql\nSELECT kind, sum(id) + {} AS total FROM t GROUP BY kind ORDER BY kind"
ENDLESS = {
    "a busy loop": "while (true) {}",
    "a loop that logs": "while (true) console.log('again')",
    "a wait": "await new Promise(() => {})",
    "a huge join": "%sql SELECT max(a.range * b.range % 1000003) FROM range(10000000) a, range(10000000) b",
}


def run(client, code):
    """Gives the cells of the table that the code shows."""
    outputs = []
    reply = client.execute_interactive(code, output_hook=outputs.append)
    assert reply["content"]["status"] == "ok", reply["content"]
    html = "".join(output["content"].get("data", {}).get("text/html", "") for output in outputs)
    return re.findall(r"<td[^>]*>(.*?)</td>", html)


def since(start):
    return (time.perf_counter() - start) * 1000


def interrupt(manager, client, code):
    client.execute(code)
    time.sleep(0.3)
    start = time.perf_counter()
    manager.interrupt_kernel()
    assert client.get_shell_msg(timeout=30)["content"]["ename"] == "InterruptError"
    return since(start)


def session(kernel, cells, interrupts):
    start = time.perf_counter()
    manager, client = start_new_kernel(kernel_name=kernel)
    ready = since(start)
    for code in SET_UP[kernel]:
        run(client, code)
    answers = [run(client, "%sql SELECT 42 AS answer")]
    first_table = since(start)
    run(client, TABLE)
    times = []
    for number in range(cells):
        start = time.perf_counter()
        answers.append(run(client, QUERY.format(number)))
        times.append(since(start))
    stops = {name: interrupt(manager, client, code) for name, code in ENDLESS.items() if interrupts}
    client.stop_channels()
    manager.shutdown_kernel(now=True)
    return {"ready": ready, "firstTable": first_table, "cells": times, "answers": answers, "interrupts": stops}


starts, cells = map(int, sys.argv[1:])
rounds = [{name: session(name, cells, name == "smew" and index == 0) for name in SET_UP} for index in range(starts)]
print(json.dumps({name: [each[name] for each in rounds] for name in SET_UP}))
