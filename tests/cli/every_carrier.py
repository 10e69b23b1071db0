"""Every carrier in every charset, read and written, with no need of the reference records."""

import json
import unicodedata

from harness import Case, iso2709, main, records

LEADER = "00000nam  2200000   450 "
WORLD = "Čebele, Ђаци, Ωδή, 書"
SLOVENE = "Življenje čebel in šmarnic"
RUSSIAN = "Щедрое лето, ещё раз"
TITLES = {
    "utf-8": WORLD, "utf-16": WORLD, "utf-32": WORLD,
    "windows-1250": SLOVENE, "iso-8859-2": SLOVENE, "cp852": SLOVENE,
    "windows-1251": RUSSIAN, "iso-8859-5": RUSSIAN, "cp866": RUSSIAN, "koi8-r": RUSSIAN,
    "windows-1252": "Élèves à l’école", "iso-8859-1": "Déjà là", "windows-1253": "Ωδή στην Αθήνα",
    "windows-1254": "Işık ve gölge", "windows-1257": "Ąžuolų šešėlis",
    "marc8": "čebele, Đaci, léto", "iso5426": "čebele, Đaci, léto",
}
# Python has no codec for these. Each writes a diacritic before its letter.
SPELLINGS = {"marc8": {"č": "\xe9c", "é": "\xe2e", "Đ": "\xa3"},
             "iso5426": {"č": "\xcfc", "é": "\xc2e", "Đ": "\xe2"}}


def xml(namespace):
    return lambda title: (
        f'<collection xmlns="{namespace}"><record><leader>{LEADER}</leader>'
        '<controlfield tag="001">7</controlfield><datafield tag="200" ind1="1" ind2=" ">'
        f'<subfield code="a">{title}</subfield></datafield></record></collection>')


TEXT_CARRIERS = {
    "marcxml": xml("http://www.loc.gov/MARC21/slim"),
    "marcxchange": xml("info:lc/xmlns/marcxchange-v2"),
    "json": lambda title: json.dumps({"leader": LEADER, "fields": [
        {"001": "7"}, {"200": {"ind1": "1", "ind2": " ", "subfields": [{"a": title}]}}]},
        ensure_ascii=False) + "\n",
    "line": lambda title: f"{LEADER}\n001 7\n200 1  $a {title}\n\n",
    "mrk": lambda title: f"=LDR  {LEADER}\n=001  7\n=200  1\\$a{title}\n\n",
    "bracket": lambda title: f"LDR {LEADER}\n001 7\n200 1# [a]{title}\n\n",
}
CANNOT_WRITE = {"marc": {"utf-16", "utf-32"}, "json": set(TITLES) - {"utf-8"},
                "marcxml": {"utf-32", *SPELLINGS}, "marcxchange": {"utf-32", *SPELLINGS}}


def encode(text, charset):
    if charset in SPELLINGS:
        return text.translate(str.maketrans(SPELLINGS[charset])).encode("latin-1")
    return text.encode(charset)


def spelled(carrier, charset):
    if carrier != "marc":
        return encode(TEXT_CARRIERS[carrier](TITLES[charset]), charset)
    title = encode(TITLES[charset], charset).decode("latin-1")
    return iso2709("001 7", f"200 1# $a {title}", encoding="latin-1")


class EveryCarrier(Case):
    def assert_reads(self, data, charset):
        [record] = records(self.marcwalk("convert", "--strict", "-f", charset, "-o", "marc",
                                         stdin=data).stdout)
        self.assertEqual([unicodedata.normalize("NFC", field) for field in record.fields()],
                         ["001 7", f"200 1# $a {TITLES[charset]}"])

    def each_pair(self):
        return [(carrier, charset) for carrier in ("marc", *TEXT_CARRIERS) for charset in TITLES]

    def test_reading(self):
        for carrier, charset in self.each_pair():
            if carrier != "marc" or charset not in CANNOT_WRITE["marc"]:
                with self.subTest(carrier=carrier, charset=charset):
                    self.assert_reads(spelled(carrier, charset), charset)

    def test_writing(self):
        for carrier, charset in self.each_pair():
            with self.subTest(carrier=carrier, charset=charset):
                title = TITLES[charset]
                is_refused = charset in CANNOT_WRITE.get(carrier, {"utf-32"})
                written = self.marcwalk("convert", "-o", carrier, "-t", charset,
                                        stdin=TEXT_CARRIERS["line"](title),
                                        status=int(is_refused)).stdout
                if is_refused:
                    self.assertEqual(written, b"")
                elif charset == "utf-16":
                    self.assertIn(title, written.decode(charset))
                else:
                    self.assertIn(encode(title, charset), written)


if __name__ == "__main__":
    main()
