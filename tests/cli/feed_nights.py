"""A receiver that applies each night's files ends with the records of a full conversion."""

import csv
import io
import os
import random
import resource
import signal
import subprocess

import harness
from harness import EPOCH, MARCWALK, records

DAY = 24 * 60 * 60
FILES = {"marc21": "bib.mrc", "marc21-holdings": "holdings.mrc", "items": "items.csv"}


def export(titles):
    text = ""
    for number, (title, copies) in titles.items():
        text += f"000    $x {number}\n001    $a n $b a $c m $d 0\n200 1  $a {title}\n"
        text += "".join(f"996  1 $d l{place}\\n{number} $f {copy}\n" for copy, place in copies)
        text += "\n"
    return text


def undated(record):
    """Its fields without 005, and with the dates of 008 and 884 blanked."""
    fields = []
    for tag, head, subfields in record.parsed:
        if tag == "008":
            head = head[6:26] if len(head) == 32 else head[6:]
        if tag != "005":
            fields.append((tag, head, [s for s in subfields if (tag, s[0]) != ("884", "g")]))
    return record.leader[6:10] + record.leader[17:], fields


def changes_in(target, data):
    """Each as its identifier, whether it is a deletion, and its content."""
    if target != "items":
        whole = data[:data.rfind(b"\x1d") + 1]
        return [(r.control("001"), r.leader[5] == "d", undated(r)) for r in records(whole)]
    rows = csv.DictReader(io.StringIO(data.decode("utf-8-sig")))
    return [((row["bib_id"], row["barcode"]), row.pop("change", "") == "deleted", row)
            for row in rows]


class Nights(harness.Case):
    def edit(self, titles, chance):
        number = chance.choice(list(titles))
        title, copies = titles[number]
        action = chance.randrange(6)
        if action == 0:
            del titles[number]
        elif action == 1:
            self.last += 1
            titles[self.last] = (f"Title {self.last}", [(self.last * 100, "A")])
        elif action == 2:
            titles[number] = (f"{title} again", copies)
        elif action == 3:
            self.last += 1
            titles[number] = (title, [*copies, (self.last * 100, chance.choice("ABC"))])
        elif action == 4:
            titles[number] = (title, copies[1:])
        else:
            titles[number] = (title, [(copy, chance.choice("ABC")) for copy, _ in copies])

    def run_night(self, night, mishap, jobs):
        """Gives what came out on standard output."""
        def fill_disk():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

        room = self.chance.choice([300, 4096, 20000, 60000])
        files = {**FILES, "marc21": "-"} if mishap == "killed when writing" else FILES
        run = subprocess.Popen(
            [MARCWALK, "convert", "-q", "--state=feed.state", "--set=library=1", f"-j{jobs}",
             "--allow-deletions", *(f"--to={target}={file}" for target, file in files.items())],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, cwd=self.folder,
            env={**os.environ, "SOURCE_DATE_EPOCH": str(int(EPOCH) + night * DAY)},
            preexec_fn=fill_disk if mishap == "full disk" else None, bufsize=0)
        with run:
            try:
                # More than a pipe holds, so the run has planned its outputs when this returns.
                run.stdin.write(self.read("export.line") + b"\n" * 70000)
            except BrokenPipeError:
                pass
            if mishap == "killed when reading":
                run.kill()
            if mishap == "half published":
                (self.folder / "holdings.mrc").mkdir()
            run.stdin.close()
            output = run.stdout.read(1 << 20) if mishap == "killed when writing" else b""
            if mishap == "killed when writing":
                run.kill()
            errors = run.stderr.read().decode()
        if mishap == "half published":
            (self.folder / "holdings.mrc").rmdir()
        expected = {None: [0], "half published": [1], "full disk": [0, 1]}.get(mishap, [0, -9])
        self.assertIn(run.returncode, expected, errors)
        return output

    def collect(self, receiver, output):
        for target, name in FILES.items():
            path = self.folder / name
            data = path.read_bytes() if path.exists() else output if target == "marc21" else b""
            path.unlink(missing_ok=True)
            for key, is_deletion, content in changes_in(target, data):
                if is_deletion:
                    receiver[target].pop(key, None)
                else:
                    receiver[target][key] = content

    def assert_whole(self, receiver, night):
        self.marcwalk("convert", "export.line", "--set=library=1",
                      *(f"--to={target}=full-{file}" for target, file in FILES.items()))
        for target, file in FILES.items():
            changes = changes_in(target, self.read(f"full-{file}"))
            full = {key: content for key, _, content in changes}
            self.assertEqual(receiver[target], full, f"{target} after night {night}")

    def play(self, seed):
        chance = self.chance = random.Random(seed)
        self.last = 60
        titles = {n: (f"Title {n}", [(n * 100 + c, "A") for c in range(n % 3)])
                  for n in range(1, 61)}
        history = [titles]
        receiver = {target: {} for target in FILES}
        mishaps = ["killed when reading", "killed when writing", "half published", "full disk"] * 2
        mishaps += [None] * (19 - len(mishaps))
        chance.shuffle(mishaps)
        for night, mishap in enumerate([*mishaps, None]):
            is_reversal = night > 1 and mishaps[night - 1] and chance.random() < 0.7
            titles = dict(history[-2] if is_reversal else history[-1])
            for _ in range(0 if is_reversal else 12):
                self.edit(titles, chance)
            history.append(titles)
            shuffled = chance.sample(list(titles.items()), len(titles))
            self.write("export.line", export(dict(shuffled)))
            self.collect(receiver, self.run_night(night, mishap, jobs=1 + night % 2))
            if not mishap:
                self.assert_whole(receiver, night)

    def test_twenty_nights(self):
        for seed in range(int(os.environ.get("SEEDS", 1))):
            with self.subTest(seed=seed):
                self.setUp()
                self.play(seed)


if __name__ == "__main__":
    harness.main()
