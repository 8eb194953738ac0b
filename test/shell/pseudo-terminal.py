"""Runs a command in a pseudo-terminal, and relays its bytes over standard input and output.

Usage: pseudo-terminal.py COLUMNS ROWS COMMAND...   A line "COLUMNS ROWS" on descriptor 3 resizes the terminal.
"""
import fcntl
import os
import pty
import select
import struct
import sys
import termios


def resize(descriptor, columns, rows):
    fcntl.ioctl(descriptor, termios.TIOCSWINSZ, struct.pack('HHHH', int(rows), int(columns), 0, 0))


child, master = pty.fork()
if child == 0:
    resize(0, *sys.argv[1:3])
    os.execvp(sys.argv[3], sys.argv[3:])

while True:
    source = select.select([3, 0, master], [], [])[0][0]
    try:
        data = os.read(source, 65536)
    except OSError:
        break
    if not data:
        break
    if source == 3:
        resize(master, *data.split())
    else:
        target = 1 if source == master else master
        while data:
            data = data[os.write(target, data):]

status = os.waitpid(child, 0)[1] if source == master else 0
sys.exit(os.waitstatus_to_exitcode(status))
