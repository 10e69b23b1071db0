"""convert --stream, which answers before the next record is sent, and convert --bare."""

import json
import os
import select
import shutil
import subprocess
import unittest
from xml.etree import ElementTree

from catalogue import damaged, good, lines, unreadable
from harness import EPOCH, MARCWALK, ROOT, Case, iso2709, main

PATIENCE = 200  # seconds, after which an answer counts as never coming
TITLE = "Črni kos in žerjav : življenje naših ptičev čez leto, še posebej v močvirjih"
HAS_PERL = shutil.which("perl") and not subprocess.run(
    ["perl", "-MMARC::Record", "-MJSON::PP", "-e1"], capture_output=True).returncode


def xml(number, prefix=""):
    return (f'<{prefix}record><{prefix}leader>00000nam  2200000   450 </{prefix}leader>'
            f'<{prefix}controlfield tag="001">{number}</{prefix}controlfield></{prefix}record>')


def in_json(number, **style):
    return json.dumps({"leader": "00000nam  2200000   450 ", "fields": [{"001": str(number)}]},
                      **style)


class Dialogue(Case):
    def converse(self, requests, *options, ending=b""):
        """Sends each request only when the one before has its one answer."""
        answers = []
        with subprocess.Popen(
                [MARCWALK, "convert", "--stream", *options], bufsize=0, cwd=self.folder,
                stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                env={**os.environ, "SOURCE_DATE_EPOCH": EPOCH}) as child:
            for request in requests:
                child.stdin.write(request.encode() if isinstance(request, str) else request)
                self.assertTrue(select.select([child.stdout], [], [], PATIENCE)[0], request)
                answers.append(json.loads(child.stdout.readline()))
            self.assertEqual(child.communicate(ending)[0], b"")
        self.assertEqual(child.returncode, 2 * any(a["status"] == "rejected" for a in answers))
        return answers

    def outline(self, *arguments, **more):
        return [a["id"] if a["status"] == "converted" else a["status"]
                for a in self.converse(*arguments, **more)]

    @unittest.skipUnless(HAS_PERL, "Perl's MARC::Record is missing")
    def test_with_perl(self):
        done = subprocess.run(["perl", ROOT / "tests/cli/stream_dialogue.pl", MARCWALK],
                              capture_output=True, encoding="utf-8")
        self.assertRegex(done.stdout, r"\A1\|converted\|Črni kos\.?\n\w*\|rejected\|error\n"
                                      r"3\|converted\|Žerjav\.?\nexit 2\n\Z", done.stderr)

    def test_iso_2709_with_wrong_lengths_and_line_ends(self):
        requests = [good(1), damaged(2), b"09999" + good(3)[5:], b"00030" + good(4)[5:],
                    good(5) + b"\r\n", good(6)[:40] + b"\x1d", good(7)]
        self.assertEqual(self.outline(requests), ["1", "rejected", "3", "4", "5", "rejected", "7"])

    def test_a_bad_first_record(self):
        for first in damaged(1), b"nonsense\x1d":
            self.assertEqual(self.outline([first, good(2)]), ["rejected", "2"], first)

    def test_part_of_the_next_record_does_not_hold_an_answer_back(self):
        self.assertEqual(self.outline([good(1) + good(2)[:50], good(2)[50:]]), ["1", "2"])

    def test_xml(self):
        broken = xml(2).replace("</controlfield>", "</control>")
        self.assertEqual(self.outline([xml(1), broken + "\n", xml(3)]), ["1", "rejected", "3"])
        declaration = '<?xml version="1.0"?>\n'
        self.assertEqual(self.outline([declaration + xml(1), declaration + xml(2)]), ["1", "2"])
        start = '<m:collection xmlns:m="http://www.loc.gov/MARC21/slim">'
        self.assertEqual(
            self.outline([start + xml(1, "m:"), xml(2, "m:")], ending=b"</m:collection>"),
            ["1", "2"])

    def test_json(self):
        requests = [in_json(1), in_json(2)[:-2] + "\n", in_json(3) + "\n", in_json(4)[:20] + "\n",
                    in_json(5, indent=1) + "\n", "nonsense\n", in_json("{6")]
        self.assertEqual(self.outline(requests),
                         ["1", "rejected", "3", "rejected", "5", "rejected", "{6"])
        self.assertEqual(self.outline(["[" + in_json(1), "," + in_json(2)], ending=b"]"),
                         ["1", "2"])

    def test_a_text_notation(self):
        self.assertEqual(self.outline([lines(1), unreadable(2), lines(3)]), ["1", "rejected", "3"])

    def test_the_targets_are_what_files_would_get(self):
        source = iso2709("000 ## $x 7", "001 ## $a n $b a $c m $d 0", "200 1# $a Ptice",
                         "996 #1 $d lČ\\n1234 $f 000000011")
        common = "--set", "library=50001"
        first, again = self.converse([source, source], *common, "--to", "marc21", "--to", "items",
                                     "--to", "isbd")
        self.assertEqual(list(first), ["id", "status", "targets", "problems"])
        self.assertEqual(first["targets"], again["targets"])
        written = self.marcwalk("convert", *common, "--to", "marc21", "-o", "json", stdin=source)
        self.assertEqual(first["targets"]["marc21"], [json.loads(written.stdout)])
        [row] = first["targets"]["items"]
        self.assertIn("000000011", row.values())
        self.assertIn("PTICE", first["targets"]["isbd"][0][0])

    def test_selecting(self):
        self.write("ids", "1\n3\n")
        self.assertEqual(
            self.outline([good(1), good(2), good(3, "Other")], "--ids", "ids", "--where",
                         '300$a = "Note"', "--to", "unimarc"), ["1", "skipped", "skipped"])

    def test_the_charset_is_utf8_unless_it_is_named(self):
        source = iso2709("001 1", f"200 1# $a {TITLE}", encoding="cp1250")
        self.assertEqual(self.outline([source, good(2)]), ["rejected", "2"])
        [answer] = self.converse([source], "-f", "windows-1250")
        self.assertIn({"a": TITLE},
                      answer["targets"]["source"][0]["fields"][-1]["200"]["subfields"])

    def test_a_file_that_ends_within_a_record(self):
        done = self.marcwalk("convert", "--stream", stdin=good(1) * 2000 + good(2)[:60], status=2)
        statuses = [json.loads(line)["status"] for line in done.stdout.splitlines()]
        self.assertEqual(statuses, ["converted"] * 2000 + ["rejected"])

    def test_options_for_a_whole_run_are_refused(self):
        for option in ["--state", "s"], ["--report", "r.json"], ["--to", "marc21=o.mrc"]:
            done = self.marcwalk("convert", "--stream", *option, status=1)
            self.assertIn(option[0], done.stderr)
        self.assertEqual(list(self.folder.iterdir()), [])


class Bare(Case):
    def test_the_record_has_the_namespace(self):
        for target, namespace in ("marc21", "http://www.loc.gov/MARC21/slim"), \
                                 ("unimarc", "info:lc/xmlns/marcxchange-v2"):
            done = self.marcwalk("convert", "--to", target, "-o", "xml", "--bare", stdin=good(1))
            self.assertTrue(done.stdout.startswith(b"<record "))
            self.assertEqual(ElementTree.fromstring(done.stdout).tag, f"{{{namespace}}}record")

    def test_several_read_back(self):
        source = good(1) + good(2)
        bare = self.marcwalk("convert", "-o", "xml", "--bare", stdin=source).stdout
        self.assertEqual(self.marcwalk("convert", stdin=bare).stdout, source)

    def test_it_is_always_utf8(self):
        done = self.marcwalk("convert", "-o", "xml", "--bare", "-t", "windows-1250", status=1)
        self.assertIn("must be in UTF-8", done.stderr)


if __name__ == "__main__":
    main()
