"""What becomes of bad records: rejects, --strict, messages, the summary and the report."""

import hashlib
import json
import os
import pty
import select
import subprocess

from catalogue import damaged, doubtful, good, ids, lines, too_long, unreadable
from harness import MARCWALK, Case, main, records


class Rejects(Case):
    def test_rejects_hold_the_original_bytes(self):
        source = good(1) + damaged(2) + good(3) + damaged(4) + good(5)
        done = self.marcwalk("convert", "--rejects", "bad.mrc", stdin=source, status=2)
        self.assertEqual(done.stdout, good(1) + good(3) + good(5))
        self.assertEqual(self.read("bad.mrc"), damaged(2) + damaged(4))
        self.assertIn("Rejected records are in bad.mrc", done.stderr)

    def test_mended_rejects_convert(self):
        self.write("a.line", lines(1) + unreadable(2) + too_long(3))
        self.write("b.line", unreadable(4) + lines(5))
        done = self.marcwalk("convert", "a.line", "b.line", "--rejects", "bad.line", status=2)
        self.assertEqual(ids(records(done.stdout)), [1, 5])
        self.assertNotIn("mixed-rejects", done.stderr)
        mended = self.read("bad.line").replace(b"not a field\n", b"").replace(b"x" * 9000, b"x")
        self.assertEqual(ids(records(self.marcwalk("convert", stdin=mended).stdout)), [2, 3, 4])

    def test_a_clean_run_empties_the_rejects_of_the_last(self):
        self.write("bad.mrc", damaged(2))
        self.marcwalk("convert", "--rejects", "bad.mrc", stdin=good(2))
        self.assertEqual(self.read("bad.mrc"), b"")

    def test_rejects_in_two_carriers_say_where_to_cut(self):
        self.write("a.mrc", good(1) + damaged(2) + good(3))
        self.write("b.line", lines(4) + unreadable(5))
        done = self.marcwalk("convert", "a.mrc", "b.line", "--rejects", "bad", status=2)
        cut = len(damaged(2))
        self.assertRegex(done.stderr, f"at byte {cut} the rejects file changes from marc .* line")
        self.assertEqual(self.read("bad")[:cut], damaged(2))
        self.assertEqual(self.read("bad")[cut:].decode().strip(), unreadable(5).strip())

    def test_strict_rejects_for_a_warning(self):
        source = lines(1) + doubtful(2) + lines(3)
        self.assertEqual(ids(records(self.marcwalk("convert", stdin=source).stdout)), [1, 2, 3])
        files = ["--rejects", "bad.line", "--report", "report.json"]
        done = self.marcwalk("convert", "--strict", *files, stdin=source, status=2)
        self.assertEqual(ids(records(done.stdout)), [1, 3])
        self.assertEqual(self.read("bad.line").decode().strip(), doubtful(2).strip())
        self.assertEqual([p["severity"] for p in self.report()["problems"]], ["error"])


class Messages(Case):
    def test_a_message_names_the_place_the_cause_and_the_remedy(self):
        self.write("in.line", lines(1) + doubtful(77))
        done = self.marcwalk("convert", "in.line", "--report", "report.json")
        problem = self.report()["problems"][0]
        self.assertEqual(
            done.stderr.splitlines()[:2],
            [
                f"warning: in.line, record 2 at line 5, byte {len(lines(1))}, id 77, field 300: "
                f"{problem['examples'][0]['message']} [bad-line]",
                f"  {problem['remedy']}",
            ],
        )

    def test_a_repeated_problem_is_printed_a_few_times_and_counted(self):
        source = "".join(doubtful(n) + unreadable(n) for n in range(1200))
        text = self.marcwalk("convert", stdin=source, status=2).stderr
        self.assertEqual(text.count("warning: "), 3)
        self.assertEqual(text.count("error: "), 10)
        self.assertIn(": 1,200 converted, 1,200 rejected.", text)
        self.assertRegex(text, r"1,200 errors +bad-line .*\n +1,200 warnings +bad-line ")

    def test_quiet_leaves_out_the_summary_but_no_problem(self):
        self.assertEqual(self.marcwalk("convert", "--quiet", stdin="001 1\n").stderr, "")
        source = doubtful(1) + unreadable(2) * 14
        text = self.marcwalk("convert", "--quiet", stdin=source, status=2).stderr
        self.assertTrue(text.startswith("warning: standard input, record 1 "), text)
        self.assertIn("\nerror: standard input, record 2 ", text)
        self.assertTrue(text.endswith("Errors not shown: 4.\n"), text)
        self.assertNotIn("converted", text)

    def test_records_and_file_names_cannot_drive_the_terminal(self):
        name = "in\x1b[2J.line"
        self.write(name, doubtful("1\x1b[1m", "\x1b]0;title\x07 \x9b31m \u202e čšž"))
        text = self.marcwalk("convert", name, "-o", "line", status=None).stderr
        self.assertIn(r"\x1B]0;title\x07 \u009B31m \u202E čšž", text)
        self.assertNotRegex(text, "[\x00-\x09\x0b-\x1f\x7f-\x9f]")
        self.assertNotIn("\x1b", self.marcwalk("convert", "no" + name, status=1).stderr)


