"""Every field and subfield of COMARC/B (March 2022, Appendix A) has a rule in the unimarc table."""

import csv
import io
import itertools
import re
import subprocess
import sys
from collections import Counter

from harness import SHARED, Case, iso2709, main, records

# Tags, indicators, then subfields: a run of codes holds text, and CODE=VALUE a coded value.
APPENDIX_A = """
000 ## x=1
001 ## a=c b=a c=m d=0 g=1 h=i 7=ba etx
010,013 ## abdz
011 0# acdeflmsyz
012 ## a0259
016 ## abz
017 ## abdz2
020,021,022 ## a=svn bz
040 ## az
041 ## a
071 01 abcdz
100 ## b=g c=1990 d=1994 e=k f=y g=0 h=slv i=y l=ba
101 1# abcdefghij
102 ## a=srb b=vj
105 ## a=a b=e c=0 d=0 e=1 f=a g=y
106 ## a=r
110 ## a=a b=f c=a d=h t
115 ## a=a b=090 c=b d=a e=a f=f g=a h=b i=a j=c k=x l=x m=x n=x o=c
115 ## p=a r=x s=a t=a u=a v=b z=b 1=y 2=b 3=199805
116 ## a=i b=i c=y d=c e=aa f=bi g=ad
117 ## a=aq b=ba c=c
120 ## a=b b=y c=y d=a e=bh f=aa
121 ## a=a b=a c=aa d=b e=y f=c g=a h=b i=c j=03 k=c l=1 m=5m
122 0# a
123 1# abcdefghijkmno
124 ## abcdefg
125 ## a=a b=y c=a
126 ## a=a b=g c=b d=x e=h f=x g=x h=d i=c j=d k=b l=e m=x
127 ## a
128 ## abcd
130 ## a=e b=a c=m d=b e=024 f=a g=b h=c i=a
135 ## a=d b=h
140 ## a=aa b=a c=a d=ad e=yy f=y g=b h=b i=1 j=0 k=0 l=0
141 ## a=b b=a c=0 d=b e=b 059
200 1# abcdefghijkz
205 ## abdfg
206,211,230 ## a
207 #0 a
208 ## ad
210 ## abcdefgh
215 ## acdefghikopqrs
225 1# adefhivxz
251 ## abc
300,301,304,305,306,311,314,320,322,323,324,325,333,334,336,337 ## a
316,317 ## a059
318 ## abcdefhijklnopr059
321 1# aux
326 ## ab
327 10 0a
328 ## adefg
330 ## afz
338 ## abcdefg
410,411,421,422,430,431,434,435,436,440,441,444,445,446,447,452,453,454,488 #1 ax
421,423,488 #0 1=2001# aehi
461,462,464 #1 1
481,482 #1 059 1=2001# a
500 10 abhiklmnqrstu
501 0# abekmrsuw
503 1# abj
510 0# aehiz
512,514,516,517,518 0# ae
513 0# aehi
515,540 0# a
520 0# aehij
530 0# ab
531 ## abc
532 00 a
539 0# abcdefghi
541 0# az
600 #1 abcdfxywz2369
601 02 abcdefghxywz2369
602 ## acfxywz2369
604 ## atxywz2369
605 ## ahiklmnqrsujxywz2369
606,607,609 ## axywz2369
608 ## axywz26
610 0# az
620 ## abcd
627,680 ## a
675 ## abcsuvz
676 ## avz
686 ## abc2
700 #1 abcdef s=ba 3 4=070 789
701 #1 abcdef s=ba 3 4=070 6789
702 #1 abcdef s=ba 3 4=730 56789
710 02 abcdefgh3 4=070 8
711 02 abcdefgh3 4=070 68
712 02 abcdefgh3 4=650 568
802,830 ## a
856 40 abcdfghijklmnopqrstuvxywz3
900 #0 abcdfsz359
901,902 #0 abcdfsz3569
903 ## abcdfs35
904 ## abcdfs39
910 02 abcdefgh359
911,912 02 abcdefgh3569
913 02 abcdefgh35
916 02 abcdefgh
960 #0 abcdfxywz26
961 02 abcdefghxywz26
962 ## acfxywz26
964 ## atxywz26
965 ## ahiklmnqrsujxywz26
966,967,968,969 ## axywz26
970 ## abcdefg
992 ## abcdefghlvxy6
993 ## abcdefghijklmnopqrstuvwxyz0123456789
"""

# Subfields that may be repeated in COMARC, but not in UNIMARC.
REPEATED = ["500 10 a", "541 0# z", "601 02 e", "700 #1 c", "701 #1 c", "702 #1 c", "710 02 e",
            "711 02 e", "712 02 e", "856 40 g", "856 40 q"]
# The tags whose first indicator, and whose second, only steers COBISS's displays.
STEER_DISPLAYS = ["3..|60[^1]|70.", "3.."]
VALIDATE = SHARED / "tools" / "validate"


def field(tag, indicators, subfields):
    return f"{tag} {indicators}" + "".join(f" ${code} {value}" for code, value in subfields)


