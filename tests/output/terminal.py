"""Runs the commands on terminals of several widths: no bar or table may wrap, and no figure may go missing."""
import fcntl
import os
import pathlib
import pty
import re
import shutil
import signal
import struct
import subprocess
import termios
import unicodedata

os.environ.pop("COLUMNS", None)


def on_terminal(columns, arguments, stop_at=None):
    """The lines that the terminal shows, and each state of the bar."""
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", 24, columns, 0, 0))
    child = subprocess.Popen(["dpsbp", *arguments], stdin=subprocess.DEVNULL, stdout=theirs, stderr=theirs)
    os.close(theirs)
    shown = b""
    try:
        while block := os.read(ours, 4096):
            shown += block
            if stop_at and stop_at in shown:
                child.send_signal(signal.SIGTERM)
                stop_at = None
    except OSError:  # Linux ends a terminal's output this way
        pass
    os.close(ours)
    assert child.wait() in (0, 143), shown
    return re.split("[\r\n]+", shown.decode().replace("\033[K", ""))


def width(line):
    return sum(2 if unicodedata.east_asian_width(character) == "W" else 1 for character in line)


def figures(lines):
    """The numbers of tables, which unlike those of sentences have an exponent and no unit."""
    return sorted(re.findall(r"-?\d\.\d+e[-+]\d\d(?! ns)", " ".join(lines)))


quiet = ["--set", "output.pictures=false", "--out", "out", "--overwrite"]
name = "浅水方程式の長い名前を持つ計算-and-more.lua"
shutil.copy("line.lua", name)
for columns in 10, 30, 41, 60, 80:
    lines = on_terminal(columns, ["run", name, *quiet, "--set", "time.stop=1e6"], stop_at=b"%")
    bars = [line for line in lines if "%" in line]
    assert bars and all(width(bar) < columns for bar in bars), (columns, bars)
    assert columns < 41 or all("[." in bar and "left" in bar for bar in bars), bars

for command in (["converge", "swe2d-manufactured", "--levels", "2", "--set", "time.stop=0.01"],
                ["run", "swe1d-manufactured"], ["perturb", "line.lua"]):
    wide = on_terminal(200, command + quiet)
    for columns in 40, 80:
        lines = on_terminal(columns, command + quiet)
        rows = [line for line in lines if figures([line]) and "=" not in line]
        assert rows and all(width(row) <= columns for row in rows), (columns, rows)
        assert figures(lines) == figures(wide)

lines = on_terminal(50, ["paper", "--study", "gamma", "--out", "p"])
assert all(width(line) <= 50 for line in lines) and pathlib.Path("p/report.html").exists(), lines
