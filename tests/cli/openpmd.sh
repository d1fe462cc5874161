#!/usr/bin/env bash
# openPMD files, with HDF5's own tools. tests/validate reads them with openPMD's.
source "$(dirname "$0")/harness.sh"

test_it_holds_what_the_csv_holds() {
    needs_hdf5
    set -- larmor run case.yaml --set particles.count=9000 --set 'particles.velocity={normal: {sigma: 0.1}}' \
        --set time.end=0.25 --set output.every=10
    exits 0 "$@" --set output.trajectory=a.csv
    exits 0 "$@" --set output.trajectory=a.h5
    equal "$(h5ls a.h5/data | cut -d' ' -f1 | sort -n | xargs)" "0 10 20 25"
    h5dump -y -w 1 -m %.17g -o values -d /data/25/particles/species_0/momentum/y a.h5 >/dev/null
    tail -n 9000 a.csv | awk -F, '{ printf "%.17g\n", $7 }' | cmp - <(tr -d ' ,' <values | grep .)
    h5dump -a /units -a /scenario a.h5 >attributes
    has attributes '"normalized"'
    has attributes 'strength: 0.01'
}

test_plot_reads_it() {
    needs_hdf5
    command -v gnuplot >/dev/null || skip "gnuplot is not installed"
    for name in a.csv a.h5; do
        exits 0 larmor run "$LARMOR_SOURCE/examples/radiation-belt.yaml" --set time.end=0.2 --set output.trajectory=$name \
            --set 'particles=[{species: proton, position: [2e7, 0, 0], velocity: [0, 0.5 c, 0.1 c]},
                {species: alpha, position: [3e7, 0, 0], velocity: [0, 0.1 c, 0]},
                {species: proton, position: [3e7, 0, 0], velocity: [0, 0.1 c, 0]}]'
        for kind in energy t:vy t:pitch_angle; do
            exits 0 larmor plot $name --kind $kind -o $name-$kind.svg
        done
    done
    cmp a.csv-energy.svg a.h5-energy.svg
    equal "$(grep -c . a.csv-t:vy.svg)" "$(grep -c . a.h5-t:vy.svg)"
    head -c 5000 a.h5 >cut.h5
    exits 2 larmor plot cut.h5 -o a.png
    has err 'not an openPMD file'
}

test_memory_does_not_grow_with_the_iterations() {
    needs_hdf5
    [ -z "${LARMOR_SANITIZED:-}" ] || skip "sanitizers change memory use"
    local few many
    few=$(peak_memory larmor run case.yaml --set output.trajectory=a.h5 --set time.end=5)
    many=$(peak_memory larmor run case.yaml --set output.trajectory=a.h5 --set time.end=30)
    [ "$many" -le $((few + 3000)) ] || fail "$few kB grew to $many kB"
}

test_only_a_trajectory_can_be_one() {
    exits 2 larmor run case.yaml --set output.final=a.h5
    has err 'only a trajectory'
    if [ "$LARMOR_HDF5" = no ]; then
        exits 2 larmor run case.yaml --set output.trajectory=a.h5
        has err 'built without HDF5'
    fi
}

run_tests