def appendix():
    """Each field as its tag, its indicators and its subfields. Each text names its own place."""
    for line in APPENDIX_A.strip().splitlines():
        tags, indicators, *words = line.split()
        for tag in tags.split(","):
            subfields = []
            for word in words:
                if "=" in word:
                    subfields.append((word[0], word[2:]))
                else:
                    subfields += [(code, f"text-{tag}{code}") for code in word]
            yield tag, indicators, subfields


def record(*fields, numbers=itertools.count(1000)):
    """Those fields, with the new identifier and the title that keep other warnings away."""
    needed = [f"000 ## $x {next(numbers)}", "200 1# $a Title"]
    return iso2709(*[f for f in needed if f[:3] not in {given[:3] for given in fields}], *fields)


class Coverage(Case):
    def convert(self, sources, expected_problems=()):
        """Converts the records, and checks the ledger and that their texts are all still there."""
        self.write("in.mrc", b"".join(sources))
        self.marcwalk("convert", "in.mrc", "--from", "comarc", "--to", "unimarc=out.mrc",
                      "--report", "report.json")
        report = self.report()
        self.assertEqual([p for p in report["problems"] if p["code"] not in expected_problems], [])
        values = report["targets"]["unimarc"]["values"]
        self.assertEqual((values["unmapped"], values["dropped"]), (0, 0))

        converted = records(self.read("out.mrc"))
        self.assertEqual(len(converted), len(sources))
        for source, result in zip(records(b"".join(sources)), converted):
            written = "\n".join(result.fields())
            texts = [v for _, _, subfields in source.parsed for _, v in subfields if "text-" in v]
            self.assertEqual([text for text in texts if text not in written], [])
        with self.subTest("the validator"):
            if not VALIDATE.exists():
                self.skipTest("the reference material is not in ../shared")
            check = subprocess.run([sys.executable, "-B", VALIDATE, "unimarc", "out.mrc"],
                                   cwd=self.folder, capture_output=True, text=True)
            self.assertEqual(check.returncode, 0, check.stdout + check.stderr)
        return converted

    def test_all_fields_in_one_record(self):
        self.convert([record(*(field(*each) for each in appendix()))])

    def test_each_field_alone(self):
        self.convert([record(field(*each)) for each in appendix()])

    def test_each_subfield_alone(self):
        alone = [record(field(tag, indicators, [subfield]))
                 for tag, indicators, subfields in appendix() if ("1", "2001#") not in subfields
                 for subfield in subfields]
        self.convert(alone, expected_problems={"missing-value"})

    def test_what_only_comarc_may_repeat(self):
        self.convert([record(f"{each[:6]} $a text-0 ${each[7]} text-1 ${each[7]} text-2")
                      for each in REPEATED]
                     + [record("324 ## $a text-1", "324 ## $a text-2")])

    def test_an_undefined_subfield_is_kept_with_a_warning(self):
        # 000 has no published subfields, and each library defines those of 993.
        fields = [each for each in appendix() if each[0] not in ("000", "993")]
        converted = self.convert(
            [record(field(tag, indicators, subfields + [("Q", "text-undefined")]))
             for tag, indicators, subfields in fields], expected_problems={"no-rule"})
        self.assertEqual([(p["code"], p["count"]) for p in self.report()["problems"]],
                         [("no-rule", len(fields))])
        for (tag, indicators, subfields), result in zip(fields, converted):
            head = [("2", "comarc"), ("a", tag), ("b", indicators.replace("#", " "))]
            self.assertEqual(result.fields("886"),
                             [field("886", "2#", head + subfields + [("Q", "text-undefined")])])

    def test_an_undefined_indicator_is_kept_or_quoted_once(self):
        fields = [field(tag, indicators[:place] + "Q" + indicators[place + 1:], subfields)
                  for place, displays in enumerate(STEER_DISPLAYS)
                  for tag, indicators, subfields in appendix() if not re.match(displays, tag)]
        done = self.marcwalk("convert", "--from", "comarc", "--to", "unimarc", "--problems",
                             "problems.csv", stdin=b"".join(map(record, fields)))
        quoted = Counter()
        for row in csv.DictReader(io.StringIO(self.read("problems.csv").decode("utf-8-sig"))):
            quoted[int(row["record"])] += row["message"].count('"Q"')
        results = zip(fields, records(done.stdout), strict=True)
        for number, (given, result) in enumerate(results, 1):
            with self.subTest(given[:6]):
                is_kept = "Q" in result.leader + "".join(result.fields())
                self.assertIn(quoted[number], (0, 1) if is_kept else (1,))

    def test_an_undefined_field_is_kept_with_a_warning(self):
        [result] = self.convert([record("474 #1 $a text-1")], expected_problems={"no-rule"})
        self.assertEqual(self.report()["problems"][0]["examples"][0]["field"], "474$a")
        self.assertEqual(result.fields("474", "886"), ["886 2# $2 comarc $a 474 $b  1 $a text-1"])


if __name__ == "__main__":
    main()
