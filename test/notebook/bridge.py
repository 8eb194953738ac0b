"""Starts a kernel with jupyter_client and relays its messages as lines of JSON, so that tests in TypeScript drive a real client."""

import json
import queue
import sys
import threading

import zmq
from jupyter_client.manager import KernelManager

options = json.loads(sys.argv[1])
manager = KernelManager(kernel_name=options["kernel"], transport=options.get("transport", "tcp"))
manager.session.signature_scheme = options.get("scheme", "hmac-sha256")
if "key" in options:
    manager.session.key = options["key"].encode()
manager.start_kernel(stdout=sys.stderr, **({"env": options["env"]} if "env" in options else {}))
client = manager.blocking_client()
session = client.session
sockets = {name: getattr(client, f"{name}_channel").socket for name in ("iopub", "stdin", "shell", "control")}
last_frames = []


def emit(line):
    print(json.dumps(line, default=str), flush=True)


def send(channel, type, content, id, fault=None):
    global last_frames
    message = session.msg(type, content)
    message["header"].update(msg_id=id, extra="kept")
    frames = session.serialize(message)
    if fault == "signature":
        frames[1] = frames[1][::-1]
    elif fault == "json":
        frames[5] = b"{not json"
        frames[1] = session.sign(frames[2:6])
    elif fault == "frames":
        frames = frames[:3]
    elif fault == "replay":
        frames = last_frames
    last_frames = frames
    sockets[channel].send_multipart(frames)


def heartbeat():
    with manager.connect_hb() as socket:
        socket.send(b"ping")
        return socket.poll(30_000) != 0 and socket.recv() == b"ping"


def reconnect():
    # The old connection stays open, as it does when a network drops it without a word.
    sockets["old"] = sockets["shell"]
    sockets["shell"] = client.connect_shell(identity=session.bsession)


def stop():
    manager.shutdown_kernel()
    sys.exit()


actions = {
    "send": send,
    "heartbeat": heartbeat,
    "reconnect": reconnect,
    "interrupt": manager.interrupt_kernel,
    "exit_code": lambda: manager.provisioner.process.wait(),
    "pid": lambda: manager.provisioner.pid,
    "stop": stop,
}
commands = queue.Queue()


def read_commands():
    for line in sys.stdin.buffer:
        commands.put(json.loads(line))
    commands.put({"action": "stop", "arguments": {}})


threading.Thread(target=read_commands, daemon=True).start()
if options.get("wait", True):
    client.wait_for_ready(timeout=100)
emit({"result": "ready"})
while True:
    while not commands.empty():
        command = commands.get()
        emit({"result": actions[command["action"]](**command["arguments"])})
    ready, _, _ = zmq.select(list(sockets.values()), [], [], 0.005)
    for channel, socket in sockets.items():
        while socket in ready and socket.poll(0):
            emit({"message": {**session.recv(socket)[1], "channel": channel}})
