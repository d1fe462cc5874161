# shellcheck shell=bash
# A test script sources this file, defines functions named test_*, and calls run_tests.
# Each test runs in a fresh folder under `set -e`, with case.yaml in it and larmor on the PATH.

export PATH="$LARMOR_BUILD:$PATH" LC_ALL=C
unset LARMOR_PLUGIN_PATH LARMOR_ISA LARMOR_MPI MAKEFLAGS MFLAGS MAKELEVEL
python=${LARMOR_PYTHON:-/usr/bin/python3} # one that has the packages of ./quickstart setup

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

# wait_until PROCESS CONDITION...: waits for a command to succeed, and fails if the process ends first.
wait_until() {
    local process=$1
    shift
    until "$@"; do
        kill -0 "$process" 2>/dev/null || "$@" || fail "the run has ended before '$*'"
        sleep 0.002
    done
}

# signal_when SIGNAL CONDITION COMMAND...: runs an endless command as `exits` does, and sends it the
# signal, a number, once the condition holds. `timeout` undoes the shell's ignoring of SIGINT in a
# background job, and passes the signal on.
signal_when() {
    local signal=$1 condition=$2 status=0
    shift 2
    : >err
    timeout --foreground --preserve-status -s KILL 600 "$@" >out 2>err &
    wait_until $! eval "$condition"
    kill "-$signal" $!
    wait $! || status=$?
    [ "$status" -eq $((128 + signal)) ] || fail "'$*' exited with $status on signal $signal: $(cat out err)"
}

# has FILE TEXT
has() {
    grep -qF -- "$2" "$1" || fail "no '$2' in $1: $(head -c 2000 "$1")"
}

# warns FILE IDENTIFIER [DETAIL]
warns() {
    grep -F -- " [$2]" "$1" >warned || fail "no [$2] in $1: $(head -c 2000 "$1")"
    has warned "${3:-}"
    rm warned
}

# lacks FILE TEXT
lacks() {
    [ -f "$1" ] || fail "there is no file $1"
    if grep -qF -- "$2" "$1"; then fail "'$2' is in $1: $(head -c 2000 "$1")"; fi
}

equal() {
    [ "$1" = "$2" ] || fail "'$1' is not '$2'"
}

# json FILTER: it must be true of the one value in the file out. Left to itself, jq would pass an
# empty file, `all` of an empty list, and `null < 1`, where null is a NaN or a missing key. So `all`
# is defined anew, and 0 is subtracted before each `<`, which is an error for a null.
json() {
    local filter=${1// </ - 0 <}
    jq -se "def all(f): length > 0 and all(.[]; f); def all: all(.);
        length == 1 and (.[0] | [$filter] | all)" out >/dev/null || fail "not true: $1, of $(head -c 2000 out)"
}

# near FILE COLUMN VALUE MARGIN: for the last row of a CSV file. The last two are expressions of awk.
near() {
    awk -F, -v name="$2" '
        { gsub(/"[^"]*"/, "") }
        NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) column = i }
        END { print $column; exit !(column && $column ~ /^-?[0-9]/ && ($column - ('"$3"'))^2 <= ('"$4"')^2) }' \
        "$1" >found || fail "$2 is $(cat found) in $1, not $3"
}

# blocks LANGUAGE PAGE: prints the fenced blocks of that language in a page of the manual.
blocks() {
    awk -v fence="\`\`\`$1" '/^```/ { inside = $0 == fence; next } inside' "$LARMOR_SOURCE/$2"
}

# save_yaml_blocks PAGE...: writes each fenced block of YAML to a file of its own, PAGE-N.yml.
save_yaml_blocks() {
    local page
    for page; do
        awk -v name="${page##*/}" '/^```/ { inside = $0 == "```yaml"; n++; next } inside { print > name "-" n ".yml" }' "$page"
    done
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
        SECONDS=0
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
        0) echo "ok $name ($SECONDS s)" ;;
        77) echo "skip $name" ;;
        *) echo "not ok $name" && failed=1 ;;
        esac
    done
    return "$failed"
}

# run_pytest FOLDER: prints its results as run_tests does.
run_pytest() {
    set -o pipefail
    PYTHONDONTWRITEBYTECODE=1 "$python" -m pytest -q -rpfEs -p no:cacheprovider "$LARMOR_SOURCE/$1" |
        sed -E 's/^PASSED/ok/; s/^(FAILED|ERROR)/not ok/; s/^SKIPPED/skip/'
}