class Terminal(Case):
    def screen(self, stream, **env):
        """What a terminal shows when it is the command's "stdout" or "stderr"."""
        self.write("in.line", doubtful(1))
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, stream: theirs}
        env = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **env}
        subprocess.run([MARCWALK, "convert", self.folder / "in.line"], env=env, **streams)
        os.write(theirs, b"THE END")
        os.close(theirs)
        shown = b""
        while not shown.endswith(b"THE END"):
            shown += os.read(ours, 4096)
        return shown

    def test_a_terminal_gets_lines(self):
        self.assertIn(b"200 1  $a Naslov 1\r\n", self.screen("stdout"))

    def test_colour(self):
        self.assertIn(b"\x1b[1;33mwarning:", self.screen("stderr"))
        self.assertNotIn(b"\x1b[1;", self.screen("stderr", NO_COLOR="1"))
        self.assertNotIn(b"\x1b", self.screen("stderr", TERM="dumb"))

    def test_a_long_run_shows_progress_and_takes_it_away(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        with subprocess.Popen(
            [MARCWALK, "convert"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
            stderr=theirs, env={**os.environ, "TERM": "xterm"},
        ) as process:
            for _ in range(1000):  # the run lasts until there is something to see
                process.stdin.write(good(1) * 2000)
                if select.select([ours], [], [], 0.05)[0]:
                    break
        self.assertEqual(process.returncode, 0)
        shown = b""
        while b"rejected" not in shown:
            shown += os.read(ours, 4096)
        self.assertRegex(shown, rb"\d+ records, \d+ a second\r\x1b\[KRead ")


class Report(Case):
    def test_a_clean_run(self):
        done = self.marcwalk("convert", "--report", "a.json", "--report", "b.json", stdin=good(1))
        read, written = (hashlib.sha256(data).hexdigest() for data in (good(1), done.stdout))
        expected = {
            "records": {"read": 1, "converted": 1, "rejected": 0, "skipped": 0},
            "targets": {},
            "problems": [],
            "run": {
                "version": self.marcwalk("--version").stdout.decode().split()[1],
                "parameters": {},
                "profiles": [],
                "inputs": [{"path": "standard input", "sha256": read}],
                "other_files": [],
                "outputs": [{"path": "standard output", "sha256": written}],
            },
        }
        self.assertEqual([self.report("a.json"), self.report("b.json")], [expected, expected])

    def test_problems_are_grouped_with_errors_first(self):
        self.write("a.line", doubtful(1) * 25)
        self.write("b.mrc", good(1) + damaged(2) + good(3))
        self.write("c.line", too_long(9))
        self.marcwalk("convert", "a.line", "b.mrc", "c.line", "--report", "report.json", status=2)
        report = self.report()
        self.assertEqual(
            report["records"], {"read": 29, "converted": 27, "rejected": 2, "skipped": 0}
        )
        unread, *_, unwritten, warned = report["problems"]
        example = unread["examples"][0]
        self.assertEqual(
            [unread["severity"], *map(example.get, ["file", "record", "offset", "line"])],
            ["error", "b.mrc", 2, len(good(1)), None],
        )
        self.assertEqual([unwritten["code"], unwritten["examples"][0]["id"]], ["too-long", "9"])
        self.assertEqual([warned["severity"], warned["count"]], ["warning", 25])
        self.assertEqual([e["record"] for e in warned["examples"]], list(range(1, 11)))
        self.assertEqual({e["field"] for e in warned["examples"]}, {"300"})

    def test_the_report_is_json_whatever_the_file_is_called(self):
        name = os.fsdecode(b'\xe8 "a"\\\n.line')
        self.write(name, doubtful(1))
        done = self.marcwalk("convert", name, "--output", "out.mrc", "--report", "-")
        example = json.loads(done.stdout.decode())["problems"][0]["examples"][0]
        self.assertEqual(example["file"], '\ufffd "a"\\\n.line')


if __name__ == "__main__":
    main()
