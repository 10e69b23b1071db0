"""How the command reads its arguments, and what it says about wrong ones."""

import re

from catalogue import good, ids
from harness import ROOT, Case, main, records


class Options(Case):
    def setUp(self):
        super().setUp()
        self.write("in.mrc", good(1))

    def refusal(self, *arguments, **keywords):
        """The one line that the arguments get, having touched nothing."""
        done = self.marcwalk(*arguments, status=1, **keywords)
        self.assertEqual(done.stdout, b"")
        self.assertRegex(done.stderr, r"\Amarcwalk: [^\n]+\n\Z")
        self.assertEqual([path.name for path in self.folder.iterdir()], ["in.mrc"])
        return done.stderr

    def test_version(self):
        version = re.search(r"AC_INIT\(\[marcwalk\], \[(.*)\]", (ROOT / "configure.ac").read_text())
        self.assertEqual(self.marcwalk("--version").stdout.decode(), f"marcwalk {version[1]}\n")

    def test_help_shows_examples_and_fits_a_screen(self):
        for arguments in ["--help"], ["convert", "--help"], ["help", "convert"], ["convert", "-h"]:
            text = self.marcwalk(*arguments).stdout.decode()
            self.assertRegex(text, r"Examples:(.|\n)*marcwalk convert export")
            self.assertLessEqual(max(map(len, text.splitlines())), 80)

    def test_the_manual_has_every_option(self):
        manual = (ROOT / "docs" / "command.md").read_text()
        text = self.marcwalk("convert", "--help").stdout.decode()
        for option in re.findall(r"^ +(?:-\w, )?(--[\w-]+)", text, re.M):
            self.assertRegex(manual, f"`{option}[ `]")

    def test_spellings_of_an_option(self):
        for arguments in (
            ["in.mrc", "-o", "line"],
            ["-oline", "in.mrc"],
            ["--output-carrier=line", "in.mrc"],
            ["in.mrc", "--output-carrier", "line"],
            ["-o", "marc", "-o", "line", "--", "in.mrc"],
        ):
            self.assertIn(b"\n200 1  $a Naslov", self.marcwalk("convert", *arguments).stdout)

    def test_inputs_are_read_in_order(self):
        self.write("--strict", good(3))
        self.write("izvoz čšž 2.mrc", good(4))
        done = self.marcwalk(
            "convert", "in.mrc", "-", "--", "--strict", "izvoz čšž 2.mrc", stdin=good(2)
        )
        self.assertEqual(ids(records(done.stdout)), [1, 2, 3, 4])
        self.assertIn("Read 4 records from 4 files: 4 converted, 0 rejected.", done.stderr)

    def test_no_file_means_standard_input(self):
        self.assertEqual(self.marcwalk("convert", stdin=good(7)).stdout, good(7))

    def test_empty_input(self):
        done = self.marcwalk("convert")
        self.assertEqual(done.stdout, b"")
        self.assertIn("Read 0 records from standard input", done.stderr)

    def test_slips_get_a_suggestion(self):
        self.assertIn('did you mean "convert"?', self.refusal("covnert"))
        for arguments, meant in (
            (["--stirct"], "--strict"),
            (["--reject=x"], "--rejects"),
            (["--normalise", "nfc"], "--normalize"),
            (["-to", "unimarc"], "--to"),
            (["-o", "lnie"], "line"),
            (["-i", "lnie"], "line"),
            (["--from", "unimrac"], "unimarc"),
        ):
            self.assertIn(f'did you mean "{meant}"?', self.refusal("convert", "in.mrc", *arguments))

    def test_wrong_options(self):
        self.assertIn("--help", self.refusal())
        for arguments, words in (
            (["--frobnicate"], 'unknown option "--frobnicate"'),
            (["-x"], 'unknown option "-x"'),
            (["--to"], "--to needs a value"),
            (["--rejects", "--strict"], "--rejects needs a value"),
            (["--rejects="], "--rejects needs a value"),
            (["--strict=yes"], "--strict takes no value"),
            (["--to", "=x"], "TARGET=FILE"),
            (["--to", "unimarc="], "TARGET=FILE"),
            (["--to", "nothing-like-it"], "nothing-like-it"),
            (["--set", "library"], "NAME=VALUE"),
            (["--set", "library=1"], "--to"),
            (["--profile", "none.map"], "none.map"),
            (["--jobs", "0"], "from 1 to"),
            (["--jobs", "-1"], "from 1 to"),
            (["--jobs", "2x"], "from 1 to"),
            (["--normalize", "nfkc"], "nfc or nfd"),
            (["-f", "klingon"], "klingon"),
            (["-t", "klingon"], "klingon"),
            (["--report", "report.txt"], ".json"),
            (["--output", "other.mrc"], "--output is given twice"),
            (["missing.mrc"], "missing.mrc: No such file"),
            (["."], "Is a directory"),
            ([""], "empty"),
            (["--\x1b[2J\n"], "--?[2J?"),
        ):
            with self.subTest(arguments):
                self.assertIn(
                    words, self.refusal("convert", "--output", "out.mrc", "in.mrc", *arguments)
                )

    def test_a_missing_input_stops_the_run_before_the_first_is_written(self):
        self.refusal("convert", "in.mrc", "missing.mrc")

    def test_a_wrong_date_is_refused(self):
        line = self.refusal("convert", "in.mrc", env={"SOURCE_DATE_EPOCH": "yesterday"})
        self.assertIn("SOURCE_DATE_EPOCH", line)


if __name__ == "__main__":
    main()
