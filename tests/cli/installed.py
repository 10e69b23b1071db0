"""An installation: the command, the shared library and what lies beside them.

`make installcheck` runs this. MARCWALK names the command, and pkg-config must find marcwalk.pc.
"""

import csv
import os
import re
import subprocess
from pathlib import Path

from catalogue import damaged, good
from harness import MARCWALK, ROOT, Case, iso2709, main, records

SHARE = Path(MARCWALK).parents[1] / "share"
EXAMPLES = ROOT / "examples" / "library"
BOOK = iso2709(
    "000 ## $x 7",
    "001 ## $a n $b a $c m $d 0",
    "100 ## $c 2020",
    "101 0# $a slv",
    "200 1# $a Ptice ob Muri",
    "996 #1 $d lČ\\n1234 $f 000000011",
    "996 #1 $d lČ\\n1234 $f 000000012",
    "998 ## $b 50001",
)


def output(*command):
    return subprocess.run(command, text=True, stdout=subprocess.PIPE, check=True).stdout


def pkg_config(*options):
    return output("pkg-config", *options, "marcwalk").strip()


LIBRARY = Path(pkg_config("--variable=libdir")) / "libmarcwalk.so"


class Command(Case):
    def test_the_main_job(self):
        self.write("export.mrc", BOOK)
        self.marcwalk(
            "convert", "export.mrc", "--set", "library=50001", "--to", "unimarc=bib.mrc",
            "--to", "marc21-holdings=holdings.mrc", "--to", "items=items.csv",
            "--report", "report.json",
        )
        [description] = records(self.read("bib.mrc"))
        [holdings] = records(self.read("holdings.mrc"))
        rows = list(csv.reader(self.read("items.csv").decode().splitlines()))
        self.assertEqual(description.values("200", "a"), ["Ptice ob Muri"])
        self.assertEqual(holdings.values("876", "a"), ["000000011", "000000012"])
        self.assertEqual(["000000012" in row for row in rows], [False, False, True])
        self.assertEqual(self.report()["records"]["converted"], 1)

    def test_it_looks_for_no_library_in_the_build_folder(self):
        self.assertNotIn(".libs", output("readelf", "-d", MARCWALK))

    def test_the_tables_and_the_docs_are_there_as_text(self):
        for folder, pattern in ("marcwalk", "tables/**/*.map"), ("doc/marcwalk", "docs/*.md"):
            sources = list(ROOT.glob(pattern))
            self.assertTrue(sources)
            for source in sources:
                copy = SHARE / folder / source.relative_to(ROOT)
                self.assertEqual(copy.read_bytes(), source.read_bytes())

    def test_the_man_pages_and_the_completion_are_there(self):
        for pattern in ("man/man1/marcwalk.1*", "man/man5/marcwalk-map.5*",
                        "man/man3/libmarcwalk.3*", "doc/marcwalk/lib/marcwalk.h",
                        "bash-completion/completions/marcwalk"):
            self.assertTrue(list(SHARE.glob(pattern)), pattern)


class Library(Case):
    def setUp(self):
        super().setUp()
        self.write("export.mrc", good(1) + damaged(2) + BOOK)

    def run_example(self, *command, status):
        done = subprocess.run(command, cwd=self.folder, text=True, capture_output=True,
                              env={**os.environ, "LD_LIBRARY_PATH": str(LIBRARY.parent)})
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def builds(self, name):
        """The example as a program, first from C and then from C++."""
        program = self.folder / "example"
        for compiler in ["cc", "-std=c99"], ["c++", "-std=c++11", "-xc++"]:
            output(*compiler, "-Wall", "-Wextra", "-pedantic", "-Werror", "-pthread",
                   EXAMPLES / name, "-o", program, *pkg_config("--cflags", "--libs").split())
            self.assertRegex(output("readelf", "-d", program), r"NEEDED.*\[libmarcwalk\.so\.0\]")
            yield program

    def test_the_soname_and_the_version(self):
        self.assertRegex(output("readelf", "-d", LIBRARY), r"SONAME.*\[libmarcwalk\.so\.0\]")
        self.assertEqual(output(MARCWALK, "--version"), f"marcwalk {pkg_config('--modversion')}\n")

    def test_only_the_symbol_map_is_exported(self):
        exported = re.findall(r"\S+$", output("nm", "-D", "--defined-only", LIBRARY), re.M)
        self.assertCountEqual(exported, (ROOT / "lib" / "marcwalk.sym").read_text().split())

    def test_01_run_job(self):
        for program in self.builds("01_run_job.c"):
            done = self.run_example(program, "export.mrc", "unimarc=bib.mrc", status=2)
            self.assertIn("2 converted, 1 rejected", done.stdout)
            self.assertIn("error: export.mrc, record 2", done.stderr)
            self.assertEqual([r.control("001") for r in records(self.read("bib.mrc"))], ["1", "7"])
            done = self.run_example(program, "absent.mrc", "unimarc=bib.mrc", status=1)
            self.assertIn("cannot read absent.mrc", done.stderr)

    def test_02_walk_fields(self):
        for program in self.builds("02_walk_fields.c"):
            done = self.run_example(program, "export.mrc", "unimarc", "200", status=2)
            self.assertEqual(done.stdout, "200 $a Naslov št. 1\n200 $a Ptice ob Muri\n")
            self.assertEqual(done.stderr, "rejected: 1\n")

    def test_03_serve(self):
        for program in self.builds("03_serve.c"):
            done = self.run_example(program, BOOK, "<html></html>", good(1), status=0)
            self.assertEqual(len(re.findall(r"^<record xmlns=", done.stdout, re.M)), 2)
            self.assertIn("Ptice ob Muri", done.stdout)
            self.assertIn("no answer: memory is not MARC", done.stderr)


if __name__ == "__main__":
    main()
