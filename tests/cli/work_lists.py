"""--problems FILE.csv, on convert and check."""

import codecs
import csv
import io

from harness import Case, iso2709, main

HEADER = ["file", "record", "id", "title", "field", "severity", "code", "message"]


def book(number, title, *more):
    return iso2709(f"000 ## $x {number}", "001 ## $a n $b a $c m $d 0 $7 ba",
                   "100 ## $b d $c 1999 $h slv $l ba", "101 0# $a slv", f"200 1# $a {title}", *more)


class WorkLists(Case):
    def rows(self, command, *options, status=0):
        self.marcwalk(command, "in.mrc", "--problems", "list.csv", "--report", "report.json",
                      *options, status=status)
        content = self.read("list.csv")
        self.assertTrue(content.startswith(codecs.BOM_UTF8))
        header, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
        self.assertEqual(header, HEADER)
        self.assertEqual(len(rows), sum(p["count"] for p in self.report()["problems"]))
        return [dict(zip(HEADER, row, strict=True)) for row in rows]

    def test_every_problem_has_a_row_in_the_inputs_order(self):
        self.write("in.mrc", b"".join(book(n, f"Knjiga {n}") for n in range(1, 1501)))
        self.write("p.map", 'map 1\nwarn bad-value "look at {it}" about 200$a\n'
                            'reject bad-value "no" when id = "2"\n')
        rows = self.rows("convert", "--profile", "p.map", "-j", 1, status=2)
        self.assertEqual(list(rows[0].values()), [
            "in.mrc", "1", "1", "Knjiga 1", "200$a", "warning", "bad-value", "look at Knjiga 1"])
        self.assertEqual([row["id"] for row in rows if row["severity"] == "error"], ["2"])
        self.assertEqual(len(rows), 1501)
        self.assertEqual(self.rows("convert", "--profile", "p.map", "-j", 4, status=2), rows)

    def test_record_text_stays_text(self):
        titles = {'=HYPERLINK("x"), čaj': '\'=HYPERLINK("x"), čaj', " @a": "'@a", "-1+1": "'-1+1",
                  "\u0098The \u009cend": "The end", "a\nb": "a\\x0Ab"}
        self.write("in.mrc", b"".join(book("+1", title) for title in titles))
        self.write("p.map", 'map 1\nwarn bad-value "={id}"\n')
        rows = [r for r in self.rows("convert", "--profile", "p.map") if r["code"] == "bad-value"]
        self.assertEqual([row["title"] for row in rows], list(titles.values()))
        self.assertEqual((rows[0]["id"], rows[0]["message"]), ("'+1", "'=+1"))

    def test_a_sound_run_gives_the_header_alone(self):
        self.write("in.mrc", book(1, "Sol"))
        self.assertEqual(self.rows("convert"), [])

    def test_unreadable_records_and_missing_ids_are_listed(self):
        self.write("in.mrc", book(1, "Sol") + b"\xff\xfe debris\x1d" + book(2, "Med"))
        self.write("ids.txt", "1\n77\n")
        rows = self.rows("convert", "--ids", "ids.txt", status=2)
        self.assertEqual([(row["file"], row["record"], row["id"]) for row in rows],
                         [("in.mrc", "2", ""), ("ids.txt", "", "77")])

    def test_check_gives_titles_also_to_what_it_finds_across_records(self):
        copy = "996 #1 $d lP\\n1 $f 100"
        self.write("in.mrc", book(1, "Sol", copy) + book(2, "Med", copy)
                   + iso2709("001 m", "245 00 $a Salt $a twice"))
        found = {(r["code"], r["title"]) for r in self.rows("check", status=2)}
        self.assertIn(("duplicate-number", "Med"), found)
        self.assertIn("Salt", {title for _, title in found})

    def test_it_overwrites_no_input_and_a_failed_run_leaves_none(self):
        self.write("in.mrc", book(1, "Sol"))
        self.marcwalk("convert", "in.mrc", "--problems", "in.mrc", status=1)
        self.assertEqual(self.read("in.mrc"), book(1, "Sol"))
        self.write("bad.mrc", "%PDF-1.4")
        self.marcwalk("check", "in.mrc", "bad.mrc", "--problems", "list.csv", status=1)
        self.assertFalse((self.folder / "list.csv").exists())


if __name__ == "__main__":
    main()
