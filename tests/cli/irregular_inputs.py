"""Inputs that are empty, have holes in them, or are in another program's variant of a carrier."""

import json

from harness import Case, iso2709, main, records

TYPED = b"".join(b"001 %d\n200 1# $a Title %d\n996 #1 $f %d\n\n" % (n, n, n) for n in range(1, 6))
BOOKS = [iso2709(f"001 {n}", f"200 1# $a Knjiga #{n}: {'ščž ' * 9 * n}", "210 ## $a Celje $d 2001")
         for n in range(1, 5)]


class Inputs(Case):
    def convert(self, data, *options, status=0):
        """The output, and the codes of the problems."""
        done = self.marcwalk("convert", "--report", "report.json", *options, stdin=data,
                             status=status)
        return done.stdout, {p["code"] for p in self.report()["problems"]}


class Empty(Inputs):
    def test_an_empty_input_warns_and_fails_only_under_strict(self):
        self.write("good.mrc", BOOKS[0])
        for content in b"", b"\xef\xbb\xbf", b"\r\n \n":
            self.write("none.mrc", content)
            self.write("out.mrc", "old")
            self.marcwalk("convert", "none.mrc", "--strict", "--output", "out.mrc", status=1)
            self.assertEqual(self.read("out.mrc"), b"old")
            self.assertEqual(self.convert(b"", "good.mrc", "none.mrc"), (BOOKS[0], {"empty-input"}))
            for command in "convert", "survey":
                self.assertRegex(self.marcwalk(command, "none.mrc").stderr, "none.mrc.*empty")

    def test_a_container_that_holds_no_records_says_so_itself(self):
        for content in "[]", "<collection/>", '{"total": 0, "records": []}':
            self.assertEqual(self.convert(content, "--strict"), (b"", set()))

    def test_nothing_but_nuls_is_not_marc(self):
        self.write("out.mrc", "old")
        for size in 1, 4096, 100000:
            done = self.marcwalk("convert", "--output", "out.mrc", stdin=bytes(size), status=1)
            self.assertIn("not MARC: it is nothing but NUL bytes", done.stderr)
            self.assertEqual(self.read("out.mrc"), b"old")


class Holes(Inputs):
    def test_a_hole_moves_no_copy_to_another_title(self):
        marc, as_json = self.convert(TYPED)[0], self.convert(TYPED, "-o", "json")[0]
        for data, first, last in ((TYPED, b"996 #1 $f 1", b"996 #1 $f 4"),
                                  (marc, b"Title 1", b"Title 4"),
                                  (as_json, b'"200"', b"Title 4")):
            start, end = data.index(first), data.index(last)
            output, problems = self.convert(data[:start] + bytes(end - start) + data[end:],
                                            status=2)
            self.assertEqual([r.control("001") for r in records(output)], ["5"])
            self.assertEqual(problems, {"stray-bytes"})

    def test_a_hole_in_place_of_whole_records_warns_once(self):
        data = BOOKS[0] + bytes(len(BOOKS[1])) + BOOKS[2] + bytes(len(BOOKS[3]))
        self.assertEqual(self.convert(data), (BOOKS[0] + BOOKS[2], {"zeroed-bytes"}))
        done = self.marcwalk("convert", "--strict", stdin=data, status=1)
        self.assertIn(f"2 runs from byte {len(BOOKS[0])}", done.stderr)

    def test_a_lone_nul_in_iso2709_is_kept_with_a_warning(self):
        data = iso2709("001 1", "200 1# $a A\0B")
        self.assertEqual(self.convert(data), (data, {"stray-bytes"}))

    def test_no_run_of_nuls_is_written(self):
        text = json.dumps({"fields": [{"001": "a\0\0\0\0\0b"}]})
        output, problems = self.convert(text)
        self.assertEqual((records(output)[0].control("001"), problems),
                         ("a     b", {"cannot-hold"}))


class Variants(Inputs):
    def test_a_leader_of_the_wrong_size(self):
        book = BOOKS[1]
        for ending in b"450", b"45", b"450  ":
            more = len(ending) - 4
            odd = b"%05d%s%05d%s" % (len(book) + more, book[5:12], int(book[12:17]) + more,
                                     book[17:20] + ending + book[24:])
            self.assertEqual(self.convert(BOOKS[0] + odd + odd + BOOKS[2]),
                             (BOOKS[0] + book + book + BOOKS[2], {"bad-leader"}))

    def test_a_mended_leader_ends_as_its_format_says(self):
        book = iso2709("001 1", "245 10 $a A title", leader="00000nam a2200000 a 4500")
        for ending in b"    ", b"   z", b"\0\0\0\0":
            self.assertEqual(self.convert(book[:20] + ending + book[24:]), (book, {"bad-leader"}))
        self.assertEqual(self.convert(book[:20] + b"45  " + book[24:]), (book, set()))
        for carrier in "marcxml", "json", "line", "mrk":
            for whole, problems in (book, {"bad-leader"}), (BOOKS[0], set()):
                text = self.convert(whole, "-o", carrier)[0]
                end = text.index(b"450") + 3
                self.assertEqual(self.convert(text[:end] + text[end + 1:]), (whole, problems))

    def test_a_byte_lost_from_the_directory_is_not_blamed_on_the_leader(self):
        self.assertEqual(self.convert(BOOKS[0][:24] + BOOKS[0][25:], status=2),
                         (b"", {"bad-directory"}))

    def test_the_text_form_of_marc4j(self):
        text = "LEADER 00000nam0 2200000   450 \n001 1\n200 1 $aUn titre$fAnne\n\n"
        book = iso2709("001 1", "200 1# $a Un titre $f Anne", leader="00000nam0 2200000   450 ")
        self.assertEqual(self.convert(text * 2), (book * 2, set()))

    def test_exports_of_cds_isis(self):
        def wrapped(record, line_end):
            return b"".join(record[at:at + 80] + line_end for at in range(0, len(record), 80))

        signs = bytes.maketrans(b"\x1d\x1e\x1f", b"##^")
        for line_end, table in (b"\r\n", None), (b"\r\n", signs), (b"\n", signs), (b"", signs):
            with self.subTest(line_end=line_end, has_signs=bool(table)):
                parts = [wrapped(book.translate(table), line_end) for book in BOOKS]
                self.assertEqual(self.convert(b"".join(parts)), (b"".join(BOOKS), set()))
                parts[1] = parts[1][:100]
                self.assertEqual(self.convert(b"".join(parts), status=2)[0],
                                 BOOKS[0] + BOOKS[2] + BOOKS[3])

    def test_json_within_a_wrapper(self):
        marc = b"".join(BOOKS)
        listed = [json.loads(line) for line in self.convert(marc, "-o", "json")[0].splitlines()]
        for wrapper in ({"records": listed},
                        {"total": 4, "ids": [1, 2], "records": listed, "next": {"url": "a]}"}},
                        {"data": {"hits": listed[:1], "more": listed[1:]}}):
            for indent in None, 2:
                text = json.dumps(wrapper, indent=indent)
                self.assertEqual(self.convert(text + "\n" + text), (marc * 2, set()))
                self.assertEqual(self.convert(text[:-1], status=2)[0], marc)


if __name__ == "__main__":
    main()
