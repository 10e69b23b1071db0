#!/usr/bin/env bash
# Runs the fuzz targets. `./dev fuzz` and `./dev seeds` call it, from the top of the project.
# usage: run.sh FOLDER SECONDS|seeds [TARGET...]
# FOLDER is a build, after "make fuzz-targets". With "seeds", each target reads its seeds once.
set -euo pipefail
build=$1 marcwalk=$1/marcwalk seconds=$2
shift 2
readers=(marc marcxml json line mrk bracket bisis)
targets=("$@")
(($#)) || targets=("${readers[@]}" comarc table job)
work=$build/fuzzers
mkdir -p "$work"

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
        --output "$work/$carrier.corpus/two.gz" 2>/dev/null || true
    find tests/fuzz/seeds -name "*.$carrier" -exec cp {} "$work/$carrier.corpus" \;
}

# The stock tables' examples show nearly every field that a rule knows.
seed_comarc() {
    cp tests/fuzz/seeds/*.line "$work/comarc.corpus"
    # shellcheck disable=SC2016 # the dollars are awk's
    find tables -name '*.map' -exec awk -v folder="$work/comarc.corpus" '
        $1 == "example" {
            close(file); file = folder "/example" ++count
            print (FILENAME ~ /from-marc21/ ? "00000nam a2200000 i 4500" : "000 ## $x 1") >file
        }
        $1 == "given" && $2 !~ /^LDR/ { sub(/^ *given +/, ""); print >file }' {} +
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

seed_job() {
    cp tests/fuzz/seeds/*.job tests/fuzz/seeds/envelope.marcxml "$work/job.corpus"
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

# replay TARGET: the log names each seed before it is read, so its end shows the one that failed.
replay() {
    local seeds=("$work/$1.corpus"/*)
    "$work/$1" "${seeds[@]}" 2>"$work/$1.log" || { tail -n 60 "$work/$1.log" && return 1; }
    echo "$1: ${#seeds[@]} seeds"
}

for target in "${targets[@]}"; do
    mkdir -p "$work/$target.corpus"
    case $target in
    comarc | table | job) ln -f "$build/tests/fuzz/$target" "$work" && "seed_$target" ;;
    *) ln -f "$build/tests/fuzz/reader" "$work/$target" && seed_reader "$target" ;;
    esac
done
action=fuzz
[[ $seconds != seeds ]] || action=replay
export -f fuzz replay
export work seconds
printf '%s\n' "${targets[@]}" | xargs -P"$JOBS" -I{} bash -c "$action {}"
