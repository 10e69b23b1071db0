"""The public header, the symbol map and the library's manual name the same functions."""

import re
import shutil
import subprocess
import unittest

from harness import ROOT, main

HEADER = ROOT / "lib" / "marcwalk.h"


def declared():
    code = re.sub(r"/\*.*?\*/|typedef void .*?;", "", HEADER.read_text(), flags=re.S)
    return sorted(re.findall(r"\b(mw_\w+)\(", code))


class Surface(unittest.TestCase):
    def test_exactly_what_is_declared_is_exported(self):
        self.assertEqual((ROOT / "lib" / "marcwalk.sym").read_text().split(), declared())

    def test_the_manual_names_every_function(self):
        named = re.findall(r"mw_\w+", (ROOT / "docs" / "library.md").read_text())
        self.assertEqual([name for name in declared() if name not in named], [])

    def test_the_header_and_the_python_package_have_the_version(self):
        [version] = re.findall(r"AC_INIT\(.*, \[(.*)\]", (ROOT / "configure.ac").read_text())
        self.assertEqual(".".join(re.findall(r"define MW_VERSION_\w+ (\d+)", HEADER.read_text())),
                         version)
        self.assertIn(f'__version__ = "{version}"',
                      (ROOT / "python" / "marcwalk" / "__init__.py").read_text())

    @unittest.skipUnless(shutil.which("c++"), "there is no C++ compiler")
    def test_the_header_is_cplusplus_with_c_linkage(self):
        assembly = subprocess.run(
            ["c++", "-Wall", "-Wextra", "-pedantic", "-Werror", "-S", "-o-", "-xc++", "-"],
            input=f'#include "{HEADER}"\nint main() {{ mw_job_free(mw_job_new()); }}',
            text=True, stdout=subprocess.PIPE, check=True,
        ).stdout
        self.assertRegex(assembly, r"\b_?mw_job_new\b")


if __name__ == "__main__":
    main()
