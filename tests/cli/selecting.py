"""convert --where, --ids and --limit."""

import gzip

from harness import Case, iso2709, main, records

COMARC = iso2709("000 ## $x 7", "001 ## $a n $b a $c m", "100 ## $c 1999", "200 1# $a Sol",
                 "996 ## $d lP\\f2\\n123 $f 1")
UNIMARC = iso2709("001 u1", "200 1# $a Voda")
MARC21 = iso2709("001 m1", "245 00 $a Salt", "650 #0 $a Salt")
MIXED = COMARC + UNIMARC + MARC21
MANY = b"".join(iso2709(f"001 {n}", f"200 1# $a {'even' if n % 2 == 0 else 'odd'} $e {'x' * 200}")
                for n in range(1, 4001))


class Selecting(Case):
    def chosen(self, *options, stdin=MIXED, status=0):
        self.done = self.marcwalk("convert", "--report", "report.json", *options, stdin=stdin,
                                  status=status)
        return self.done.stdout

    def test_where_works_on_every_format_and_leaves_the_bytes(self):
        plain = self.chosen().split(b"\x1d")
        for condition, numbers in (('996$d\\l = "P"', [0]), ('id = "u1"', [1]), ("650", [2]),
                                   ('id = "m1"', [2]), ("200", [0, 1]), ("999", [])):
            with self.subTest(condition):
                self.assertEqual(self.chosen("--where", condition),
                                 b"".join(plain[n] + b"\x1d" for n in numbers))

    def test_the_others_count_as_skipped(self):
        found = self.chosen("--where", "200", "--where", "not 996", "--to", "marc21")
        self.assertEqual([r.values("245", "a") for r in records(found)], [["Voda."]])
        report = self.report()
        self.assertEqual(report["records"],
                         {"read": 3, "converted": 1, "rejected": 0, "skipped": 2})
        self.assertEqual(report["targets"]["marc21"]["skipped"], 2)

    def test_where_sees_the_record_as_it_came_and_the_profiles_definitions(self):
        self.write("p.map", 'map 1\ndefine is-sol = 200$a = "Sol"\ntidy 200$a | upper\n')
        found = self.chosen("--profile", "p.map", "--where", "is-sol")
        self.assertEqual([r.values("200", "a") for r in records(found)], [["SOL"]])

    def test_a_faulty_expression_stops_the_run_before_any_output(self):
        for condition, message in (("200$a | uper", '--where:1:9: '), ("200$a =", "--where:1:8: "),
                                   ('200 "x"', "--where:1:5: expected the end"),
                                   ("996$d\\Q", "--where:1:1: ")):
            with self.subTest(condition):
                self.chosen("--where", condition, "--output", "out.mrc", status=1)
                self.assertIn(message, self.done.stderr)
                self.assertEqual(list(self.folder.iterdir()), [])

    def test_an_unchosen_records_warnings_reject_nothing(self):
        damaged = b"00001" + UNIMARC[5:]
        self.chosen("--strict", stdin=damaged + MARC21, status=2)
        self.chosen("--strict", "--where", "245", stdin=damaged + MARC21)

    def test_ids_in_any_usual_spelling(self):
        text = " m1 \r\n\r\n7\r\nabsent\r\n7"
        for content in text.encode(), text.encode("utf-8-sig"), text.encode("utf-16"), \
                text.replace("\r\n", "\r").encode(), gzip.compress(text.encode()):
            self.write("ids.txt", content)
            self.assertEqual(len(records(self.chosen("--ids", "ids.txt", "--strict"))), 2)
            self.assertIn("id absent: no record", self.done.stderr)
            problem, = self.report()["problems"]
            self.assertEqual((problem["code"], problem["count"]), ("id-not-found", 1))

    def test_an_empty_list_chooses_nothing(self):
        self.write("ids.txt", "")
        self.assertEqual(self.chosen("--ids", "ids.txt"), b"")
        self.assertIn("the list has no identifiers", self.done.stderr)

    def test_a_bad_list_is_refused(self):
        self.write("ids.txt", "7\n")
        self.chosen("--ids", "ids.txt", "--output", "ids.txt", status=1)
        self.assertEqual(self.read("ids.txt"), b"7\n")
        self.chosen("--ids", "none.txt", status=1)
        for content in MIXED, b"7\n\xe8\n", b"7" * 20000:
            self.write("ids.txt", content)
            self.chosen("--ids", "ids.txt", status=1)
            self.assertIn("one identifier a line", self.done.stderr)

    def test_a_list_past_its_limit_is_refused(self):
        self.write("ids.txt", (b"7" * 8191 + b"\n") * 8193)
        self.chosen("--ids", "ids.txt", status=1)
        self.assertIn("ids.txt:8193: a list for --ids may have 64 MiB", self.done.stderr)

    def test_limit_stops_at_the_same_record_with_any_threads(self):
        self.write("a.mrc", MANY + b"debris")
        for jobs in 1, 2, 5:
            for limit in 1, 1500, 2000:
                for target in [], ["--to", "marc21"]:
                    found = self.chosen("a.mrc", "a.mrc", "--where", '200$a = "even"', "--limit",
                                        limit, "-j", jobs, *target)
                    self.assertEqual([r.control("001") for r in records(found)],
                                     [str(2 * n + 2) for n in range(limit)])
                    self.assertEqual(self.report()["records"], {
                        "read": 2 * limit, "converted": limit, "rejected": 0, "skipped": limit})

    def test_limit_counts_across_inputs_and_not_what_a_profile_skips(self):
        self.write("a.mrc", MIXED)
        self.write("p.map", 'map 1\nskip when 996 because "copies"\n')
        found = self.chosen("a.mrc", "a.mrc", "--profile", "p.map", "--limit", 3)
        self.assertEqual([r.control("001") for r in records(found)], ["u1", "m1", "u1"])
        for limit in "0", "-1", "ten":
            self.chosen(f"--limit={limit}", status=1)


if __name__ == "__main__":
    main()
