"""Makes the benchmark's input: an invented catalogue, in COMARC and in UNIMARC."""

import random
from dataclasses import dataclass
from typing import Iterator

LIBRARY = "50001"

# A tag, then either a control field's data or indicators and subfields: "200 1#$aTitle$fAuthor".
Field = str


@dataclass(frozen=True)
class Language:
    code: str
    country: str
    iso_country: str
    script: str
    words: list[str]
    forenames: list[str]
    surnames: list[str]
    places: list[str]
    pages: str


LANGUAGES = [
    Language(
        "slv", "svn", "SI", "ba",
        "zgodovina mesta ob reki življenje človek družba narava pesmi izbrane razprave gozd "
        "čebele priročnik učenje gore dolina spomini šolstvo razvoj obrti podeželje".split(),
        "Ana Janez Mojca Tomaž Špela Matjaž Neža Urška".split(),
        "Kovačič Zupan Potočnik Mlakar Žagar Hribar Golob Turk".split(),
        ["Ljubljana", "Maribor", "Novo mesto", "Koper"], "str."),
    Language(
        "srp", "srb", "RS", "cb",
        "историја града на реци живот човек друштво природа песме изабране расправе шума "
        "пчеле приручник учење планине сећања школство развој занати".split(),
        "Јелена Милош Ђорђе Љиљана Немања Снежана".split(),
        "Јовановић Петровић Ђурић Живковић Лазић Ћирић".split(),
        ["Београд", "Нови Сад", "Ниш"], "стр."),
    Language(
        "eng", "gbr", "GB", "ba",
        "history of the river town life society nature selected essays forest handbook "
        "learning mountains memoirs development rural crafts introduction to methods".split(),
        "Alice Martin Ruth Oliver Helen Peter".split(),
        "Archer Fenwick Holloway Marsh Pryce Whitlock".split(),
        ["London", "Leeds", "Edinburgh"], "p."),
]


def iso2709(label: str, fields: list[Field]) -> bytes:
    """`label` is positions 5 to 8 of the leader."""
    directory = body = b""
    for field in sorted(fields, key=lambda f: f[:3]):
        content = field[4:]
        if "$" in content:
            content = content[:2].replace("#", " ") + content[2:].replace("$", "\x1f")
        raw = content.encode() + b"\x1e"
        directory += b"%s%04d%05d" % (field[:3].encode(), len(raw), len(body))
        body += raw
    base = 25 + len(directory)
    leader = f"{base + len(body) + 1:05}{label} 22{base:05}   450 "
    return leader.encode() + directory + b"\x1e" + body + b"\x1d"


