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

test_a_scanned_mass_is_a_record() {
    needs_hdf5
    set -- larmor run case.yaml --set 'particles.species={charge: 1, mass: {from: 1, to: 200, count: 200}}' \
        --set time.end=0.01 --set 'output={trajectory: a.h5, columns: [stop, mass, r]}'
    exits 0 "$@"
    h5dump -y -w 1 -o values -d /data/1/particles/species_0/mass a.h5 >/dev/null
    equal "$(tr -d ' ,' <values | xargs)" "$(seq 200 | xargs)"
    h5dump -y -w 1 -m %.3f -o values -d /data/0/particles/species_0/momentum/z a.h5 >/dev/null
    equal "$(tr -d ' ,' <values | tail -n 1)" 40.000
    spy_on_gnuplot
    exits 0 larmor plot a.h5 --kind mass:vz -o a.png
    has program '200 0.2'
}

write_lines() {
    cat >lines.yaml <<'END'
units: si
field: {name: uniform, B: [0, 0, 2]}
method: field-line
particles: {position: [1, 0, 0]}
time: {end: 2 m, step: 0.5 m}
output: {trajectory: a.h5, every: 2, checkpoint: run.ckpt}
END
}

# attribute FILE PATH
attribute() {
    h5dump -y -w 0 -a "$2" "$1" | sed -n '/DATA {/{n;p;}' | tr -d ' '
}

test_a_field_line_gives_no_length_as_a_time() {
    needs_hdf5
    write_lines
    exits 0 larmor run lines.yaml --set output.final=f.h5
    equal "$(attribute a.h5 /data/4/time) $(attribute a.h5 /data/4/timeUnitSI)" "2 0"
    equal "$(attribute a.h5 /data/4/particles/species_0/momentum/unitDimension)" 0,0,0,0,0,0,0
    equal "$(attribute f.h5 /data/0/timeUnitSI)" 0
    equal "$(attribute f.h5 /data/0/particles/species_0/time/unitDimension)" 1,0,0,0,0,0,0
    equal "$(attribute f.h5 /data/0/particles/species_0/velocity/unitDimension)" 0,0,0,0,0,0,0
    exits 0 larmor run case.yaml --set time.end=0.01 --set output.trajectory=b.h5
    equal "$(attribute b.h5 /data/1/timeUnitSI)" 1
    equal "$(attribute b.h5 /data/1/particles/species_0/momentum/unitDimension)" 1,1,-1,0,0,0,0
}

test_field_lines_in_seconds_as_1_1_0_wrote_them_are_drawn_and_resumed() {
    needs_hdf5
    needs_modules h5py
    write_lines
    exits 0 larmor run lines.yaml
    "$python" -c 'import h5py
with h5py.File("a.h5", "r+") as file:
    for iteration in file["data"].values():
        iteration.attrs.modify("timeUnitSI", 1.0)'
    spy_on_gnuplot
    exits 0 larmor plot a.h5 --kind t:z -o a.png
    has program 'xrange [0:2]'
    exits 0 larmor run lines.yaml --set time.end=4 --resume
    equal "$(attribute a.h5 /data/2/timeUnitSI) $(attribute a.h5 /data/8/timeUnitSI)" "0 0"
    exits 0 larmor plot a.h5 --kind t:z -o a.png
    has program 'xrange [0:4]'
}

test_plot_reads_it() {
    needs_hdf5
    needs gnuplot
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

# Builds host.c, a program that uses both the library and HDF5, after a common beginning.
build_host() {
    needs_hdf5
    [ -z "${LARMOR_SANITIZED:-}" ] || skip "sanitizers must be linked first"
    local flags
    flags=$(pkg-config --cflags --libs hdf5-serial 2>/dev/null || pkg-config --cflags --libs hdf5) ||
        skip "pkg-config does not know HDF5"
    cat - host.c >all.c <<'END'
#include <hdf5.h>
#include <larmor/larmor.h>
#include <stdio.h>
static void *trace(void *setting)
{
    const char *settings[] = {setting, "time.end=0.5", NULL};
    larmor_context *context = larmor_context_new();
    larmor_scenario *scenario;
    larmor_run *run;
    return larmor_scenario_load(context, "case.yaml", settings, &scenario) ||
           larmor_run_new(scenario, &run) || larmor_run_execute(run, NULL, NULL) ? setting : NULL;
}
END
    # shellcheck disable=SC2086 # several flags
    $CC -D_GNU_SOURCE -pthread -rdynamic all.c -o host -I"$LARMOR_SOURCE/core/include" -L"$LARMOR_BUILD/.libs" \
        -Wl,-rpath,"$LARMOR_BUILD/.libs" -llarmor $flags -ldl
    export LARMOR_PLUGIN_PATH=$LARMOR_BUILD/plugins/.libs:$LARMOR_BUILD/fields/.libs
}

# A thread-safe HDF5 would hide the fault, so a stand-in for H5Sclose counts the calls that overlap.
test_two_threads_are_never_in_hdf5_together() {
    cat >host.c <<'END'
#include <dlfcn.h>
#include <pthread.h>
#include <unistd.h>
static _Atomic int calls, inside, meetings;
herr_t H5Sclose(hid_t space)
{
    calls++;
    meetings += inside++ > 0;
    usleep(20);
    inside--;
    return ((herr_t (*)(hid_t))dlsym(RTLD_NEXT, "H5Sclose"))(space);
}
int main(void)
{
    pthread_t other;
    void *failure = NULL;
    if (H5open() < 0 || pthread_create(&other, NULL, trace, "output.trajectory=a.h5") ||
        trace("output.trajectory=b.h5") || pthread_join(other, &failure) || failure)
        return 1;
    printf("%d %d\n", calls > 0, meetings);
}
END
    build_host
    exits 0 ./host
    equal "$(cat out)" "1 0"
    same_data a.h5 b.h5
}

test_the_host_keeps_its_error_handler() {
    cat >host.c <<'END'
static herr_t second_form(hid_t stack, void *data) { return puts(data) < 0; }
static herr_t first_form(void *data) { return puts(data) < 0; }
int main(void)
{
    H5Eset_auto2(H5E_DEFAULT, second_form, "heard");
    if (trace("output.trajectory=a.h5") || H5Fclose(-1) >= 0)
        return 1;
#ifndef H5_NO_DEPRECATED_SYMBOLS
    H5Eset_auto1(first_form, "heard");
#endif
    if (trace("output.trajectory=a.h5") || H5Fclose(-1) >= 0)
        return 1;
    return H5Eset_auto2(H5E_DEFAULT, NULL, NULL); /* HDF5's own exit fails under the first form */
}
END
    build_host
    exits 0 ./host
    equal "$(cat out err | xargs)" "heard heard"
}

test_memory_does_not_grow_with_the_iterations() {
    needs_hdf5
    [ -z "${LARMOR_SANITIZED:-}" ] || skip "sanitizers change memory use"
    local few many
    few=$(peak_memory larmor run case.yaml --set output.trajectory=a.h5 --set time.end=5)
    many=$(peak_memory larmor run case.yaml --set output.trajectory=a.h5 --set time.end=30)
    [ "$many" -le $((few + 3000)) ] || fail "$few kB grew to $many kB"
}

test_a_section_cannot_be_one() {
    exits 2 larmor run case.yaml --set 'output.section={file: a.h5, normal: x}'
    has err 'only a trajectory'
    if [ "$LARMOR_HDF5" = no ]; then
        exits 2 larmor run case.yaml --set output.trajectory=a.h5
        has err 'built without HDF5'
    fi
}

run_tests
