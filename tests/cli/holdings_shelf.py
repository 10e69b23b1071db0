"""Makes up shelves, writes them as 997s, and reads each statement back into the issues held.

An issue is (volume, label): the volume's place in the serial's true pattern, and a number, a name,
or None for a volume that has no issues. The reader knows that pattern, as a subscriber would.
"""

import random
import re
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import groupby

from harness import Case, iso2709, main, records

SERIALS = 400
FIRST_YEAR = 1971
NOT_HELD = ["1", "7", "8", "08", "9", "09", "11", "12", "13", "-"]
SERIES = [("", ""), ("", "Južno izdanje"), ("", "Maribor"), ("s", "Bašta"), ("s", ""), ("d", "")]
KINDS = {"6": "", "7": "s", "8": "d", "0": "", "1": "s", "2": "d"}  # by a tag's last digit


@dataclass
class Pattern:
    """How a series was really published."""

    levels: int  # above the issues; with none, the year names the volume
    issues: list  # of each volume, a range of numbers

    def name(self, volume):
        """Its numbers from the top, and its year. Where there are parts, a year has two."""
        year, part = divmod(volume, 2) if self.levels == 2 else (volume, 0)
        names = [[FIRST_YEAR + year], [year + 1], [year + 1, part + 1]]
        return names[self.levels], FIRST_YEAR + year

    def everything(self):
        return [(v, n) for v, numbers in enumerate(self.issues) for n in numbers or [None]]


@dataclass
class Piece:
    """One 997."""

    volume: int
    labels: list
    copy: int
    status: str = ""
    is_duplicate: bool = False
    is_marked_whole: bool = False


@dataclass
class Shelf:
    patterns: dict = field(default_factory=dict)
    fields: list = field(default_factory=list)
    held: dict = field(default_factory=lambda: defaultdict(set))  # by copy and series


# ---- Making a shelf


def make_pattern(dice):
    levels = dice.choice([0, 1, 1, 2])
    size, count = dice.choice([0, 4, 4, 6, 12]), dice.randint(2, 9)
    step = size if dice.random() < 0.3 else 0  # numbers go on, or start again
    return Pattern(levels, [range(v * step + 1, v * step + size + 1) for v in range(count)])


def make_pieces(dice, pattern, copy, luck, has_names):
    for volume, numbers in enumerate(pattern.issues):
        cuts = sorted(dice.sample(range(1, len(numbers)), dice.randint(0, 2))) if numbers else []
        for start, end in zip([0, *cuts], [*cuts, len(numbers)]):
            labels = [n for n in numbers[start:end] if dice.random() < (luck + 3) / 4]
            if numbers and not labels or dice.random() > luck:
                continue
            piece = Piece(volume, labels, copy)
            piece.is_marked_whole = labels == list(numbers) and dice.random() < 0.3
            if has_names and labels and dice.random() < 0.1:
                labels.insert(dice.randint(0, len(labels)), f"pril{start}")
            if dice.random() > luck:
                piece.status = dice.choice(NOT_HELD)
            yield piece
            if dice.random() < 0.15:
                yield Piece(volume, labels, copy, dice.choice(["", "8", "9"]), is_duplicate=True)


def numbers_in(pieces):
    found = defaultdict(set)
    for piece in pieces:
        found[piece.volume].update(n for n in piece.labels if isinstance(n, int))
    return found


def is_in_doubt(pattern, pieces, copy):
    """The doubts that docs/holdings.md names: volumes that agree, and no field shows more."""
    known = numbers_in(pieces)
    held = numbers_in(p for p in pieces if p.copy == copy and not p.status)
    volumes = sorted(v for v in held if held[v])
    for end, row in groupby(volumes, lambda v: max(held[v])):
        row = list(row)
        is_short = end < pattern.issues[row[0]][-1]
        has_longer = any(1 in numbers and max(numbers) > end for numbers in known.values())
        if is_short and len(row) >= (4 if has_longer else 2):
            if not any(max(known[v]) > end for v in row):
                return True
    restarts = pattern.issues[0] == pattern.issues[1]
    follows = "".join("-+"[min(held[b]) == max(held[a]) + 1] for a, b in zip(volumes, volumes[1:]))
    return restarts and "+++" in follows


