"""A program that was built against the first release's header still links and runs."""

import re
import shutil
import subprocess

from catalogue import damaged, good
from harness import ROOT, Case, main, records
from shared_library import LIBRARY, MISSING, environment

RELEASED = ROOT / "tests" / "cli" / "released"


def statements(folder):
    code = re.sub(r"/\*.*?\*/|^#.*?$", "", (folder / "marcwalk.h").read_text(), flags=re.S | re.M)
    return {"".join(statement.split()) for statement in code.split(";")}


class Released(Case):
    def run_example(self, name, *arguments):
        self.write("export.mrc", good(1) + damaged(2) + good(3))
        # It needs every function of that release, whether it calls it or not.
        names = re.findall(r"\b(mw_\w+)\((?!void \*context)", (RELEASED / "marcwalk.h").read_text())
        self.assertGreater(len(names), 35)
        self.write("all.c", "#include <marcwalk.h>\nvoid (*all[])(void) = {"
                   + ", ".join(f"(void (*)(void)){name}" for name in names) + "};\n")
        subprocess.run(["cc", "-I", RELEASED, ROOT / "examples" / "library" / name, "all.c",
                        LIBRARY, "-o", "program"], cwd=self.folder, check=True)
        done = subprocess.run(["./program", "export.mrc", *arguments], cwd=self.folder,
                              env=environment(), capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, 2, done.stderr)
        return done.stdout

    def test_each_declaration_stands(self):
        self.assertEqual(statements(RELEASED) - statements(ROOT / "lib"), set())

    def test_a_whole_job(self):
        self.assertIn("2 converted, 1 rejected", self.run_example("01_run_job.c", "unimarc=o.mrc"))
        self.assertEqual([r.control("001") for r in records(self.read("o.mrc"))], ["1", "3"])

    def test_record_by_record(self):
        self.assertEqual(self.run_example("02_walk_fields.c", "unimarc", "200"),
                         "200 $a Naslov št. 1\n200 $a Naslov št. 3\n")


if __name__ == "__main__":
    main(skip=MISSING or (None if shutil.which("cc") else "there is no C compiler"))
