#!/bin/sh
# train.sh TRAINER CATALOGUE FOLDER: runs the jobs that the compiler should favour.
set -eu
trainer=$1 catalogue=$2 folder=$3
export SOURCE_DATE_EPOCH=0

convert() {
    "$trainer" convert --jobs 1 "$@"
}

# Enough records to outweigh the compiling of the tables.
convert "$catalogue" --output "$folder/few.mrc"
copies=0
while [ $((copies += 1)) -le 100 ]; do
    cat "$folder/few.mrc"
done >"$folder/many.mrc"

convert "$folder/many.mrc" --set library=50001 \
    --to "unimarc=$folder/unimarc.mrc" --to "marc21-holdings=$folder/holdings.mrc"
