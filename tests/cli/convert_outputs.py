"""Output files: whole or absent, never an input, and where and how the user expects them."""

import gzip
import os
import resource
import signal
import stat
import struct
import subprocess
import threading
import time
import unittest

from catalogue import damaged, good
from harness import MARCWALK, Case, main

MANY = b"".join(map(good, range(5000)))


class Outputs(Case):
    def setUp(self):
        super().setUp()
        self.write("in.mrc", good(1))

    def names(self):
        return sorted(path.name for path in self.folder.iterdir())

    def start(self, *arguments, **keywords):
        process = subprocess.Popen(
            [MARCWALK, "convert", *arguments], cwd=self.folder, stderr=subprocess.PIPE, **keywords
        )
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def fails(self, words, process):
        self.assertIn(words, process.stderr.read().decode())
        self.assertEqual(process.wait(), 1)

    def wait_for_a_file_aside(self, process):
        while not list(self.folder.glob(".*")):
            self.assertIsNone(process.poll())
            time.sleep(0.01)

    def test_the_carrier_follows_the_option_then_the_extension(self):
        as_lines = self.marcwalk("convert", "in.mrc", "-o", "line").stdout
        for name, options, expected in (
            ("a.line", [], as_lines),
            ("b.LINE", [], as_lines),
            ("c.line", ["-o", "marc"], good(1)),
            ("d.unknown", [], good(1)),
        ):
            self.marcwalk("convert", "in.mrc", "--output", name, *options)
            self.assertEqual(self.read(name), expected)

    def test_gzip_is_reproducible(self):
        self.marcwalk("convert", "--output", "a.mrc.gz", "--jobs", 1, stdin=MANY)
        self.marcwalk("convert", "--output", "b.mrc.gz", "--jobs", 3, stdin=MANY)
        packed = self.read("a.mrc.gz")
        self.assertEqual(gzip.decompress(packed), MANY)
        self.assertEqual(packed, self.read("b.mrc.gz"))
        self.assertEqual(packed[3:8], bytes(5), "RFC 1952: no name and no time")
        self.marcwalk("convert", "--output", "empty.gz")
        self.assertEqual(gzip.decompress(self.read("empty.gz")), b"")

    def test_an_input_is_never_an_output(self):
        os.link(self.folder / "in.mrc", self.folder / "hard.json")
        os.symlink("in.mrc", self.folder / "soft.json")
        for option in "--output", "--rejects", "--report":
            for name in "hard.json", "soft.json", f"../{self.folder.name}/hard.json":
                done = self.marcwalk("convert", "in.mrc", option, name, status=1)
                self.assertIn("same file as the input in.mrc", done.stderr)
        done = self.marcwalk("convert", "in.mrc", "--output", "in.mrc", status=1)
        self.assertIn("both an input and an output", done.stderr)
        with open(self.folder / "in.mrc") as file:
            self.fails("standard input", self.start("--output", "in.mrc", stdin=file))
        with open(self.folder / "in.mrc", "a") as file:
            self.fails("standard output", self.start("in.mrc", stdout=file))
        self.assertEqual(self.read("in.mrc"), good(1))

    def test_two_outputs_never_share_a_file(self):
        os.symlink("new", self.folder / "link")
        for other in "new", "./new", "link":
            done = self.marcwalk("convert", "--output", "new", "--rejects", other, status=1)
            self.assertIn("two outputs", done.stderr)
        for other in "-", "/dev/stdout", "/dev/fd/1":
            done = self.marcwalk("convert", "--rejects", other, status=1)
            self.assertIn("only one output can go to standard output", done.stderr)
        with open(self.folder / "new", "w") as file:
            self.fails("two outputs", self.start("in.mrc", "--rejects", "new", stdout=file))
        self.marcwalk("convert", "in.mrc", "--output", "/dev/null", "--rejects", "/dev/null")

    def test_a_failed_run_leaves_old_files_alone(self):
        self.write("out.mrc", "old")
        self.write("paper.pdf", "%PDF-1.7\n%%EOF\n")
        files = ["--output", "out.mrc", "--rejects", "bad.mrc", "--report", "report.json"]
        self.marcwalk("convert", "-", "paper.pdf", *files, stdin=MANY, status=1)
        self.assertEqual(self.read("out.mrc"), b"old")
        self.assertEqual(self.names(), ["in.mrc", "out.mrc", "paper.pdf"])

    def test_impossible_places(self):
        os.symlink("loop", self.folder / "loop")
        for name, words in (
            ("nowhere/out.mrc", "No such file"),
            (".", "Is a directory"),
            ("in.mrc/out.mrc", "Not a directory"),
            ("loop", "symbolic links"),
            ("x" * 5000, "cannot write"),
        ):
            done = self.marcwalk("convert", "in.mrc", "--rejects", name, status=1)
            self.assertIn(words, done.stderr)
            self.assertEqual(done.stdout, b"")

    def test_the_longest_name_works(self):
        name = "x" * os.pathconf(self.folder, "PC_NAME_MAX")
        self.marcwalk("convert", "in.mrc", "--output", name)
        self.assertEqual(self.read(name), good(1))

    def test_a_link_is_written_through(self):
        (self.folder / "a").mkdir()
        os.symlink("real.mrc", self.folder / "a" / "second")
        os.symlink("a/second", self.folder / "first")
        for number in 1, 2:  # the file is new, then old
            self.marcwalk("convert", "--output", "first", stdin=good(number))
            self.assertEqual(self.read("a/real.mrc"), good(number))
        self.assertTrue((self.folder / "first").is_symlink())

    def test_permissions(self):
        self.write("old.mrc", "old").chmod(0o604)
        for name, mode in ("old.mrc", 0o604), ("new.mrc", 0o640):
            self.assertEqual(self.start("in.mrc", "--output", name, umask=0o027).wait(), 0)
            self.assertEqual(stat.S_IMODE((self.folder / name).stat().st_mode), mode)

    def test_a_replaced_file_keeps_its_acl_and_gains_none_from_its_folder(self):
        def acl(user):  # user::rw- user:USER:rw- group::--- mask::rw- other::---
            entries = (1, 6, -1), (2, 6, user), (4, 0, -1), (16, 6, -1), (32, 0, -1)
            return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *e) for e in entries)

        name = "system.posix_acl_access"
        listed, plain = self.write("listed.mrc", "old"), self.write("plain.mrc", "old")
        try:
            os.setxattr(listed, name, acl(1234))
            os.setxattr(self.folder, "system.posix_acl_default", acl(4321))
        except (AttributeError, OSError):
            self.skipTest("the file system has no ACLs")
        for path in listed, plain:
            self.assertEqual(self.start("in.mrc", "--output", path).wait(), 0)
        self.assertEqual(os.getxattr(listed, name), acl(1234))
        self.assertNotIn(name, os.listxattr(plain))

    @unittest.skipIf(os.geteuid() == 0, "root may write any file")
    def test_a_read_only_file_is_not_replaced(self):
        self.write("old.mrc", "old").chmod(0o444)
        self.fails("Permission denied", self.start("in.mrc", "--output", "old.mrc"))

    def test_named_pipes(self):
        source, sink = self.folder / "source", self.folder / "sink"
        os.mkfifo(source)
        os.mkfifo(sink)
        process = self.start("source", "--output", "sink")
        threading.Thread(target=source.write_bytes, args=[MANY], daemon=True).start()
        self.assertEqual(sink.read_bytes(), MANY)
        self.assertEqual(process.wait(), 0)
        self.assertTrue(sink.is_fifo())

    def test_dev_stdout_keeps_its_place_in_a_file(self):
        with open(self.write("all.mrc", good(0)), "a") as file:
            self.assertEqual(self.start("in.mrc", "--output", "/dev/stdout", stdout=file).wait(), 0)
        self.assertEqual(self.read("all.mrc"), good(0) + good(1))

    def test_a_pipe_that_does_not_block(self):
        reading, writing = os.pipe()
        os.set_blocking(writing, False)
        process = self.start(self.write("many.mrc", MANY), stdout=writing)
        os.close(writing)
        with open(reading, "rb") as file:
            self.assertEqual(file.read(), MANY)
        self.assertEqual(process.wait(), 0)

    @unittest.skipUnless(os.path.exists("/dev/full"), "there is no /dev/full")
    def test_one_full_disk_keeps_every_file_back(self):
        files = ["--output", "out.mrc", "--report", "report.json", "--rejects", "/dev/full"]
        done = self.marcwalk("convert", *files, stdin=good(1) + damaged(2) + good(3), status=1)
        self.assertIn("cannot write /dev/full: No space left", done.stderr)
        self.assertEqual(self.names(), ["in.mrc"])

    def test_a_size_limit_leaves_nothing(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

        self.write("in.mrc", MANY)
        self.fails("too large", self.start("in.mrc", "--output", "out.mrc", preexec_fn=limit))
        self.assertEqual(self.names(), ["in.mrc"])

    def test_a_closed_pipe_leaves_nothing(self):
        self.write("in.mrc", MANY)
        process = self.start("in.mrc", "--report", "report.json", stdout=subprocess.PIPE)
        process.stdout.close()
        self.fails("Broken pipe", process)
        self.assertEqual(self.names(), ["in.mrc"])

    def test_messages_never_end_up_among_the_records(self):
        self.write("in.mrc", good(1) + damaged(2) + good(3))
        process = self.start("in.mrc", "--output", "out.mrc", preexec_fn=lambda: os.close(2))
        self.assertEqual(process.wait(), 2)
        self.assertEqual(self.read("out.mrc"), good(1) + good(3))

    def interrupt(self, process, number):
        self.wait_for_a_file_aside(process)
        process.send_signal(number)
        self.assertEqual(process.wait(60), -number)

    def test_a_signal_while_waiting_for_input_leaves_nothing(self):
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT:
            process = self.start(
                "--output", "out.mrc", stdin=subprocess.PIPE,
                preexec_fn=lambda: (signal.signal(number, signal.SIG_DFL),
                                    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))),
            )
            process.stdin.write(MANY)
            process.stdin.flush()
            self.interrupt(process, number)
            self.assertEqual(self.names(), ["in.mrc"])

    def test_a_signal_while_waiting_for_a_reader_leaves_nothing(self):
        self.write("in.mrc", MANY)
        process = self.start("in.mrc", "--report", "report.json", stdout=subprocess.PIPE)
        process.stdout.read(1)
        self.interrupt(process, signal.SIGTERM)
        self.assertEqual(self.names(), ["in.mrc"])

    def test_a_kill_leaves_nothing_under_the_final_name(self):
        self.interrupt(self.start("--output", "out.mrc", stdin=subprocess.PIPE), signal.SIGKILL)
        self.assertNotIn("out.mrc", self.names())

    def test_nohup_is_respected(self):
        process = self.start(
            "--output", "out.mrc", stdin=subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN),
        )
        self.wait_for_a_file_aside(process)
        process.send_signal(signal.SIGHUP)
        process.communicate(good(1))
        self.assertEqual(self.read("out.mrc"), good(1))


if __name__ == "__main__":
    main()
