"""Private names: what a table keeps to itself, and what a profile can and cannot take over."""

from harness import Case, iso2709, main

SOURCE = iso2709("000 ## $x 7", "001 ## $a n $b a", "200 1# $a x")
HEAD = "map 1\nfrom comarc\nto text\naccount 999\n"


class PrivateNames(Case):
    def lines(self, table, profile=None, status=0):
        self.write("own.map", HEAD + table)
        options = []
        if profile:
            options = ["--profile", self.write("site.map", "map 1\n" + profile)]
        done = self.marcwalk("convert", "--to", "own.map", *options, stdin=SOURCE, status=status)
        return done.stderr if status else done.stdout.decode().split()

    def test_a_profile_captures_only_public_names(self):
        for kind, use in [
            ('define x = "%s"', "line <- x"),
            ('let x = "%s"', "line <- x"),
            ('codes x { else -> "%s" }', "line <- 200$a | x"),
            ('rule x { line <- "%s" }', "use x"),
        ]:
            table = f"{kind % 'table'}\n{use}\n"
            profile = f"{kind % 'site'}\nin own {{ {use} }}\n"
            with self.subTest(kind):
                self.assertEqual(self.lines("private " + table, profile), ["table", "site"])
                self.assertEqual(self.lines(table.replace("let", "define"), "private " + profile),
                                 ["table", "site"])
                if not kind.startswith("let"):
                    self.assertEqual(self.lines(table, profile), ["site", "site"])

    def test_a_name_of_another_kind_does_not_clash(self):
        table = 'private punctuation x { $a "" in "[" "]" }\nline <- 200 | x\n'
        self.assertEqual(self.lines(table, 'let x = "site"\nin own { line <- x }'), ["[x]", "site"])
        self.assertEqual(
            self.lines('private define x = "table"\nline <- x', 'let x = "site"'), ["table"])

    def test_a_loop_keeps_its_name(self):
        table = 'define more = ""\nfor each private x in 200$a { line <- x, more }\n'
        self.assertEqual(self.lines(table, 'define x = "site"\ndefine more = x'), ["x", "site"])

    def test_included_files_share_it(self):
        self.write("part.map", 'map 1\nprivate define x = "part"\n')
        self.assertEqual(self.lines('include "part.map"\nline <- x'), ["part"])

    def test_a_profile_cannot_reach_it(self):
        table = "private codes x { else -> same }\nline <- 200$a | x\n"
        self.assertIn('"x" is unknown', self.lines(table, "in own { line <- 200$a | x }", 1))
        self.assertIn('no code list "x"', self.lines(table, 'amend codes x { a -> "b" }', 1))

    def test_the_word_is_not_reserved(self):
        table = 'define private = 200$a\nfor each private { line <- it }\n'
        table += "for each private in private { line <- private }\n"
        self.assertEqual(self.lines(table), ["x", "x"])

    def test_a_name_hides_a_function_from_its_own_file_alone(self):
        profile = 'define first = "site"\nin marc21 { write 590 { $a <- 200$a | first } }\n'
        self.write("site.map", "map 1\n" + profile)
        run = ["convert", "--to", "marc21", "-o", "line"]
        plain = self.marcwalk(*run, stdin=SOURCE).stdout.decode().splitlines()
        changed = self.marcwalk(*run, "--profile", "site.map", stdin=SOURCE).stdout.decode()
        added = [line for line in changed.splitlines()[1:] if line not in plain]
        self.assertEqual(added, ["590    $a site"])


if __name__ == "__main__":
    main()
