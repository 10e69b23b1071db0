"""The recipe in docs/large-jobs.md for sharding a job with GNU parallel, run as it is printed."""

import json
import os
import re
import shutil
import subprocess

import harness
from catalogue import damaged
from harness import EPOCH, MARCWALK, ROOT, iso2709, records

COUNT = 300


def book(number):
    return iso2709(
        f"000 ## $x {number}",
        "001 ## $a n $b a $c m $d 0",
        f"200 1# $a Naslov št. {number}",
        f"996 #1 $d lČ\\f2\\n{number} $f {number:09} $o 20190412",
    )


class Sharding(harness.Case):
    def shard(self, export):
        """Gives the recipe's exit status."""
        page = (ROOT / "docs" / "large-jobs.md").read_text(encoding="utf-8")
        recipe = next(b for b in re.findall(r"```sh\n(.*?)```", page, re.S) if "--pipepart" in b)
        self.write("export.mrc", export)
        path = os.path.dirname(MARCWALK) + os.pathsep + os.environ["PATH"]
        settings = {"PATH": path, "BLOCK": "10k", "SOURCE_DATE_EPOCH": EPOCH,
                    "HOME": str(self.folder), "PARALLEL_SHELL": "/bin/sh"}
        done = subprocess.run(["sh", "-c", recipe], cwd=self.folder, env={**os.environ, **settings},
                              capture_output=True, timeout=300)
        return done.returncode

    def whole(self, status):
        return self.marcwalk("convert", "export.mrc", "--set", "library=50001", "--to",
                             "marc21-holdings", "--report", "whole.json", status=status).stdout

    def test_shards_give_the_bytes_and_the_counts_of_one_run(self):
        self.assertEqual(self.shard(b"".join(book(n + 1) for n in range(COUNT))), 0)
        self.assertEqual([r.control("004") for r in records(self.read("holdings.mrc"))],
                         [str(n + 1) for n in range(COUNT)])
        self.assertEqual(self.read("holdings.mrc"), self.whole(status=0))

        reports = [json.loads(path.read_bytes()) for path in self.folder.glob("report.*.json")]
        self.assertGreater(len(reports), 3)
        self.assertEqual(sum(report["records"]["converted"] for report in reports), COUNT)
        totals = self.report("whole.json")["targets"]["marc21-holdings"]["values"]
        for fate, count in totals.items():
            self.assertEqual(sum(r["targets"]["marc21-holdings"]["values"][fate] for r in reports),
                             count)

    def test_a_reject_shows_in_the_status_and_is_kept(self):
        export = b"".join(damaged(n) if n == 150 else book(n) for n in range(1, COUNT + 1))
        self.assertEqual(self.shard(export), 1)
        self.assertEqual(self.read("holdings.mrc"), self.whole(status=2))
        self.assertEqual(b"".join(path.read_bytes() for path in self.folder.glob("rejects.*.mrc")),
                         damaged(150))


if __name__ == "__main__":
    harness.main(skip=None if shutil.which("parallel") else "GNU parallel is not installed")
