#!/usr/bin/env bash
# Builds the fuzz targets and runs them. `./dev fuzz` calls it, from the top of the project.
# usage: run.sh FOLDER COMMAND SECONDS [TARGET...]
# FOLDER has the library, built with $CC and $CFLAGS. COMMAND is a marcwalk, which makes the seeds.
set -euo pipefail
build=$1 marcwalk=$2 seconds=$3
shift 3
readers=(marc marcxml json line mrk bracket)
targets=("$@")
(($#)) || targets=("${readers[@]}" comarc table)
work=$build/fuzzers
mkdir -p "$work"
read -ra compile <<<"$CC $CFLAGS -fsanitize=fuzzer -std=c11 -Wall -Wextra -Ilib \
    -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64"
read -ra libraries < <(pkg-config --libs libxml-2.0 yaz libutf8proc zlib)

# link PROGRAM [FLAG...]
link() {
    "${compile[@]}" -o "$work/$1" "tests/fuzz/$1.c" "$work/fuzz.o" "$build/.libs/libinternal.a" \
        "${libraries[@]}" "${@:2}"
}

# Every seed record in the carrier, in several charsets, and the seeds typed in that carrier.
seed_reader() {
    local carrier=$1 seed charset file
    for seed in tests/fuzz/seeds/*.line; do
        for charset in utf-8 utf-16 windows-1250 windows-1251 marc8 iso5426; do
            file=$work/$carrier.corpus/${seed##*/}.$charset
            # Not every carrier takes every charset, nor every charset every record.
            "$marcwalk" convert "$seed" -o "$carrier" -t "$charset" --output "$file" 2>/dev/null || true
        done
    done
    "$marcwalk" convert -q tests/fuzz/seeds/{unimarc,marc21}.line -o "$carrier" \
        --output "$work/$carrier.corpus/two.gz" 2>/dev/null
    find tests/fuzz/seeds -name "*.$carrier" -exec cp {} "$work/$carrier.corpus" \;
}

# The stock tables' examples show nearly every field that a rule knows.
seed_comarc() {
    cp tests/fuzz/seeds/*.line "$work/comarc.corpus"
    find tables -name '*.map' -exec cat {} + | awk -v folder="$work/comarc.corpus" '
        $1 == "example" { close(file); file = folder "/example" ++count; print "000 ## $x 1" >file }
        $1 == "given" && $2 !~ /^LDR/ { sub(/^ *given +/, ""); print >file }'
}

# Each rule of the stock tables is a seed, and the manual's words are the dictionary.
seed_table() {
    cp tests/fuzz/seeds/*.map "$work/table.corpus"
    find tables -name '*.map' -exec cat {} + | awk -v folder="$work/table.corpus" '
        /^(field|write|when|for|record|codes|define|rule|let|drop|tidy|finally|LDR|[0-9])/ {
            close(file); file = folder "/rule" ++count; print "map 1\nto unimarc" >file
        }
        file && !/^(map|include|from|to|title) / && !/^ *\/\// { print >file }'
    # shellcheck disable=SC2016 # the backquotes are Markdown's
    grep -ohE '`[^`]+`' docs/tables.md docs/functions.md | grep -oE '[a-z][a-z-]+|->|<-|!=' |
        sort -u | sed 's/.*/" & "/' >"$work/table.dict"
}

# fuzz TARGET: prints one line of results, and fails on a finding.
fuzz() {
    local target=$1 log=$work/$1.log dictionary=tests/fuzz/dictionaries/records.dict
    [[ $target != table ]] || dictionary=$work/table.dict
    if nice -n 19 "$work/$target" "$work/$target.corpus" -dict="$dictionary" \
        -max_total_time="$seconds" -max_len=4096 -timeout=60 -print_funcs=0 \
        -artifact_prefix="$work/$target-" >"$log" 2>&1; then
        echo "$target: $(grep '^Done' "$log"), $(grep -o 'cov: [0-9]*' "$log" | tail -1)"
    else
        echo "$target: FINDING; see $log"
        return 1
    fi
}

"${compile[@]}" -c -o "$work/fuzz.o" tests/fuzz/fuzz.c
link reader
link comarc
link table -Wl,--wrap=fopen64,--wrap=stat64
for target in "${targets[@]}"; do
    mkdir -p "$work/$target.corpus"
    case $target in
    comarc | table) "seed_$target" ;;
    *) ln -f "$work/reader" "$work/$target" && seed_reader "$target" ;;
    esac
done
export -f fuzz
export work seconds
printf '%s\n' "${targets[@]}" | xargs -P"$JOBS" -I{} bash -c 'fuzz {}'
