#!/usr/bin/env bash
# usage: check-package.sh contents|clone|deb|deb-installed TARBALL
# Checks the tarball, or tries one way of installing in a folder of its own. ./dev release runs it.
set -euo pipefail
top=$(cd "$(dirname "$0")/.." && pwd)
tarball=$(realpath "$2")
name=$(basename "$tarball" .tar.gz)
packages=(marcwalk libmarcwalk0 libmarcwalk-dev python3-marcwalk)
debs=$top/build/deb
jobs=$(getconf _NPROCESSORS_ONLN)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
    echo "check-package: $*" >&2
    exit 1
}

# quietly COMMAND...: shows its output only if it fails.
quietly() {
    "$@" >"$scratch/log" 2>&1 || { cat "$scratch/log" >&2 && fail "failed: $*"; }
}

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# The tarball has every file of the repository but git's, CI's and Debian's, and no stray one.
check_contents() {
    local missing
    tar -tzf "$tarball" | cut -d/ -f2- | sort >"$scratch/contents"
    missing=$(git -C "$top" ls-files | grep -vE '^(\.git|\.ci/|debian/)' | sort |
        comm -23 - "$scratch/contents")
    [[ ! $missing ]] || fail "the tarball lacks:" "$missing"
    ! grep -E '__pycache__|\.(pyc|o|lo|log|tmp)$' "$scratch/contents" || fail "those are stray"
}

# Installs, deletes the clone, and tests what is left.
install_from_clone() {
    local prefix=$scratch/prefix
    git clone -q "file://$top" "$scratch/clone"
    cd "$scratch/clone"
    quietly autoreconf --install
    quietly ./configure --prefix="$prefix"
    quietly make -j"$jobs" install
    cd "$scratch"
    rm -rf clone
    MARCWALK=$prefix/bin/marcwalk PKG_CONFIG_PATH=$prefix/lib/pkgconfig \
        python3 -B "$top/tests/cli/installed.py"
}

build_debs() {
    rm -rf "$debs"
    mkdir -p "$debs"
    cp "$tarball" "$scratch/${name/-/_}.orig.tar.gz"
    tar -xzf "$tarball" -C "$scratch"
    cp -R "$top/debian" "$scratch/$name"
    # The build runs the tests, which look for the reference records beside the source.
    [[ ! -d $top/../shared ]] || ln -s "$top/../shared" "$scratch/shared"
    cd "$scratch/$name"
    quietly dpkg-buildpackage --no-sign
    sed -n '/^Testsuite summary/,/^make/{/^make/!p}' "$scratch/log"
    cp "$scratch"/*marcwalk*_* "$debs"
    lintian --fail-on error "$debs"/*.changes
    ls "$debs"/*.deb
}

try_debs() {
    local package files=()
    for package in "${packages[@]}"; do
        ! dpkg-query -s "$package" &>/dev/null || fail "$package is installed; remove it first"
        files+=("$debs/${package}_"*.deb)
    done
    trap 'as_root dpkg --purge "${packages[@]}" >/dev/null; rm -rf "$scratch"' EXIT
    # A container's dpkg is often told to leave out docs and man pages.
    quietly as_root dpkg --path-include='*' --install "${files[@]}"
    MARCWALK=/usr/bin/marcwalk python3 -B "$top/tests/cli/installed.py"
    /usr/bin/python3 -IB -c 'import sys, marcwalk
assert marcwalk.Converter("marc21").convert(sys.stdin.read()).records' <"$top/examples/catalogue.line"
}

case $1 in
contents) check_contents ;;
clone) install_from_clone ;;
deb) build_debs ;;
deb-installed) try_debs ;;
*) fail "unknown way \"$1\"" ;;
esac
