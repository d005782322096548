"""The module's prototypes against the header's, which ctypes cannot see."""
import ctypes
import os
import re
from pathlib import Path

from dpsbp._prototypes import PROTOTYPES, Clock, NoteHandler, Status

VALUES = {"void": None, "double": ctypes.c_double, "int32_t": ctypes.c_int32, "int64_t": ctypes.c_int64,
          "size_t": ctypes.c_size_t, "DpsbpStatus": Status, "DpsbpClock": Clock, "DpsbpNoteHandler": NoteHandler}


def type_of(declaration):
    base, stars = declaration.replace("const", "").split()[0], declaration.count("*")
    if stars == 0:
        return VALUES[base]
    pointer = {"char": ctypes.c_char_p, "void": ctypes.py_object}.get(base, ctypes.c_void_p)
    return pointer if stars == 1 else ctypes.POINTER(pointer)


header = Path(os.environ["SOURCE"], "runtime/include/dpsbp.h").read_text(encoding="utf-8")
for name, types in PROTOTYPES.items():
    result, arguments = re.search(rf"^(\w[\w *]*)dpsbp_{name}\((.*?)\);", header, re.MULTILINE | re.DOTALL).groups()
    declared = (type_of(result), *(type_of(one) for one in arguments.split(",") if one != "void"))
    assert declared == types, (name, declared, types)
