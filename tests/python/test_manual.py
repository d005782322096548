"""Runs the examples of docs/python.md, one after the other."""
import os
import re
from pathlib import Path

page = Path(os.environ["SOURCE"], "docs/python.md").read_text(encoding="utf-8")
examples = re.findall(r"^```python\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
assert examples and len(examples) == page.count("```") // 2
names = {}
for number, example in enumerate(examples, 1):
    exec(compile(example, f"example {number} of python.md", "exec"), names)
