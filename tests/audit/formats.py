"""Every layout, as people save it, gives the same report; what cannot be read gets a message."""

import io
import json
import re
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

import numpy
import scipy.io
import scipy.sparse

from tables import PARTS, audit_files, export, run

SAMPLES = Path(__file__).parent / "samples"
CSV, JSON, MARKET = ((SAMPLES / f"fd3.{ending}").read_text() for ending in ("csv", "json", "mtx"))
ARRAYS = {part: numpy.array(json.loads(JSON)[part], dtype=float) for part in PARTS}
WIDE = numpy.column_stack([ARRAYS[part] for part in PARTS])


def lines(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def market(matrix):
    stream = io.BytesIO()
    scipy.io.mmwrite(stream, matrix, precision=17)
    return stream.getvalue().decode()


class Files(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def file(self, name, contents):
        path = self.folder / name
        path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return path

    def check_fd3(self, *paths):
        for report in audit_files(*paths):
            self.assertTrue(report["passed"], report)
            self.assertEqual((report["nodes"], report["interior_order"], report["least_nodes"]), (7, 3, 4))
            self.assertAlmostEqual(report["boundary_error"]["d_plus"], -0.5, 12)

    def check_texts(self, ending, *texts):
        self.check_fd3(*(self.file(f"{i}.{ending}", text) for i, text in enumerate(texts)))

    def refused(self, name, contents, *messages):
        result = run("audit", self.file(name, contents))
        self.assertEqual(result.returncode, 2, result.stdout)
        for message in (name, *messages):
            self.assertIn(message, result.stderr)

    def test_stored_samples_are_read_and_still_written(self):
        self.check_fd3(*SAMPLES.glob("fd3.*"))
        for ending, text in (("csv", CSV), ("json", JSON), ("mtx", MARKET)):
            self.assertEqual(export("fd3", "--nodes", 7, "--format", ending), text)

    def test_encodings_and_line_ends(self):
        for text in (CSV, JSON, MARKET):
            crlf = text.replace("\n", "\r\n")
            self.check_texts("txt", crlf, "\ufeff" + text, crlf.encode("utf-16"), text.encode("utf-16-be"))

    def test_csv_as_spreadsheets_save_it(self):
        rows = [line.split(",") for line in CSV.splitlines()]
        self.check_texts(
            "csv",
            CSV.replace(",", ";").replace(".", ","),
            "sep=;\n" + CSV.replace(",", ";"),
            CSV.replace(",", "\t").replace("-", "\u2212"),
            "Table 2, Mattsson 2017\n,,,\n" + CSV.replace("\n", ",,\n\n") + "Source: page 4\n",
            lines([f'"{cell.replace(".", ",")}"' for cell in row] for row in rows),
            lines([i or "", *row] for i, row in enumerate(rows)),
            lines(row[::-1] for row in rows),
            lines(["" if cell == "0" else cell for cell in row] for row in rows),
        )

    def test_csv_layouts(self):
        x, h, plus, minus = (ARRAYS[part].tolist() for part in PARTS)
        saved = io.StringIO()
        numpy.savetxt(saved, WIDE, header="x h D+ D-")
        entries = [(part, i + 1, "", v) for part in PARTS[:2] for i, v in enumerate(ARRAYS[part])]
        entries += [(p, i + 1, j + 1, v) for p in PARTS[2:] for (i, j), v in numpy.ndenumerate(ARRAYS[p]) if v]
        self.check_texts(
            "csv",
            lines(WIDE.tolist()),
            saved.getvalue(),
            lines([["x"], x, ["H"], *numpy.diag(h).tolist(), [], ["D+"], *plus, [], ["D-"], *minus]),
            lines([["x", *x], ["h", *h], *(["Dp", *row] for row in plus), *(["Dm", *row] for row in minus)], ";"),
            lines([("matrix", "row", "column", "value"), *entries]),
        )

    def test_matrix_market_from_scipy(self):
        sparse = scipy.sparse.coo_matrix
        four = [ARRAYS["x"][:, None], sparse(numpy.diag(ARRAYS["h"])), sparse(ARRAYS["d_plus"]), ARRAYS["d_minus"]]
        dense_h = [four[0], numpy.diag(ARRAYS["h"]), *four[2:]]
        self.check_texts("mtx", market(WIDE), market(sparse(WIDE)), *("".join(map(market, m)) for m in (four, dense_h)))
        self.file("x.csv", "x\n" + lines(four[0].tolist()))
        for part, matrix in zip(PARTS[1:], four[1:]):
            self.file(part + ".mtx", market(matrix))
        self.check_fd3(self.folder)

    def test_skew_symmetric_storage(self):
        head = "%%MatrixMarket matrix array real "
        skew = head + "skew-symmetric\n2 2\n-1\n"
        text = head + "general\n2 1\n0\n1\n" + head + "general\n1 2\n.5\n.5\n" + skew + skew
        (report,) = audit_files(self.file("skew.mtx", text))
        # D = [0 1; -1 0] meets A.3 off the diagonal, and misses B on it.
        self.assertIn("row 1, column 1", report["identities"]["A.3"]["finding"])
        self.assertEqual(report["identities"]["A.3"]["residual"], 1)

    def test_fractions(self):
        quoted = export("fd3", "--nodes", 7, "--format", "json", "--fractions")
        self.assertEqual(Fraction(json.loads(quoted)["h"][0]), Fraction(5, 72))
        julia = export("fd3", "--nodes", 7, "--format", "csv", "--fractions").replace("/", "//")
        self.check_texts("txt", quoted, julia)

    def test_the_examples_of_the_manual(self):
        manual = (Path(__file__).parents[2] / "docs/audit.md").read_text()
        examples = re.findall(r"```(json|csv|mtx)\n(.*?)```", manual, re.DOTALL)
        reports = audit_files(*(self.file(f"{i}.{ending}", text) for i, (ending, text) in enumerate(examples)))
        self.assertEqual([(r["passed"], r["nodes"], r["exact"]) for r in reports],
                         [(True, 2, True), (True, 11, True)] + [(True, 2, True)] * 4)

    def test_versions(self):
        self.check_texts("json", JSON.replace('"format_version": 1,', ""))
        self.refused("a.json", JSON.replace('version": 1', 'version": 3'), "format version 3", "update dpsbp")
        self.refused("a.mtx", MARKET.replace("version 1", "version 3"), "format version 3")
        self.refused("a.csv", "# format version 3\n" + CSV, "format version 3")

    def test_bad_json(self):
        self.refused("a.json", "", "empty")
        self.refused("a.json", JSON[:-20], "line 21")
        self.refused("a.json", JSON.replace("d_plus", "dplus"), '"d_plus" is missing', 'rename "dplus"')
        self.refused("a.json", JSON.replace("-8.4", "NaN"), 'd_plus(1, 1): "NaN" is not a number')
        self.refused("a.json", JSON.replace("-8.4", '"1/0"'), "divides by zero")
        self.refused("a.json", JSON.replace("-8.4", "1e999"), "out of range")
        self.refused("a.json", JSON.replace("-8.4, ", ""), "row 2 has 7 entries, but row 1 has 6")
        self.refused("a.json", JSON.replace('"x": [0, ', '"x": ['), "h has 7 entries, but x has 6")
        self.refused("a.json", JSON.replace("0.5,", "5,", 1), "x(4) is 5, and should be 0.5")
        self.refused("a.json", json.dumps({**json.loads(JSON), "x": [6, 5, 4, 3, 2, 1, 0]}), "x(2) is not above x(1)")
        self.refused("a.json", json.dumps({**json.loads(JSON), "h": [[1] * 7] * 7}), "only a diagonal H")

    def test_bad_csv(self):
        self.refused("a.csv", CSV.replace(",", ";").replace("10.8", "10,800"), "line 2", '"10,800" is ambiguous')
        self.refused("a.csv", CSV.replace(".", ","), "line 2", "separate decimal commas")
        self.refused("a.csv", CSV.replace("\n0,", "\n#REF!,"), 'line 2: x(1): "#REF!"')
        self.refused("a.csv", lines(WIDE[1:].tolist()), "6 rows and 16 columns")
        self.refused("a.csv", "matrix,row,column,value\nx,0,,1\n", "line 2", "count them from 1")
        self.refused("a.csv", "just words\n", "no row of numbers")

    def test_bad_matrix_market(self):
        self.refused("a.mtx", MARKET.replace("real", "complex"), "line 1", "use real or integer")
        self.refused("a.mtx", MARKET.replace("7 16 ", "70000 16 "), "line 4", "from 1 to 1025")
        self.refused("a.mtx", MARKET.replace("\n1 3 ", "\n1 17 "), "line 6", "the column")
        self.refused("a.mtx", MARKET.replace("\n1 3 ", "\n1 4 "), "d_plus(1, 2): given twice")
        self.refused("a.mtx", "".join(MARKET.splitlines(True)[:9]), "ends after 5 of")
        self.refused("a.mtx", market(ARRAYS["d_plus"]), "7 rows and 7 columns", "[x h d_plus d_minus]")


unittest.main()
