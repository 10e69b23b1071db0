#!/usr/bin/env bash
# Fails if a file includes a header from a layer that it may not use (docs/architecture.md).
set -euo pipefail
cd "$(dirname "$0")/.."

layers=$(find lib -mindepth 1 -maxdepth 1 -type d -printf '%f\n' | paste -sd'|')
status=0
check() {
    local folder=$1 allowed=$2
    # With -Ilib, angle brackets reach the layers too.
    if grep -rnE "^# *include *(\"[^\"]*|<($layers))/" "$folder" |
        grep -vE "include *[\"<]($allowed)/"; then
        echo "$folder may include only: $allowed" >&2
        status=1
    fi
}

check lib/core 'core'
check lib/text 'core|text'
check lib/carrier 'core|text|carrier'
check lib/comarc 'core|text|comarc'
check lib/table 'core|table'
check lib/map 'core|text|comarc|table|map'
check lib/job 'core|text|carrier|comarc|table|map|job'
check lib/fetch 'core|carrier|job|fetch'
check conv 'marcwalk\.h'
exit $status
