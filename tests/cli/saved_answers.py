"""Saved answers of SRU and OAI-PMH servers: what they lack or delete never passes in silence."""

from harness import Case, main, records
from servers import (
    comarc_xml, oai_deleted, oai_error, oai_page, oai_record, sru_diagnostic, sru_record,
    sru_response,
)


def marc21_xml(number):
    return (
        "<record><leader>00000nam a2200000 a 4500</leader>"
        f'<controlfield tag="001">{number}</controlfield><datafield tag="245" ind1="0" ind2="0">'
        '<subfield code="a">T</subfield></datafield></record>'
    )


def page(*numbers, **keywords):
    return oai_page([oai_record(n, marc21_xml(n)) for n in numbers], **keywords)


class Answers(Case):
    def convert(self, *pages, options=(), status=0):
        """Each page is a file. Gives the records, and each problem as its code, file and text."""
        names = [self.write(f"{n}.xml", text).name for n, text in enumerate(pages, 1)]
        done = self.marcwalk("convert", *names, "--report", "report.json", *options, status=status)
        problems = [(group["code"], example["file"], example["message"])
                    for group in self.report()["problems"] for example in group["examples"]]
        return records(done.stdout), problems


class Paging(Answers):
    def test_a_part_warns_and_fails_under_strict(self):
        for pages, words in (
            ([page(1, token="a")], "ends with a resumptionToken"),
            ([page(1), page(2, token="a")], "ends with a resumptionToken"),
            ([page(1, token="a"), page(3, asked="b", token="")], "a page is missing"),
            ([page(3, asked="b", token="")], "a page is missing"),
            ([sru_response(500, [1])], "1 of 500 hits"),
            ([sru_response(4, [1, 2]), sru_response(4, [4])], "3 of 4 hits"),
            ([sru_response(4, [1]), sru_response(1, [1])], "1 of 4 hits"),
            ([sru_response(None, [1], more="<s:nextRecordPosition>2</s:nextRecordPosition>")],
             "ends with a nextRecordPosition"),
        ):
            for files in pages, ["".join(pages)]:
                with self.subTest(words, files=len(files)):
                    got, [(code, file, message)] = self.convert(*files)
                    self.assertTrue(got)
                    self.assertEqual((code, file), ("partial-answer", f"{len(files)}.xml"))
                    self.assertIn(words, message)
            done = self.marcwalk("convert", "--strict", "--output", "out.mrc", stdin=files[0],
                                 status=1)
            self.assertIn(words, done.stderr)
            self.assertFalse((self.folder / "out.mrc").exists())

    def test_all_the_pages_do_not(self):
        more = "<s:nextRecordPosition>3</s:nextRecordPosition>"
        for pages in (
            [page(1, token="a"), page(2, token="b"), page(3, token="")],
            [page(1, token="a&b"), page(3, asked="c", token=""), page(2, asked="a&b", token="c")],
            [sru_response(3, [3]), sru_response(3, [1, 2], more=more)],
        ):
            for files in pages, ["".join(pages)]:
                got, problems = self.convert(*files, options=["--strict"])
                self.assertEqual((len(got), problems), (3, []))

    def test_no_records_match(self):
        got, _ = self.convert(oai_error("noRecordsMatch", "None"))
        self.assertEqual(got, [])
        done = self.marcwalk("convert", stdin=oai_error("badArgument", "No"), status=1)
        self.assertIn("badArgument: No", done.stderr)

    def test_a_diagnostic_beside_the_records_is_no_record(self):
        got, [(code, _, message)] = self.convert(sru_response(2, [1, 2], sru_diagnostic(80, "No")))
        self.assertEqual((len(got), self.report()["records"]["read"]), (2, 2))
        self.assertEqual(code, "server-warning")
        self.assertIn("1/80: No", message)