# Puts a gnuplot on the PATH that only keeps its program, in the file `program`. `says` finds a text
# that has been escaped there.
spy_on_gnuplot() {
    mkdir spy
    printf '#!/bin/sh\ncat >program\n' >spy/gnuplot
    chmod +x spy/gnuplot
    PATH=$PWD/spy:$PATH
}

says() {
    printf '%b' "$(grep -v '^[-0-9]' program)" >words
    has words "$1"
}

# needs PROGRAM
needs() {
    command -v "$1" >/dev/null || skip "$1 is not installed"
}

# needs_modules 'NAME, NAME...': of $python.
needs_modules() {
    "$python" -c "import $1" 2>/dev/null || skip "Python lacks one of: $1"
}

needs_hdf5() {
    [ "$LARMOR_HDF5" = yes ] || skip "Larmor was built without HDF5"
    needs h5dump
}

# Whether this build has the libraries that a scenario needs.
is_built_for() {
    { [ "$LARMOR_NETCDF" = yes ] || ! grep -q 'name: vmec' "$1"; } &&
        { [ "$LARMOR_OPENBLAS" = yes ] || ! grep -q 'name: electrodes' "$1"; }
}

# same_data FILE FILE: of two openPMD files, in full precision.
same_data() {
    h5dump -g /data -m %.17g "$1" | tail -n +2 >first.dump
    h5dump -g /data -m %.17g "$2" | tail -n +2 | cmp - first.dump
}

# Writes busy.yaml: a composition, two species, stops, a section, extra columns, and a particle
# that diverges, so that runs exit with 3.
write_busy_scenario() {
    cat >busy.yaml <<'END'
field: radial
method: {name: composition, base: {name: mesav, symmetric: true}, order: 4}
particles:
  - {count: 150, seed: 1, position: {normal: {mean: [0, 1, 0], sigma: 0.05}}, velocity: {normal: {sigma: 0.05}}}
  - {position: [0, 0, 0], velocity: [1, 0, 0]}
  - count: 50
    seed: 2
    species: {charge: -1, mass: 2}
    position: [0, 2, 0]
    velocity: {energy: 0.03, direction: isotropic}
time: {end: 100.03, step: 0.1}
stop: {outside: {cylinder: {radius: 5, length: 10}}}
output:
  trajectory: orbit.csv
  every: 70
  final: final.csv
  section: {file: cut.csv, normal: x}
  columns: [pitch_angle]
  checkpoint: {file: run.ckpt, every: 130}
END
}

# Writes the same under a tolerance.
write_adaptive_scenario() {
    write_busy_scenario
    sed -i -e 's/order: 4/order: 8/' -e 's/step: 0.1/tolerance: 1e-5, max_step: 2/' \
        -e 's/every: 70/interval: 7/' -e 's/every: 130/every: 5/' busy.yaml
}

# Gives busy.yaml a scanned group that starts late, up to t = 29, and two named stops.
add_latecomers() {
    sed -i -e '/^time:/i\  - {count: 9, seed: 3, species: {charge: 1, mass: {from: 1, to: 2, count: 7}},\
     position: {ring: {radius: 1}}, velocity: {energy: 0.02, direction: z, cone: 2 rad},\
     start_time: {uniform: {min: 0, max: 29}}}' \
        -e 's/^stop: {\(.*\)}$/stop: [{name: wall, \1}, {name: lid, inside: {plane: {point: [0, 0, 4], normal: z}}}]/' \
        -e 's/columns: \[/&stop, mass, flight_time, /' busy.yaml
}

# Gives busy.yaml quantities that have a history, in its stops, its section and its columns.
add_quantities() {
    sed -i -e 's/^stop: {\(.*\)}$/stop: [{\1}, {above: {gain: 0.002}}, {below: {turns: -0.05}}]/' \
        -e 's/normal: x}/of: vx, value: 0.01}\n  last_rows: true/' \
        -e 's/columns: \[/&stop, max_r, min_vy, turns, method_r, /' \
        -e '$a define: {gain: kinetic_energy - start_kinetic_energy}' busy.yaml
}

