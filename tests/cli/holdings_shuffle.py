"""The order of holdings fields, and of their subfields, changes only the order of the output."""

import random

from harness import Case, iso2709, main, records

RECORDS = 500
MARC_TARGETS = ["marc21-holdings", "unimarc-holdings", "koha-marc21", "koha-unimarc"]
SHARED = {
    "d": ["lP\\n5", "lP\\n5", "lP\\n5\\da", "lČ\\f2\\n9\\sg", "lP\\u82\\aNJEGOŠ\\5Luča", "lP", ""],
    "g": ["", "", "ta", "c9", "c2\\p4", "p5\\r6", "ts", "te\\olh", "tra\\oagd", "oar", "oji"],
    "n": ["", "", "Podvučeno"],
    "o": ["", "19981222", "3.4.2005"],
    "p": ["", "", "", "4", "5"],
    "q": ["", "", "", "", "1", "3", "8", "09", "-"],
    "v": ["", "a", "c"],
    "3": ["", "EUR 5"],
    "1": ["", "mR-1\\q20010203"],
}
VOLUME = {
    "c": ["", "", "1", "2"],
    "h": ["", "", "", "Južno izdanje", "južno izdanje", "Bašta"],
    "m": ["", "br.\\1-6", "Br.\\1-6<a>", "br.\\[1]-6", "br.\\7-12", "br.\\1-3+4-12#",
          "br.\\jan-mar"],
}


def subfields(dice, choices):
    chosen = ((code, dice.choice(values)) for code, values in choices.items())
    return [f"${code} {value}" for code, value in chosen if value]


def holdings_fields(dice, number, is_serial):
    """Each as its head and a list of subfields, or of subfields that must stay together."""
    fields = []
    for copy in range(dice.randint(2, 9)):
        own = [f"$f {number}{copy:02}", *subfields(dice, SHARED)]
        if is_serial:
            volume = dice.randint(1, 3)
            own += subfields(dice, {**VOLUME, "k": [2000 + volume, f"{2000 + volume}<b>"],
                                    "j": ["", f"God.\\{volume}", f"god.\\{volume}"]})
        fields.append((f"997 {dice.choice('012')}" if is_serial else "996 #", own))
    for library in dice.sample(["50001", "50300", "70000"], dice.randint(0, 2)):
        own = [f"$b {library}", *subfields(dice, {"a": ["", "20200101"], "c": ["0", "2,1"],
                                                  "d": ["", "II 245"], "n": ["", "Opomba"]})]
        fields.append(("998 #", own + ["$g c9\\p4 $k 2001-"] * is_serial))
    return [(head + dice.choice("#12345678"), own) for head, own in fields]


def catalogue(order):
    source = b""
    for number in range(RECORDS):
        dice = random.Random(number)
        level = dice.choice("ms")
        fields = holdings_fields(dice, number, level == "s")
        if order:
            order.shuffle(fields)
            for _, own in fields:
                order.shuffle(own)
        source += iso2709(f"000 ## $x {number}", f"001 ## $a n $b a $c {level} $d 0", "200 1# $a T",
                          *(f"{head} {' '.join(own)}" for head, own in fields))
    return source


class Shuffle(Case):
    def outputs(self, source, audience):
        targets = [word for name in [*MARC_TARGETS, "items"] for word in ("--to", f"{name}={name}")]
        self.marcwalk("convert", *targets, "-q", "--set", "library=50001", "--set",
                      f"audience={audience}", stdin=source)
        found = {
            name: sorted([record.control("001"), record.leader, *sorted(record.fields())]
                         for record in records(self.read(name)))
            for name in MARC_TARGETS
        }
        return {**found, "items": sorted(self.read("items").splitlines())}

    def test_every_target_says_the_same(self):
        for seed, audience in enumerate(["staff", "public"]):
            plain = self.outputs(catalogue(None), audience)
            shuffled = self.outputs(catalogue(random.Random(seed)), audience)
            for target, expected in plain.items():
                with self.subTest(target=target, audience=audience):
                    self.assertGreaterEqual(len(expected), RECORDS)
                    self.assertEqual(len(shuffled[target]), len(expected))
                    for one, other in zip(expected, shuffled[target]):
                        self.assertEqual(one, other)


if __name__ == "__main__":
    main()
