#!/bin/sh
# usage: embed-tables.sh SOURCE-FOLDER tables/FILE...
# Writes the C file that holds the stock tables, in the order of their names.
set -eu
cd "$1"
shift
files=$(printf '%s\n' "$@" | LC_ALL=C sort -u)

echo '/* Made from tables/ by tools/embed-tables.sh. */'
echo '#include "table/syntax/source.h"'
number=0
for file in $files; do
    test -r "$file"
    echo "static const unsigned char file_$((number += 1))[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g; s/ //g'
    echo '};'
done

echo 'const mw_stock_file mw_stock_files[] = {'
number=0
for file in $files; do
    number=$((number + 1))
    echo "{\"${file#tables/}\", file_$number, sizeof file_$number},"
done
echo '{NULL, NULL, 0}};'