class Gaps(Answers):
    def test_an_html_page(self):
        html = "<html><body>Please wait</body></html>"
        for text in page(1) + html + page(2), page(1, 2) + html, html + page(1, 2):
            got, [(_, _, message)] = self.convert(text, status=2)
            self.assertEqual([record.control("001") for record in got], ["1", "2"])
            self.assertRegex(message, "HTML page.*Please wait")

    def test_no_metadata_is_rejected_by_name_and_kept(self):
        text = oai_page([oai_record(1, marc21_xml(1)), oai_record(2, ""),
                         oai_record(3, "<a>b</a>")])
        for jobs in 1, 3:
            got, _ = self.convert(text, options=["--rejects", "bad.xml", "-j", jobs], status=2)
            named = [e["id"] for group in self.report()["problems"] for e in group["examples"]]
            self.assertEqual((len(got), named), (1, ["oai:x:2", "oai:x:3"]))
        self.assertIn(b"<identifier>oai:x:2<", self.read("bad.xml"))

    def test_a_hole_in_the_envelope(self):
        text = page(1, 2, 3)
        for first, last in (
            (text.index("oai:x:2"), text.index("oai:x:3")),
            (text.index("<record><header><identifier>oai:x:2"), text.rindex("<record><header>")),
        ):
            self.convert(text[:first] + "\0" * (last - first) + text[last:], status=2)

    def test_two_items_that_have_run_together(self):
        text = page(1, 2, 3)
        second, third = text.index("oai:x:2"), text.index("oai:x:3")
        for end, start in (
            (text.index("</datestamp", second) + 6, text.index("<datestamp", third) + 1),
            (text.index("<record", second) + 7, text.index("<metadata", third)),
        ):
            self.convert(text[:end] + text[start:], status=2)


class Deletions(Answers):
    def test_one_is_counted_named_and_passed_on(self):
        text = oai_page([oai_deleted(9), oai_record(1, marc21_xml(1)),
                         oai_deleted(8, f"<metadata>{marc21_xml(8)}</metadata>")])
        got, problems = self.convert(text)
        self.assertEqual([(r.leader[5], r.control("001")) for r in got],
                         [("d", "oai:x:9"), ("n", "1"), ("d", "oai:x:8")])
        self.assertEqual([code for code, _, _ in problems], ["deleted-record"] * 2)
        self.assertEqual(self.report()["records"]["read"], 3)
        xml = self.marcwalk("convert", "-o", "marcxml", stdin=text).stdout
        self.assertIn(b"MARC21/slim", xml)

    def test_it_goes_to_the_targets_that_can_take_it(self):
        text = oai_page([oai_record(1, comarc_xml(1)), oai_deleted(9)])
        done = self.marcwalk("convert", "--set", "library=50001", "--to", "marc21=a.mrc",
                             "--to", "unimarc=b.mrc", "--to", "marc21-holdings=c.mrc",
                             "--to", "items=d.csv", stdin=text)
        self.assertEqual(done.stderr.count("oai:x:9"), 1)
        for name, ending in ("a.mrc", "4500"), ("b.mrc", "450 "):
            stub = records(self.read(name))[1]
            self.assertEqual((stub.leader[5], stub.leader[20:], stub.control("001")),
                             ("d", ending, "oai:x:9"))
        self.assertNotIn(b"oai", self.read("c.mrc") + self.read("d.csv"))
        done = self.marcwalk("convert", "--to", "items", stdin=text, status=2)
        self.assertRegex(done.stderr, "oai:x:9.*no target can pass that on")

    def test_a_check_finds_no_fault_in_it(self):
        text = oai_page([oai_record(1, comarc_xml(1)), oai_deleted(9)])
        done = self.marcwalk("check", "-", stdin=text, status=None)
        self.assertNotIn("oai:x:9", done.stdout.decode() + done.stderr)


class Empty(Answers):
    def test_an_empty_sru_record(self):
        got, [(code, _, _)] = self.convert(sru_response(2, [sru_record("<collection/>"), 2]),
                                           status=2)
        self.assertEqual((len(got), code), (1, "server-error"))


if __name__ == "__main__":
    main()
