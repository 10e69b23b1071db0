"""The layer check passes on the project, and fails on each kind of fault that it looks for."""

import shutil
import subprocess
import sys

import harness
from harness import ROOT


class Layers(harness.Case):
    def setUp(self):
        super().setUp()
        for folder in "lib", "conv", "docs":
            shutil.copytree(ROOT / folder, self.folder / folder, copy_function=shutil.copyfile)
        for path in self.folder.rglob("*/"):
            path.chmod(0o700)

    def faults(self):
        command = [sys.executable, ROOT / "tools/check-layers.py", "--top", self.folder]
        done = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual(done.returncode != 0, bool(done.stderr))
        return done.stderr

    def test_the_project_has_no_fault(self):
        self.assertEqual(self.faults(), "")

    def test_a_cycle_between_subfolders(self):
        self.write("lib/carrier/input/added.c", '#include "carrier/common/carrier.h"\n')
        self.assertRegex(self.faults(), r"(?s)a cycle.*input/added.c includes carrier/common/")

    def test_a_cycle_hidden_by_a_forward_declaration(self):
        self.write("lib/job/output/added.h", "struct mw_batch *batch;\n")
        self.assertRegex(self.faults(), r"(?s)a cycle.*added.h names struct mw_batch")

    def test_a_layer_that_may_not_be_used(self):
        self.write("conv/added.c", '#include "core/arena.h"\n')
        self.assertIn("conv may not use core", self.faults())

    def test_a_name_that_recurs(self):
        self.write("lib/text/arena.c", "struct mw_batch {\n")
        faults = self.faults()
        self.assertIn("arena.c names two things", faults)
        self.assertIn("mw_batch names two things", faults)


if __name__ == "__main__":
    harness.main()
