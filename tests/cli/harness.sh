# shellcheck shell=bash
# A test script sources this file, defines functions named test_*, and calls run_tests.
# Each test runs in a fresh folder under `set -e`, with case.yaml in it and larmor on the PATH.

export PATH="$LARMOR_BUILD:$PATH" LC_ALL=C
unset LARMOR_PLUGIN_PATH LARMOR_ISA MAKEFLAGS MFLAGS MAKELEVEL

fail() {
    echo "$*" >&2
    exit 1
}

skip() {
    echo "$*" >&2
    exit 77
}

# exits STATUS COMMAND...: runs it with its output in the files out and err.
exits() {
    local wanted=$1 status=0
    shift
    "$@" >out 2>err || status=$?
    [ "$status" -eq "$wanted" ] || fail "'$*' exited with $status, not $wanted: $(cat out err)"
}

# has FILE TEXT
has() {
    grep -qF -- "$2" "$1" || fail "no '$2' in $1: $(head -c 2000 "$1")"
}

lacks() {
    if grep -qF -- "$2" "$1"; then fail "'$2' is in $1: $(head -c 2000 "$1")"; fi
}

equal() {
    [ "$1" = "$2" ] || fail "'$1' is not '$2'"
}

# json FILTER: it must be true of the file out.
json() {
    jq -e "$1" out >/dev/null || fail "not true: $1, of $(head -c 2000 out)"
}

# blocks LANGUAGE PAGE: prints the fenced blocks of that language in a page of the manual.
blocks() {
    awk -v fence="\`\`\`$1" '/^```/ { inside = $0 == fence; next } inside' "$LARMOR_SOURCE/$2"
}

# Prints a command's peak memory in kB.
peak_memory() {
    /usr/bin/time -o memory -f %M "$@" >out 2>err || fail "'$*' failed: $(cat err)"
    tail -n 1 memory
}

run_tests() {
    local name folder status failed=0
    for name in $(compgen -A function test_); do
        folder=$(mktemp -d)
        (
            set -Eeo pipefail
            trap 'echo "failed: $BASH_COMMAND" >&2' ERR
            cd "$folder"
            grep -v '^output' "$LARMOR_SOURCE/examples/radial.yaml" >case.yaml
            "$name"
        )
        status=$?
        chmod -R u+w "$folder"
        rm -rf "$folder"
        case $status in
        0) echo "ok $name" ;;
        77) echo "skip $name" ;;
        *) echo "not ok $name" && failed=1 ;;
        esac
    done
    return "$failed"
}
