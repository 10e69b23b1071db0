"""The engine's shortcuts, each at the edge where it must give way to the general case."""

import fnmatch
import itertools
import string

import harness
from harness import iso2709, records

HEAD = 'map 1\nfrom unimarc\nto unimarc\nfinally { drop any because "not under test" }\n'


class Shortcuts(harness.Case):
    def convert(self, rules, *fields):
        """From ISO 2709 and from XML, since only the first keeps each field's own bytes."""
        self.write("t.map", HEAD + rules + "\n")
        marc = iso2709("001 1", *fields)
        xml = self.marcwalk("convert", "--from", "unimarc", "-o", "marcxml", stdin=marc).stdout
        command = ("convert", "--from", "unimarc", "--to", "t.map")
        outputs = [self.marcwalk(*command, stdin=source).stdout for source in (marc, xml)]
        self.assertEqual(outputs[0], outputs[1])
        return records(outputs[0])[0].fields()

    def test_codes_that_share_a_bit_are_told_apart(self):
        self.assertEqual(
            self.convert("field 900 -> same { $a <- $A;  $b <- $B | first;  $c <- $a;  rest }",
                         "900 ## $B 1 $a 2 $A 3 $C 4 $B 5 $d 6"),
            ["900 ## $a 3 $b 1 $c 2 $C 4 $d 6"])

    def test_values_that_are_not_neighbours_are_all_selected(self):
        self.assertEqual(
            self.convert("write 990 { $a <- 900$a;  $b <- 900 902 $a | last; $c <- 900$b | first }",
                         "900 ## $a 1 $x 2 $a 3", "901 ## $a 4 $b 5", "900 ## $b 6 $a 7 $b 8"),
            ["990 ## $a 1 $a 3 $a 7 $b 7 $c 6"])

    def test_a_condition_passes_over_a_dropped_value(self):
        self.assertEqual(
            self.convert('drop 900$a where it = "1" because "test"\n'
                         'field 900 -> same { $x <- "has" if $a else "lacks";  $y <- $a | first }',
                         "900 ## $a 1", "900 ## $a 1 $a 2"),
            ["900 ## $x lacks", "900 ## $x has $y 2"])

    def test_a_subfield_that_two_moves_take_is_written_twice(self):
        self.assertEqual(
            self.convert("field 900 -> same { $a $b -> same;  $b -> $c }", "900 ## $b 1 $a 2"),
            ["900 ## $b 1 $c 1 $a 2"])

    def test_a_tidy_sees_the_signs_that_an_earlier_one_put_in(self):
        self.assertEqual(
            self.convert('tidy 900 $a | replace "@" "ǂ"\n'
                         'tidy 900 $a | nonsort "<<" ">>" "ǂ"\nfield 900 -> same',
                         "900 ## $a @The @end"),
            ["900 ## $a <<The >>end"])

    def test_one_character_is_compared_whole(self):
        # The two bytes of "á" are those of "C" and "!" but for their top bits.
        self.assertEqual(
            self.convert('write 990 { $a <- 900$a in C "!" č ab }',
                         "900 ## $a á $a č $a a $a ab $a C $a CC"),
            ["990 ## $a č $a ab $a C"])

    def test_like_agrees_with_the_shell(self):
        texts = ["".join(t) for n in (1, 2, 3) for t in itertools.product("ačć", repeat=n)]
        atoms = ["a", "č", "*", "?", "[!č]"]
        patterns = ["".join(p) for n in (1, 2, 3) for p in itertools.product(atoms, repeat=n)]
        self.assertEqual(
            self.convert("\n".join(f'write 990 {{ $p <- "{p}";  $a <- 900$a | like "{p}" }}'
                                   for p in patterns),
                         "900 ##" + "".join(f" $a {text}" for text in texts)),
            [f"990 ## $p {p}" + "".join(f" $a {t}" for t in texts if fnmatch.fnmatchcase(t, p))
             for p in patterns])

    def test_fields_are_sorted_stably_however_many_they_are(self):
        for count in (2, 8, 9, 63, 64, 65, 130):
            fields = [f"{900 + n * 7 % 11} ## $a {n}" for n in range(count, 0, -1)]
            self.assertEqual(self.convert("field 9XX -> same", *fields),
                             sorted(fields, key=lambda field: field[:3]))

    def test_texts_of_every_length_are_copied_whole(self):
        texts = [(string.ascii_letters * 2)[:size] for size in range(1, 100)]
        self.assertEqual(self.convert('field 900 -> same { $b <- "<{$a}>";  $c <- $a }',
                                      *(f"900 ## $a {text}" for text in texts)),
                         [f"900 ## $b <{text}> $c {text}" for text in texts])

    def test_replace_agrees_with_python(self):
        texts = ["".join(t) for n in range(1, 6) for t in itertools.product("ač", repeat=n)]
        for old, new in itertools.product(["a", "aa", "ča"], ["", "a", "ača"]):
            self.assertEqual(
                self.convert(f'write 990 {{ $x <- "x";  $a <- 900$a | replace "{old}" "{new}" }}',
                             "900 ##" + "".join(f" $a {text}" for text in texts)),
                ["990 ## $x x" + "".join(f" $a {text.replace(old, new)}" for text in texts
                                         if text.replace(old, new))])

    def test_codes_that_differ_in_one_byte_are_told_apart(self):
        codes = ["".join(c) for n in (1, 2, 3, 4, 7, 8) for c in itertools.product("ab", repeat=n)]
        entries = ";".join(f'{code} -> "{n}"' for n, code in enumerate(codes) if n % 3)
        self.assertEqual(
            self.convert(f'codes c {{ {entries};  else -> "-" }}\n'
                         "field 900 -> same { $a <- $a | c }",
                         *(f"900 ## $a {code}" for code in codes)),
            [f"900 ## $a {n if n % 3 else '-'}" for n in range(len(codes))])

    def test_a_subfield_is_found_however_far_on_it_stands(self):
        fields = [f"900 ##{' $x x' * (n % 70)} $a {n}" for n in range(300)]
        self.assertEqual(self.convert("field 900 -> same { $b <- $a }", *fields),
                         [f"900 ## $b {n}" for n in range(300)])

    def test_names_keep_their_values_however_deeply_they_nest(self):
        depth = 26
        loops = "".join(f'for each v{n} in 900$a | "{{it}}{n}" {{ let a{n} = v{n} | upper\n'
                        f'let b{n} = "{{a{n}}}!"\n' for n in range(depth))
        values = ", ".join(f"v{n}, a{n}, b{n}" for n in range(depth))
        self.assertEqual(
            self.convert(f"{loops} write 990 {{ $a <- {values} }}{'}' * depth}", "900 ## $a x"),
            ["990 ##" + "".join(f" $a x{n} $a X{n} $a X{n}!" for n in range(depth))])

    def test_the_rules_for_an_embedded_field_leave_the_names_of_its_link_alone(self):
        self.assertEqual(
            self.convert("embedded 461 $1\n"
                         "field 200 -> same { let own = $a | upper;  $a <- own }\n"
                         "field 461 -> same { let own = $x;  embed as $1;  $y <- own;  $z <- $x }",
                         "461 #0 $x link $1 2001# $a title"),
            ["461 #0 $1 2001  $a TITLE $y link $z link"])

    def test_a_rule_that_converts_its_own_embedded_field_keeps_its_names(self):
        for count in 0, 70:
            others = "".join(f"let other{n} = 200$a\n" for n in range(count))
            self.assertEqual(
                self.convert(f"embedded 461 $1\n{others}"
                             "field 200 461 -> same { let own = tag;  embed as $1;  $z <- own }",
                             "461 #0 $1 2001# $a title"),
                ["461 #0 $1 2001  $z 200 $z 461"])

    def test_the_ledger_counts_more_places_than_it_has_slots(self):
        codes = string.ascii_letters + string.digits
        tags = [*map(str, range(600, 700)), "A1B"]
        self.write("t.map", HEAD + "field 6XX -> same { $a -> same }\n")
        record = iso2709(*(f"{tag} ##" + "".join(f" ${c} v" for c in codes) for tag in tags))
        self.marcwalk("convert", "--from", "unimarc", "--to", "t.map", "--report", "report.json",
                      stdin=record * 3)
        counts = self.report()["targets"]["t.map"]["fields"]
        self.assertEqual(
            {place: (row["read"], row["mapped"]) for place, row in counts.items()},
            {f"{tag}${code}": (3, 3 if code == "a" and tag != "A1B" else 0)
             for tag in tags for code in codes})


if __name__ == "__main__":
    harness.main()