# Gives busy.yaml weights, statistics and histograms.
add_results() {
    sed -i -e 's/count: 150,/& weight: 0.37,/' -e '/^  final:/a\  statistics: {file: sum-s.csv, of: [x, speed], sum: kinetic_energy, beam: z}\
  histograms:\
    - {file: sum-t.csv, over: time, axes: {r: {from: 0.5, to: 2, bins: 9}, vz: {from: -0.1, to: 0.1, bins: 7}}}\
    - {file: sum-e.csv, over: ends, sum: vx, axes: {z: {from: -5, to: 5, bins: 9}}}' busy.yaml
}

add_sweep() {
    echo 'sweep: {field.epsilon: {from: 1, to: 0.5, count: 3}}' >>busy.yaml
}

# Gives busy.yaml a drag, and random kicks from the plugin that `larmor new` writes.
add_interactions() {
    exits 0 larmor new interaction brown
    exits 0 make -C brown
    export LARMOR_PLUGIN_PATH=$PWD/brown
    sed -i -e 's/columns: \[/&interaction_work, /' \
        -e '$a interactions: [{name: brown, rate: 0.02, temperature: 0.002}, {name: force, acceleration: [0, 0, -vz/90]}]' busy.yaml
}

# Writes the same for the method guiding-center or field-line. One starts at a null.
write_traced_scenario() {
    cat >busy.yaml <<END
field: {name: formula, A: [-40*y*(z + x/9), 40*x*z, -3*z*(x^2 + y^2)], U: 0.01*x*y}
method: $1
particles:
  - {count: 150, seed: 1, position: {normal: {mean: [0, 1, 0.5], sigma: 0.05}}, velocity: {normal: {sigma: 0.2}}}
  - {position: [0, 0, 0], velocity: [1, 0, 0]}
time: {end: 100.03, tolerance: 1e-6, max_step: 2}
stop: {outside: {cylinder: {radius: 5, length: 3}}}
output:
  trajectory: orbit.csv
  interval: 7
  final: final.csv
  section: {file: cut.csv, phi: 1.57}
  columns: [B]
  checkpoint: {file: run.ckpt, every: 5}
END
}

# Moves a run's outputs to a folder.
keep_outputs() {
    mkdir "$1"
    mv orbit.* final.csv cut.csv run.ckpt "$1"
    find . -maxdepth 1 -name 'sum-*.csv' -exec mv {} "$1" \;
}

same_outputs() {
    cmp final.csv "$1/final.csv"
    cmp cut.csv "$1/cut.csv"
    for file in "$1"/sum-*.csv; do
        [ ! -e "$file" ] || cmp "${file##*/}" "$file"
    done
    if [ -e orbit.h5 ]; then
        same_data orbit.h5 "$1/orbit.h5"
    else
        cmp orbit.csv "$1/orbit.csv"
    fi
}

# Whether the run in the background has written a checkpoint since the file `mark`, or has ended.
has_saved() {
    [ run.ckpt -nt mark ] || ! kill -0 $! 2>/dev/null
}

# interrupt_often SIGNAL COUNT OPTION...: resumes busy.yaml until the signal has ended
# so many runs. It comes at a random time after a run has begun or, in turn, after a new checkpoint.
# The last is after a checkpoint, so the caller's next run resumes. A run that finishes first is
# compared with the folder `unbroken` and begun again, so the machine's speed changes no verdict.
interrupt_often() {
    local signal=$1 left=$2 status
    shift 2
    RANDOM=1
    while [ "$left" -gt 0 ]; do
        : >err
        touch mark
        larmor run busy.yaml "$@" --resume --threads $((1 + RANDOM % 3)) >out 2>err &
        wait_until $! test -s err
        [ $((left % 2)) -eq 0 ] || wait_until $! has_saved
        sleep "0.0$((RANDOM % 6))$((RANDOM % 10))"
        kill "-$signal" $! 2>/dev/null || true
        status=0
        wait $! 2>/dev/null || status=$?
        if [ $status -eq $((128 + $(kill -l "$signal"))) ]; then
            left=$((left - 1))
            continue
        fi
        [ $status -eq 3 ] || fail "exit status $status: $(cat err)"
        same_outputs unbroken
        rm run.ckpt
    done
}
