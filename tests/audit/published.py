"""The published operators pass as outside files, and fail once an entry is changed or D+ and D- are swapped.

With --all every entry is changed in turn, which takes minutes; otherwise a seeded sample is.
"""

import os
import random
import sys

from tables import assemble, audit, check_typos, doubles, places, published, spelled, swapped

closures = published(os.environ["REFERENCE"])
if closures is None:
    sys.exit(77)
assert len(closures) == 20

# Wave error and spectral radius, from an independent implementation.
FIGURES = {"fd4": (3.67e-2, 2.61), "fd9": (3.82e-3, 1.92), "shifted5": (6.74e-3, 1.64), "shifted8": (1.04e-4, 17.8)}

random.seed(1)
changed = 0
for name, closure in closures.items():
    written = assemble(closure, 2 * closure["rows"] + 3)
    for table in (written, spelled(written, doubles)):
        good, bad = audit([table, swapped(table)])
        assert good["passed"] and good["interior_order"] == closure["order"], (name, good)
        assert good["boundary_order"] == closure["order"] // 2, (name, good)
        assert good["boundary_rows"] == closure["rows"], (name, good)
        assert good["proved_for_all_nodes"] or table is not written or "gaps" in closure, (name, good)
        assert not bad["passed"] and bad["swapped"] and not bad["identities"]["A.4"]["holds"], (name, bad)
        for key, figure in zip(("wave_error", "spectral_radius"), FIGURES.get(name, ())):
            assert abs(good[key] / figure - 1) < 0.005, (name, key, good[key])
        where = places(table) if "--all" in sys.argv else random.sample(places(table), 3)
        check_typos(table, where, doubles)
        changed += len(where)
print(f"{changed} changed entries were each named and mended")
