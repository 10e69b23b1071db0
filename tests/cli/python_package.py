"""The Python package in python/, against the shared library and the command."""

import copy
import csv
import gc
import importlib.util
import io
import json
import os
import pickle
import shutil
import subprocess
import sys
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from catalogue import damaged, doubtful, good, too_long
from harness import EPOCH, ROOT, SHARED, Case, iso2709, main, records
from shared_library import LIBRARY, MISSING, SANITIZERS, environment

sys.path.insert(0, str(ROOT / "python"))
import marcwalk  # noqa: E402

LINKED = ROOT / "examples" / "linked.line"
MANUALS = sorted(SHARED.glob("records/comarc/*-examples.mrc"))
BOOK = iso2709("000 ## $x 7", "001 ## $a n $b a $c m $d 0", "200 1# $a Ptice $e ob Muri",
               "996 #1 $d lČ\\n1234 $f 000000011")


class Converting(Case):
    def command(self, *options, stdin=BOOK):
        return self.marcwalk("convert", "--set=library=50001", *options, stdin=stdin, status=None)

    def test_each_form_is_the_commands(self):
        for target in "marc21", "unimarc", "marc21-holdings":
            result = marcwalk.Converter(target, library="50001").convert(BOOK)
            [record] = result.records
            written = [self.command("--to", target, "--bare", "-o", carrier).stdout
                       for carrier in ("marc", "xml", "json")]
            self.assertEqual([record.as_marc(), record.as_xml(), record.as_dict()],
                             [written[0], written[1], json.loads(written[2])])
            self.assertEqual(result.data, written[0])

    def test_fields(self):
        [record] = marcwalk.Converter("unimarc", library=50001).convert(BOOK).records
        self.assertEqual(record.get_fields("001"), [marcwalk.Field("001", "7")])
        [title] = record.get_fields("200")
        self.assertEqual((title.indicators, title.subfields, title.values("e")),
                         ("1 ", (("a", "Ptice"), ("e", "ob Muri")), ["ob Muri"]))
        self.assertEqual(record.leader[5:8], "nam")

    def test_the_values_are_the_reports(self):
        converter = marcwalk.Converter("marc21", library="50001")
        self.command("--to", "marc21", "--report", "report.json")
        expected = self.report()["targets"]["marc21"]["values"]
        for _ in range(2):
            values = converter.convert(BOOK).values
            self.assertEqual(values, {name: expected[name] for name in values})
            self.assertGreater(values["mapped"], 0)

    def test_rows(self):
        result = marcwalk.Converter("items", library="50001").convert(BOOK)
        self.assertEqual(result.data, self.command("--to", "items").stdout)
        self.assertEqual(result.rows, list(csv.DictReader(io.StringIO(result.data.decode()))))
        self.assertEqual((len(result.rows), result.records), (1, []))

    def test_a_bad_record_is_an_answer_or_an_exception(self):
        converter = marcwalk.Converter("unimarc", library="50001")
        result = converter.convert(good(1) + damaged(2) + good(3))
        self.assertEqual(result.statuses, ["converted", "rejected", "converted"])
        self.assertIn("error", [problem.severity for problem in result.problems])
        self.assertRaisesRegex(marcwalk.InputError, "not MARC", converter.convert, b"<html></html>")
        for cut in range(len(BOOK)):
            try:
                converter.convert(BOOK[:cut] + b"\xff\x00" + BOOK[cut + 2:])
            except marcwalk.InputError:
                pass
        self.assertEqual(converter.convert(b"").records, [])
        self.assertEqual(converter.convert(bytearray(good(4))).statuses, ["converted"])

    def test_strict_and_accept(self):
        def outcome(**options):
            result = marcwalk.Converter(**options).convert(doubtful(1))
            return result.statuses + [(each.severity, each.code, each.id)
                                      for each in result.problems]

        self.assertEqual(outcome(), ["converted", ("warning", "bad-line", "1")])
        self.assertEqual(outcome(strict=True), ["rejected", ("error", "bad-line", "1")])
        self.assertEqual(outcome(strict=True, accept=["bad-line"]), ["converted"])

    def test_a_record_that_only_xml_can_hold(self):
        self.assertEqual(marcwalk.Converter().convert(too_long(1)).statuses, ["rejected"])
        [record] = marcwalk.Converter(output_carrier="xml").convert(too_long(1)).records
        self.assertEqual(record.as_xml().count(b'tag="330"'), 12)
        self.assertRaisesRegex(marcwalk.RecordError, "ISO 2709", record.as_marc)

    def test_selecting_and_look_ups(self):
        converter = marcwalk.Converter("marc21", hosts=LINKED, where='000$x = "202"')
        [record] = converter.convert(LINKED.read_bytes()).records
        self.assertEqual(record.get_fields("773")[0].values("t"), ["Reke in mlini"])

    def test_wrong_uses_are_exceptions(self):
        for error, words, arguments, options in [
            (marcwalk.OptionError, "marc21", ["marc12"], {}),
            (marcwalk.OptionError, "library", ["marc21"], {"libary": "1"}),
            (marcwalk.OptionError, "--state", ["marc21"], {"state": "s"}),
            (marcwalk.OptionError, "NUL", ["marc21\0"], {}),
            (marcwalk.OptionError, "one target", [["marc21", "unimarc"]], {}),
            (marcwalk.FileError, "absent", ["marc21"], {"profile": "absent.map"}),
            (marcwalk.TableError, r"bad\.map:1", [self.write("bad.map", "nonsense")], {}),
            (TypeError, "1.5", ["marc21"], {"library": 1.5}),
        ]:
            self.assertRaisesRegex(error, words, marcwalk.Converter, *arguments, **options)
        converter = marcwalk.Converter()
        for data in None, 5:
            self.assertRaises(TypeError, converter.convert, data)
        for duplicate in copy.deepcopy, pickle.dumps:
            self.assertRaises(TypeError, duplicate, converter)

    def test_a_record_outlives_its_converter(self):
        result = marcwalk.Converter("unimarc", library="50001").convert(BOOK)
        gc.collect()
        record = pickle.loads(pickle.dumps(result.records[0]))
        self.assertEqual(records(record.as_marc())[0].values("200", "a"), ["Ptice"])

    def test_a_finaliser_may_use_what_was_collected_with_it(self):
        outcomes = []

        class Owner:
            def __del__(self):
                for use in lambda: self.converter.convert(BOOK), lambda: next(self.reader):
                    try:
                        outcomes.append(use())
                    except Exception as failure:
                        outcomes.append(failure)

        parts = marcwalk.Converter(), marcwalk.read(self.write("in.mrc", BOOK))
        owner = Owner()
        owner.converter, owner.reader, owner.cycle = *parts, owner
        del owner, parts
        gc.collect()
        self.assertEqual(len(outcomes), 2)

    def test_threads_share_a_converter(self):
        converter = marcwalk.Converter("marc21", library="50001")
        sources = [good(number) for number in range(200)]
        with ThreadPoolExecutor(8) as pool:
            written = list(pool.map(lambda source: converter.convert(source).data, sources))
        self.assertEqual(b"".join(written),
                         self.command("--to", "marc21", stdin=b"".join(sources)).stdout)

    @unittest.skipIf(SANITIZERS, "the sanitizer holds freed memory back")
    def test_memory_is_flat_over_100000_calls(self):
        converter = marcwalk.Converter("marc21", library="50001")

        def resident_after(numbers):
            for number in numbers:
                result = converter.convert(good(number) if number % 10 else
                                           good(number)[:-30] + good(1))
                if number % 100 == 1:
                    result.records[0].as_xml()
            return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE")

        before = resident_after(range(2000))
        self.assertLess(resident_after(range(100_000)) - before, 1024 * 1024)


