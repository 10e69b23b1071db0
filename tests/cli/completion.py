"""Bash completion, given the words as bash cuts them."""

import re
import shutil
import subprocess

from harness import MARCWALK, ROOT, Case, main

DRIVER = """
source "$1"; shift
COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
$(complete -p marcwalk | cut -d' ' -f3) "$1"
printf '%s\\n' "${COMPREPLY[@]}"
"""


class Completion(Case):
    def setUp(self):
        super().setUp()
        for name in "izvoz 1.mrc", "site.map":
            self.write(name, "")

    def offers(self, line):
        words = re.findall(r"=|[^ =]+", line) + [""] * line.endswith(" ")
        done = subprocess.run(
            ["bash", "-c", DRIVER, "-", ROOT / "share/completion/marcwalk", MARCWALK, *words],
            cwd=self.folder, text=True, capture_output=True,
        )
        self.assertEqual(done.stderr, "")
        return sorted(filter(None, done.stdout.split("\n")))

    def test_what_is_offered(self):
        for line, expected in {
            "con": ["convert"],
            "help fe": ["fetch"],
            "--v": ["--version"],
            "convert --outp": ["--output", "--output-carrier", "--output-charset"],
            "fetch --que": ["--query", "--query-language"],
            "fetch --query ": [],
            "fetch ": [],
            "convert iz": ["izvoz 1.mrc"],
            "convert --strict iz": ["izvoz 1.mrc"],
            "convert --to=marc21 iz": ["izvoz 1.mrc"],
            "convert --profile s": ["site.map"],
            "convert --to marc21": ["marc21", "marc21-authority", "marc21-holdings"],
            "convert --to=marc21-": ["marc21-authority", "marc21-holdings"],
            "convert --to ./": ["./site.map"],
            "convert --to marc21=iz": ["izvoz 1.mrc"],
            "convert --to=marc21=": ["izvoz 1.mrc", "site.map"],
            "convert -o ": ["bracket", "json", "json-array", "line", "marc", "marcxchange",
                            "marcxml", "mrk"],
            "convert --input-carrier=marcx": ["marcxchange", "marcxml"],
            "convert --normalize=": ["nfc", "nfd"],
            "convert --from c": ["comarc", "comarc-authority"],
            "convert --set libr": ["library="],
            "convert --to marc21-holdings=h.mrc --set call-n": ["call-number="],
            "convert --to unimarc --set call-n": [],
            "convert --set audience=": ["public", "staff"],
            "convert --to=unimarc --set=audience=p": ["public"],
            "tables l": ["list"],
            "tables show marc21-": ["marc21-authority", "marc21-holdings"],
            "tables test ": ["site.map"],
            "nonsense --": [],
        }.items():
            with self.subTest(line):
                self.assertEqual(self.offers(line), expected)

    def test_the_command_takes_every_charset_and_format_that_is_offered(self):
        for option in "-f", "--from":
            offered = self.offers(f"convert {option} ")
            self.assertTrue(offered)
            for word in offered:
                self.marcwalk("convert", option, word)


if __name__ == "__main__":
    main(skip=None if shutil.which("bash") else "bash is missing")