def make_shelf(dice):
    shelf = Shelf()
    for series in SERIES[:1] + dice.sample(SERIES[1:], dice.randint(0, 2)):
        pattern = shelf.patterns[series] = make_pattern(dice)
        copies = range(1, dice.choice([2, 2, 3]))
        while True:
            luck = dice.choice([1, 0.9, 0.75])
            pieces = [piece for copy in copies
                      for piece in make_pieces(dice, pattern, copy, luck, series[1] != "Maribor")]
            if not any(is_in_doubt(pattern, pieces, copy) for copy in copies):
                break
        for piece in pieces:
            shelf.fields.append(write_field(dice, series, pattern, piece, len(shelf.fields)))
            if not piece.status:
                issues = {(piece.volume, label) for label in piece.labels or [None]}
                shelf.held[piece.copy, series] |= issues
    dice.shuffle(shelf.fields)
    return shelf


# ---- Writing it as libraries do


def captioned(dice, caption):
    return dice.choice([caption] * 4 + [caption.lower(), caption.upper()]) + dice.choice(
        ["\\"] * 4 + ["\\ ", " \\", " "])


def write_issues(dice, labels, binding):
    spans = []
    for label in labels:
        last = spans[-1][-1] if spans else None
        if isinstance(last, int) and label == last + 1 and dice.random() < 0.8:
            spans[-1].append(label)
        else:
            spans.append([label])
    text = ""
    for span in spans:
        if text:
            text += dice.choice({"0": "+", "1": "+_", "2": "_"}[binding])
        if len(span) == 1:
            text += f"[{span[0]}]" if dice.random() < 0.1 else str(span[0])
        else:
            marks = ["-", "-", "–", " - "] + ["/"] * (len(span) == 2)
            text += f"{span[0]}{dice.choice(marks)}{span[-1]}"
        text += dice.choice([""] * 12 + ["<1-2, oštećeno>", "<<rekl. 3+4>>"])
    return text


def write_field(dice, series, pattern, piece, inventory_number):
    (kind, title), binding = series, dice.choice("012")
    numbers, year = pattern.name(piece.volume)
    general = [f"t{kind}"] if kind else ["ta"] * (dice.random() < 0.2)
    general += ["c9"] * piece.is_marked_whole
    subfields = {
        "c": piece.copy if piece.copy > 1 or dice.random() < 0.5 else "",
        "d": "lP\\n7" + "\\da" * piece.is_duplicate,
        "f": inventory_number + 1,
        "g": "\\".join(general),
        "h": dice.choice([title, title, title.lower()]),
        "k": year,
        "q": piece.status,
    }
    for code, caption, number in zip("lj"[2 - pattern.levels:], ["God.", "Knj."], numbers):
        subfields[code] = f"{captioned(dice, caption)}{number}"
    if piece.labels:
        caption = captioned(dice, "br.") if isinstance(piece.labels[0], int) else "br.\\"
        subfields["m"] = caption + write_issues(dice, piece.labels, binding)
    written = [f"${code} {value}" for code, value in subfields.items() if value]
    dice.shuffle(written)
    return f"997 {binding}1 " + " ".join(written)


# ---- Reading statements, by Z39.71 and ISO 10324


def find_volume(pattern, numbers):
    (volume,) = [v for v in range(len(pattern.issues)) if pattern.name(v)[0] == numbers]
    return volume


def read_issues(pattern, volume, text):
    """3, [3]-5, 1/2-5/6, a name, or nothing for the whole volume."""
    if not text:
        return [issue for issue in pattern.everything() if issue[0] == volume]
    if "pril" in text:
        return [(volume, text.strip("[]"))]
    numbers = [int(n) for n in re.findall(r"\d+", text)]
    return [(volume, n) for n in range(numbers[0], numbers[-1] + 1)]


def read_place(pattern, text):
    """god.3:br.1-4(1973), 1973:br.2 or god.3(1973)."""
    text, year = re.fullmatch(r"(.*?)(?:\((\d{4})\))?", text).groups()
    levels = [re.sub(r"^(god|knj|br)\.", "", level) for level in text.split(":")]
    depth = pattern.levels or 1
    volume = find_volume(pattern, [int(level) for level in levels[:depth]])
    assert year is None or int(year) == pattern.name(volume)[1], text
    return read_issues(pattern, volume, "".join(levels[depth:]))


def read_statement(pattern, text, is_iso):
    if is_iso:
        text = text.replace(";br.", ":br.")
    issues = []
    for clause in re.split("[,;]", text):
        ends = [read_place(pattern, end) for end in re.split(r"-(?=god\.|\d{4})", clause)]
        if len(ends) == 1:
            issues += ends[0]
        else:
            every = pattern.everything()
            issues += every[every.index(ends[0][0]):every.index(ends[1][-1]) + 1]
    return issues


