"""Every result is the same for any number of threads, from a file or a pipe."""

import random
import subprocess

from catalogue import damaged, doubtful, good, ids, lines, too_long, unreadable
from harness import MARCWALK, Case, main, records


class ThreadCase(Case):
    def outcome(self, name, options, jobs, through_pipe, status):
        """All that a run leaves. Standard input is used throughout, so that its name is one."""
        command = [MARCWALK, "convert", "--jobs", str(jobs), *options]
        with open(self.folder / name, "rb") as file:
            source = {"input": file.read()} if through_pipe else {"stdin": file}
            done = subprocess.run(command, cwd=self.folder, capture_output=True, **source)
        self.assertEqual(done.returncode, status, done.stderr.decode())
        results = {"stdout": done.stdout, "stderr": done.stderr}
        for path in self.folder.glob("out*"):
            results[path.name] = path.read_bytes()
            path.unlink()
        return results

    def same_throughout(self, source, *options, status=2):
        self.write("source", source)
        options = [*options, "--rejects", "out.rejects", "--report", "out.json"]
        alone = self.outcome("source", options, 1, False, status)
        for jobs, through_pipe in (1, True), (2, False), (2, True), (7, False):
            results = self.outcome("source", options, jobs, through_pipe, status)
            different = [key for key in {*alone, *results} if alone.get(key) != results.get(key)]
            self.assertEqual(different, [], f"with --jobs {jobs}")
        return alone


class Threads(ThreadCase):
    def test_iso_2709_with_damage(self):
        chance = random.Random(1)
        bad = set(chance.sample(range(1, 9999, 2), 200))
        raws = [
            damaged(n) if n in bad else good(n, "x" * chance.choice([1, 1, 1, 900]))
            for n in range(10000)
        ]
        results = self.same_throughout(b"".join(raws))
        sound = [raw for n, raw in enumerate(raws) if n not in bad]
        self.assertTrue(results["stdout"] == b"".join(sound))
        self.assertEqual(results["out.rejects"], b"".join(raws[n] for n in sorted(bad)))

    def test_text_with_every_kind_of_problem(self):
        chance = random.Random(2)
        kinds = chance.choices([lines, doubtful, unreadable, too_long], [900, 80, 19, 1], k=12000)
        source = "".join(kind(n) for n, kind in enumerate(kinds))
        for options, passing in ([], (lines, doubtful)), (["--strict"], (lines,)):
            results = self.same_throughout(source, *options)
            expected = [n for n, kind in enumerate(kinds) if kind in passing]
            self.assertTrue(ids(records(results["stdout"])) == expected)

    def test_output_that_outgrows_its_batches(self):
        source = "".join(lines(n, *["300    $a &"] * 40) for n in range(2000))
        results = self.same_throughout(source, "-o", "marcxml", status=0)
        self.assertGreater(len(results["stdout"]), 5 * len(source))
        self.same_throughout(results["stdout"], "--output", "out.mrc.gz", status=0)

    def test_a_run_that_fails_part_of_the_way(self):
        self.write("paper.pdf", "%PDF-1.7\n%%EOF\n")
        source = "".join(doubtful(n) for n in range(9000))
        results = self.same_throughout(source, "-", "paper.pdf", "--output", "out.mrc", status=1)
        self.assertEqual(sorted(results), ["stderr", "stdout"])

    def test_records_are_numbered_in_each_file(self):
        for name in "a", "b":
            self.write(name, b"".join(map(good, range(4000))) + damaged(0) + good(0))
        self.marcwalk("convert", "a", "b", "--jobs", 3, "--report", "report.json", status=2)
        examples = self.report()["problems"][0]["examples"]
        self.assertEqual([(e["file"], e["record"]) for e in examples], [("a", 4001), ("b", 4001)])


if __name__ == "__main__":
    main()
