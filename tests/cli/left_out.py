"""What a run passes over, or cannot count, is said with its reason."""

from harness import Case, iso2709, main, records

SERIAL = "000 ## $x 1\n001 ## $a n $b a $c s $d 0\n200 1# $a T\n"


def volumes(count):
    return "".join(
        f"997 01 $d lP $f {n} $j Let.\\{n} $m no.\\1-5000\n" for n in range(1, count + 1)
    )


class LeftOut(Case):
    def test_a_record_too_large_to_tabulate_does_not_end_the_run(self):
        self.write(
            "site.map",
            "map 1\nin marc21-holdings {\n"
            '    tabulate "Issues" for each 997 | (it | volume $l $j $k $m) | lendable-units\n'
            '        -> "all", "all"\n}\n',
        )
        done = self.marcwalk(
            "convert",
            "--set",
            "library=1",
            "--to",
            "marc21-holdings",
            "--profile",
            "site.map",
            "--strict",
            "--report",
            "report.html",
            stdin=SERIAL + volumes(600),
        )
        self.assertRegex(done.stderr, r"id 1: .* \[not-tabulated\]")
        self.assertEqual(sum(len(record.fields("876")) for record in records(done.stdout)), 600)

    def test_the_limit_on_memory_is_named_with_its_target(self):
        self.write(
            "all.map",
            "map 1\nto csv\nlet units = 997 | (it | volume $l $j $k $m) | lendable-units\n"
            "column issues <- units | count\n",
        )
        done = self.marcwalk("convert", "--to", "all.map", stdin=SERIAL + volumes(600), status=2)
        self.assertRegex(done.stderr, r"all\.map needs more memory .* \d+ MiB.* \[past-limit\]")

    def test_a_survey_says_why_it_passed_over_a_record(self):
        done = self.marcwalk(
            "survey",
            stdin=iso2709("001 1", "200 #1 $a Dupont", leader="00000nx   2200000   450 "),
            status=None,
        )
        text = done.stdout.decode() + done.stderr
        self.assertRegex(text, "authorit(y|ies)")

    def test_text_that_gives_way_to_the_charsets_code_is_quoted(self):
        done = self.marcwalk(
            "convert",
            stdin=iso2709(
                "001 1", "100 ## $a 20200101d2018    d  y0slvy by mistake", "200 1# $a T"
            ),
        )
        self.assertIn('" by mist" stood where', done.stderr)


if __name__ == "__main__":
    main()