class Files(Case):
    def test_reading_goes_on_after_a_bad_record(self):
        path = self.write("in.mrc", good(1) + damaged(2) + good(3))
        reader = marcwalk.read(path)
        first = next(reader)
        self.assertRaises(marcwalk.RecordError, next, reader)
        self.assertEqual([record.as_marc() for record in (first, *reader)], [good(1), good(3)])
        self.assertEqual(list(reader), [])
        rejects = []
        self.assertEqual(len(list(marcwalk.read(path, on_reject=rejects.append))), 2)
        self.assertEqual(len(rejects), 1)
        converter = marcwalk.Converter("marc21")
        self.assertEqual(converter.convert(first).data, converter.convert(good(1)).data)
        self.assertRaises(marcwalk.FileError, marcwalk.read, self.folder / "absent")

    def test_a_whole_job_with_a_state(self):
        source, output = self.write("in.mrc", good(1) + good(2)), self.folder / "out.mrc"
        for count in 2, 0:
            report = marcwalk.convert(source, to={"unimarc": output}, library="50001",
                                      state=self.folder / "state")
            self.assertEqual(report["records"]["read"], 2)
            self.assertEqual(len(records(output.read_bytes())), count)
            output.unlink()

    def test_other_threads_run_during_a_call(self):
        pipe, found = self.folder / "pipe", []
        os.mkfifo(pipe)
        reader = threading.Thread(target=lambda: found.extend(marcwalk.read(pipe)))
        reader.start()
        pipe.write_bytes(good(1))  # each side waits in a call for the other
        reader.join()
        self.assertEqual(len(found), 1)


