"""Runs cases that stop at time 0, in a scratch folder, and reads their states."""
import os
import subprocess
import tempfile

import numpy as np

scratch = tempfile.TemporaryDirectory()
os.chdir(scratch.name)


def run(initial, domain, *overrides, head="", out="out", refusal=None):
    """Gives the columns x, y, h, hu and hv."""
    with open("case.lua", "w") as case:
        case.write(f"""{head}
return {{ equation = "swe2d", operator = "dg4", kernels = "plain", initial = {initial}, time = {{ stop = 0 }},
  mesh = {{ domain = {str(domain).replace("[", "{").replace("]", "}")}, elements = {{ 4, 3 }} }},
  output = {{ pictures = false }} }}""")
    command = [os.environ["BIN"] + "/dpsbp", "run", "case.lua", "--overwrite", "--out", out]
    done = subprocess.run(command + [f"--set={o}" for o in overrides], capture_output=True, text=True)
    assert done.returncode == (2 if refusal else 0) and (refusal or "") in done.stderr, done.stderr
    return None if refusal else np.loadtxt(out + "/final.csv", delimiter=",", skiprows=1).T
