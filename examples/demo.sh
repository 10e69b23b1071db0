#!/usr/bin/env bash
# usage: demo.sh MARCWALK
# Converts catalogue.line, a small invented library's catalogue, and shows one serial on its way.
set -euo pipefail

marcwalk=$1
catalogue=$(dirname "$0")/catalogue.line
out=$(dirname "$marcwalk")/demo
mkdir -p "$out"

heading() {
    printf '\n== %s\n\n' "$1"
}

# record FIELD: the records of line notation that have this line.
record() {
    awk -v RS= -v line="$1" 'index("\n" $0 "\n", "\n" line "\n")'
}

heading 'The conversion'
(
    set -x
    "$marcwalk" convert "$catalogue" --set library=50999 \
        --to unimarc="$out/unimarc.mrc" --to marc21="$out/marc21.mrc" \
        --to marc21-holdings="$out/holdings.mrc" --to items="$out/items.csv" \
        --report "$out/report.json" --report "$out/report.html"
) 2>&1

heading 'Before: a serial in COMARC'
record "000    \$x 106" <"$catalogue"

heading 'After: its description in UNIMARC'
"$marcwalk" convert "$out/unimarc.mrc" -o line --quiet | record '001 106'

heading 'After: its holdings in MARC 21'
"$marcwalk" convert "$out/holdings.mrc" -o line --quiet | record '004 106'

heading 'A linked catalogue: descriptions, authorities and holdings from one file'
linked=$(dirname "$0")/linked.line
(
    set -x
    "$marcwalk" convert "$linked" --authorities "$linked" --hosts "$linked" --set library=50999 \
        --to marc21-authority="$out/linked-authorities.mrc" --to marc21="$out/linked-marc21.mrc" \
        --to marc21-holdings="$out/linked-holdings.mrc"
) 2>&1

heading 'Before: an article that has only numbers for its author and its journal'
record "000    \$x 204" <"$linked"

heading 'After: in MARC 21'
"$marcwalk" convert "$out/linked-marc21.mrc" -o line --quiet | record '001 204'

printf '\nThe files are in %s. The one warning is meant: a date in the catalogue is wrong.\n' "$out"