def copy_of(record):
    return int(*record.values("852", "t") + record.values("252", "t") or [1])


def stated(shelf, record):
    for tag, _, subfields in record.parsed:
        if tag in ("866", "867", "868", "520", "521", "522"):
            title, text = re.fullmatch(r'(?:"(.*)" )?(.*)', dict(subfields)["a"].lower()).groups()
            series = series_of(shelf, tag, title)
            yield series, read_statement(shelf.patterns[series], text, tag[0] == "5")


def series_of(shelf, tag, title):
    kind = KINDS[tag[2]]
    (series,) = [s for s in shelf.patterns if s[0] == kind and s[1].lower() == (title or "")]
    return series


def coded(shelf, record):
    """The same from 853 to 855 and 863 to 865."""
    titles = {dict(subfields)["8"]: dict(subfields).get("o", "").lower()
              for tag, _, subfields in record.parsed if tag in ("853", "854", "855")}
    for tag, _, subfields in record.parsed:
        if tag in ("863", "864", "865"):
            values = dict(subfields)
            series = series_of(shelf, str(int(tag) + 3), titles[values["8"].split(".")[0]])
            text = ":".join(values[code] for code in "abc" if code in values)
            yield series, read_place(shelf.patterns[series], text)


class Shelves(Case):
    def converted(self, shelves, target, audience):
        source = b"".join(
            iso2709(f"000 ## $x {n}", "001 ## $a n $b a $c s $d 0", *shelf.fields)
            for n, shelf in enumerate(shelves))
        done = self.marcwalk("convert", "--to", target, "--set", "library=50001", "--set",
                             f"audience={audience}", "--report", "report.json", stdin=source)
        self.assertEqual(self.report()["problems"], [])
        found = [[] for _ in shelves]
        for record in records(done.stdout):
            found[int(record.control("004"))].append(record)
        return found

    def check(self, shelf, holdings, reader):
        found = defaultdict(set)
        for record in holdings:
            for series, issues in reader(shelf, record):
                found[copy_of(record), series] |= set(issues)
        if found != shelf.held:
            wrong = {key: sorted(found[key] ^ shelf.held[key], key=str)
                     for key in {*found, *shelf.held}}
            lines = [line for record in holdings for line in record.fields() if line[:2] in "86 52"]
            self.fail("\n".join([str(wrong), *sorted(shelf.fields), *lines]))

    def test_each_statement_is_exactly_the_shelf(self):
        shelves = [make_shelf(random.Random(seed)) for seed in range(SERIALS)]
        for target, readers in ("marc21-holdings", [stated, coded]), ("unimarc-holdings", [stated]):
            statements = []
            for audience in "staff", "public":
                converted = self.converted(shelves, target, audience)
                for shelf, holdings in zip(shelves, converted):
                    for reader in readers:
                        self.check(shelf, holdings, reader)
                statements.append({
                    (record.control("001"), tag, text.replace("[", "").replace("]", ""))
                    for holdings in converted for record in holdings
                    for tag in ("866", "867", "868", "520", "521", "522")
                    for text in record.values(tag, "a")})
            self.assertEqual(*statements)
            ranges = [text for *_, text in statements[0] if re.search(r"\)-", text)]
            self.assertGreater(len(ranges), SERIALS // 4, "hardly anything was compressed")

    def test_a_gap_in_a_statement_is_one_in_the_coded_fields_and_on_the_shelf(self):
        shelves = [make_shelf(random.Random(-seed)) for seed in range(SERIALS)]
        whole = 0
        for shelf, holdings in zip(shelves, self.converted(shelves, "marc21-holdings", "staff")):
            for record in holdings:
                text = "".join(t for tag in ("866", "867", "868") for t in record.values(tag, "a"))
                gaps = [w for tag in ("863", "864", "865") for w in record.values(tag, "w")]
                self.assertEqual(gaps, ["g"] * text.count(","), text)
                if all(set(pattern.everything()) <= shelf.held[copy_of(record), series]
                       for series, pattern in shelf.patterns.items()):
                    whole += 1
                    self.assertEqual(gaps, [], text)
        self.assertGreater(whole, SERIALS // 10)


if __name__ == "__main__":
    main()