SAME_BYTES = """
import sys, marcwalk
assert marcwalk.__file__.startswith(sys.argv[1])
result = marcwalk.Converter(sys.argv[2], library="50001").convert(sys.stdin.buffer.read())
assert b"".join(record.as_marc() for record in result.records) == result.data
sys.stdout.buffer.write(result.data)
"""


class Installing(Case):
    def run_in_folder(self, *command):
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)

    def pip(self, *arguments):
        if not importlib.util.find_spec("pip"):
            self.skipTest("pip is missing")
        self.run_in_folder(sys.executable, "-B", "-m", "pip", "--isolated", "--no-cache-dir",
                           "--disable-pip-version-check", *arguments, "--no-index")

    def try_installing(self, package):
        site = self.folder / "site"
        self.pip("install", "--target", site, package)
        self.assertTrue((site / "marcwalk" / "py.typed").exists())
        sources = [*MANUALS, ROOT / "examples" / "catalogue.line"]
        for source, target in [(s, t) for s in sources for t in ("marc21", "marc21-holdings")]:
            done = subprocess.run([sys.executable, "-c", SAME_BYTES, site, target], cwd=self.folder,
                                  input=source.read_bytes(), capture_output=True,
                                  env={**environment(), "PYTHONPATH": str(site)})
            self.assertEqual(done.returncode, 0, done.stderr.decode())
            self.assertEqual(done.stdout, self.marcwalk(
                "convert", source, "--set=library=50001", "--to", target, status=None).stdout)
        self.assertTrue(done.stdout)

    def copy_of_the_source(self):
        return shutil.copytree(ROOT / "python", self.folder / "python")

    def test_from_the_built_package(self):
        self.pip("wheel", self.copy_of_the_source())
        self.try_installing(*self.folder.glob("*.whl"))

    @unittest.skipUnless(shutil.which("git"), "git is missing")
    def test_from_a_git_url(self):
        self.copy_of_the_source()
        for step in "init", "add python", "-c user.name=t -c user.email=t@example.org commit -m t":
            self.run_in_folder("git", *step.split())
        self.try_installing(f"git+file://{self.folder}#subdirectory=python")

    def test_it_says_what_to_install(self):
        done = subprocess.run(
            [sys.executable, "-Bc", "import marcwalk; marcwalk.Converter('marc21')"], text=True,
            capture_output=True, env={"PYTHONPATH": ROOT / "python", "MARCWALK_LIBRARY": "/absent"})
        self.assertRegex(done.stderr, "LibraryError: .*/absent.*Install the package libmarcwalk0")


if __name__ == "__main__":
    if SANITIZERS and "LD_PRELOAD" not in os.environ:
        os.execve(sys.executable, [sys.executable, "-B", *sys.argv], environment())
    for variable in "LD_PRELOAD", "ASAN_OPTIONS":
        os.environ.pop(variable, None)
    os.environ.update(MARCWALK_LIBRARY=str(LIBRARY), SOURCE_DATE_EPOCH=EPOCH)
    main(skip=MISSING)