class Publication:
    """One invented book or serial. The same number always gives the same one."""

    def __init__(self, number: int) -> None:
        self.number = number
        self.dice = random.Random(number)
        self.language = self.dice.choices(LANGUAGES, [5, 2, 3])[0]
        self.is_serial = self.dice.random() < 0.15
        self.year = self.dice.randint(1960, 2010)

    def sometimes(self, chance: float, *texts: str) -> list[str]:
        return list(texts) if self.dice.random() < chance else []

    def phrase(self, least: int, most: int) -> str:
        count = self.dice.randint(least, most)
        return " ".join(self.dice.choices(self.language.words, k=count)).capitalize()

    def date(self) -> str:
        return f"{self.year + 1}{self.dice.randint(1, 12):02}{self.dice.randint(1, 28):02}"

    def standard_number(self) -> Field:
        if self.is_serial:
            digits = f"{self.dice.randrange(10**7):07}"
            check = -sum((8 - i) * int(d) for i, d in enumerate(digits)) % 11
            return f"011 ##$a{digits[:4]}-{digits[4:]}{'0123456789X'[check]}"
        digits = f"961{self.dice.randrange(10**6):06}"
        check = -sum((10 - i) * int(d) for i, d in enumerate(digits)) % 11
        return f"010 ##$a961-{digits[3:5]}-{digits[5:]}-{'0123456789X'[check]}"

    def description(self) -> list[Field]:
        """The fields that both formats spell alike."""
        dice, language = self.dice, self.language
        names = [(dice.choice(language.surnames), dice.choice(language.forenames))
                 for _ in range(dice.randint(1, 3))]
        other_title = "".join(self.sometimes(0.5, f"$e{self.phrase(2, 7).lower()}"))
        authors = ", ".join(f"{forename} {surname}" for surname, forename in names)
        fields = [
            f"101 0#$a{language.code}",
            f"200 1#$a{self.phrase(2, 8)}{other_title}$f{authors}",
            f"210 ##$a{dice.choice(language.places)}$c{self.phrase(1, 3)}$d{self.year}",
            f"675 ##$a{dice.randint(100, 999)}.{dice.randint(1, 99)}",
            *self.sometimes(0.5, f"300 ##$a{self.phrase(5, 16)}"),
            *self.sometimes(0.1, f"330 ##$a{self.phrase(30, 70)}"),
            *self.sometimes(0.2, f"517 1#$a{self.phrase(2, 5)}"),
            *(f"606 ##$a{self.phrase(1, 2)}$x{self.phrase(1, 2)}$y{dice.choice(language.places)}"
              for _ in range(dice.randint(0, 3))),
        ]
        if self.is_serial:
            return fields + [f"326 ##$a{self.phrase(1, 2)}", f"710 02$a{self.phrase(2, 4)}"]
        return fields + [
            f"215 ##$a{dice.randint(40, 700)} {language.pages}$d{dice.randint(17, 30)} cm",
            *self.sometimes(0.25, f"225 1#$a{self.phrase(1, 3)}$v{dice.randint(1, 90)}"),
            *(f"{701 if i else 700} #1$a{surname}$b{forename}$4070"
              for i, (surname, forename) in enumerate(names)),
        ]

    def copies(self) -> Iterator[Field]:
        dice = self.dice
        shelf = f"l{dice.choice('PHČ')}\\f{dice.randint(1, 3)}\\n{self.number + 10000}"
        for copy in range(dice.choices([1, 2, 3, 6], [12, 4, 2, 1])[0]):
            yield "".join([
                f"996 #1$d{shelf}", f"\\d{'abcde'[copy - 1]}" if copy else "",
                f"$f{self.number * 10 + copy:09}$o{self.date()}$v{dice.choice('aac')}",
                *self.sometimes(0.5, f"$3EUR {dice.randint(5, 90)},{dice.randint(10, 99)}"),
                *self.sometimes(0.3, f"$1m{dice.randint(100, 9999)}\\q{self.date()}$2mk"),
                *self.sometimes(0.2, f"$xb{dice.randint(1, 99)}/6\\e{self.date()}"),
            ])

    def volumes(self) -> Iterator[Field]:
        count = self.dice.randint(1, 5)
        for volume in range(count):
            issues = self.dice.choice(["1-12", "1-4", "1-3,5-6", "1-6+7-12"])
            yield (f"997 {1 if '+' in issues else 2}1$dlČ\\f2\\n{self.number + 10000}"
                   f"$f{self.number * 10 + volume:09}$jVol.\\{volume + 1}$k{self.year + volume}"
                   f"$mno.\\{issues}$o{self.date()}$va")
        yield (f"998 #1$a{self.date()}$b{LIBRARY}$c0$dČ II {self.number + 10000}"
               f"$k{self.year}-$va")

    def comarc(self) -> bytes:
        language, level = self.language, "s" if self.is_serial else "m"
        dates = f"$ba$c{self.year}$d9999" if self.is_serial else f"$bd$c{self.year}"
        number = self.standard_number()
        return iso2709(f"na{level}0", [
            f"000 ##$x{self.number}",
            f"001 ##$an$ba$c{level}$d0$7{language.script}",
            number.replace("$a", "$e") if self.is_serial else number,
            f"100 ##{dates}$em$fy$g0$hslv$l{language.script}",
            f"102 ##$a{language.country}",
            "110 ##$aa$bf$ca" if self.is_serial else "105 ##$aa$c0$d0",
            *self.description(),
            *(self.volumes() if self.is_serial else self.copies()),
        ])

    def author(self, identifier: str) -> bytes:
        """An authority record in UNIMARC/A."""
        language = self.language
        surname = self.dice.choice(language.surnames)
        forename = self.dice.choice(language.forenames)
        return iso2709("nx  ", [
            f"001 {identifier}",
            f"005 {self.date()}120000.0",
            f"100 ##$a{self.date()}aslvy50      {language.script[0]}a0",
            f"101 ##$a{language.code}",
            f"102 ##$a{language.iso_country}",
            "152 ##$aPPIAK",
            f"200 #1$a{surname}$b{forename}$f{self.year - 30}-",
            *self.sometimes(0.5, f"340 ##$a{self.phrase(4, 12)}"),
            *self.sometimes(0.5, f"400 #1$a{surname}$b{forename[0]}."),
            f"801 #0$aSI$b{LIBRARY}$c{self.date()}",
            f"810 ##$a{self.phrase(2, 8)}, {self.year}",
        ])

    def unimarc(self, identifier: str, *more: Field) -> bytes:
        language = self.language
        dates = f"a{self.year}9999" if self.is_serial else f"d{self.year}    "
        return iso2709("nas0" if self.is_serial else "nam0", [
            f"001 {identifier}",
            f"005 {self.date()}120000.0",
            self.standard_number(),
            f"100 ##$a{self.date()}{dates}m  y0slvy50      {language.script[0]}a",
            f"102 ##$a{language.iso_country}",
            "110 ##$aafa    0xx0" if self.is_serial else "105 ##$aa   z   000yy",
            *self.description(),
            *more,
            f"801 #0$aSI$b{LIBRARY}$c{self.date()}",
        ])


def comarc(count: int) -> list[bytes]:
    return [Publication(n + 1).comarc() for n in range(count)]


def unimarc(count: int) -> list[bytes]:
    return [Publication(n + 1).unimarc(str(n + 1)) for n in range(count)]


def authorities(count: int, identifier: str) -> list[bytes]:
    return [Publication(n + 1).author(identifier) for n in range(count)]


def linked(count: int, identifier: str) -> list[bytes]:
    """UNIMARC with a heading that is only the number of one of those."""
    return [Publication(n + 1).unimarc(identifier, f"702 #1$3{identifier}$4340")
            for n in range(count)]
