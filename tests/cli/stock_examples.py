"""Records for property tests: those of the stock tables' examples, and a probe of each subfield."""

import re
from collections import namedtuple

from harness import ROOT, iso2709

TABLES = ROOT / "tables"
LEADER = "00000nam  2200000   450 "
SUBFIELD = re.compile(r"(?<= \$)(\S) (.*?)(?= \$\S |$)")

Sample = namedtuple("Sample", "leader fields")


def encoded(sample):
    return iso2709(*sample.fields, leader=sample.leader)


def sample_of(example):
    leader, fields = LEADER, []
    for line in re.findall(r"^\s*given +(.*)", example, re.M):
        line = re.sub(r"\{U\+(\w+)\}", lambda match: chr(int(match[1], 16)), line)
        if part := re.match(r'LDR/(\d+)\S* "(.*)"', line):
            leader = leader[: int(part[1])] + part[2] + leader[int(part[1]) + len(part[2]):]
        else:
            fields.append(line)
    return Sample(leader, tuple(fields))


def examples():
    for table in sorted(TABLES.rglob("*.map")):
        for example in re.findall(r"^example .*?^}", table.read_text(), re.M | re.S):
            yield sample_of(example)


def elements():
    """The element codes of each holdings subfield that has some, as {("996", "d"): "lifn…"}."""
    text = "".join(table.read_text() for table in sorted((TABLES / "formats").glob("*.map")))
    found = {}
    for tags, block in re.findall(r"^ *elements ([\d ]+)\{(.*?)\}", text, re.M | re.S):
        for code, letters in re.findall(r"\$(\w)((?:\\\w)+)", block):
            found.update({(tag, code): letters.replace("\\", "") for tag in tags.split()})
    return found


ELEMENTS = elements()


def probes(tags):
    """A record for each subfield and element that these fields could have, beside an $a."""
    for tag in tags:
        for code in "abcdefghijklmnopqrstuvwxyz0123456789":
            for element in ELEMENTS.get((tag, code), [""]):
                lead = "" if code == "a" else " $a 1"
                yield Sample(LEADER, (f"{tag} #1{lead} ${code} {element}1",))


def values(sample):
    """Each value as (its place, its field's index, its start and end in that field)."""
    for index, field in enumerate(sample.fields):
        tag = field[:3]
        if field[6:8] != " $":
            yield tag, index, 4, len(field)
        for subfield in SUBFIELD.finditer(field):
            place, start = f"{tag}${subfield[1]}", subfield.start(2)
            letters = ELEMENTS.get((tag, subfield[1]), "")
            pieces = (
                list(re.finditer(rf"(?:^|\\)([{letters}])([^\\]*)", subfield[2])) if letters else []
            )
            for piece in pieces:
                yield f"{place}\\{piece[1]}", index, start + piece.start(2), start + piece.end(2)
            if not pieces:
                yield place, index, start, subfield.end(2)


def altered(sample, index, start, end, pattern, mark):
    """The sample with one value replaced by `pattern`, where {0} is the value and {1} the mark."""
    field = sample.fields[index]
    field = field[:start] + pattern.format(field[start:end], mark) + field[end:]
    return Sample(sample.leader, (*sample.fields[:index], field, *sample.fields[index + 1:]))
