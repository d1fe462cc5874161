#!/usr/bin/env bash
# Fields in C++ and Fortran, and fields with global variables.
source "$(dirname "$0")/harness.sh"

# B = 2 (-x z, -y z, 1 + z^2) and U = 3 z^2/2.
builds_and_works() {
    exits 0 larmor new field mine --language "$1"
    exits 0 make -C mine
    lacks err warning
    exits 0 larmor check mine/scenario.yaml -L mine
    exits 0 larmor probe mine/scenario.yaml -L mine --set field.B0=2 --set field.stiffness=3 --at 1,2,3
    equal "$(tail -n 1 out | sed 's/-0,/0,/g')" 1,2,3,13.5,0,0,-9,-6,-12,20
}

test_a_field_in_cpp() {
    needs c++
    builds_and_works c++
    blocks c docs/plugins.md | sed '/create_field = create/q' >wire.cpp
    exits 0 c++ -std=c++20 -Wall -Wpedantic -Werror -shared -fPIC -I"$LARMOR_SOURCE/core/include" wire.cpp -o wire.so
    exits 0 larmor probe case.yaml -L . --set 'field={name: wire, current: 1e7}' --at 2,0,0
    near out By 1 1e-14
    exits 2 larmor new method other --language c++
    has err 'for a field c++ or fortran'
}

test_a_field_in_fortran() {
    needs gfortran
    builds_and_works fortran
    exits 2 larmor run mine/scenario.yaml -L mine --set 'field=[mine, {name: mine, B0: 2}]'
    has err 'allows one instance'
    exits 0 larmor compare mine/scenario.yaml -L mine --set time.end=1 --set 'compare.vary={field.B0: [1, 2]}'
    sed -i 's/= true, .one_instance = true/= true/' mine/plugin.c
    sed -i -e 's/^    real(c_double), intent(out) :: B(3)/&\n    real(c_double), save :: first = 0/' \
        -e 's/^    associate (B0 => p(2)/    if (first == 0) first = p(2)\n    associate (B0 => first/' mine/mine.f90
    exits 0 make -C mine
    exits 0 larmor probe mine/scenario.yaml -L mine --set 'field=[mine, {name: mine, B0: 2}]' --at 0,0,0
    warns err plugin-fault 'as with SAVE'
}

# write_common ONE_THREAD ONE_INSTANCE: B = strength (0, 0, 1 + x), by way of two global variables.
write_common() {
    cat >common.c <<END
#include <larmor/global_state.h>
#include <sched.h>
static double strength;
static volatile double work;
static void magnetic(const void *self, const larmor_points *p, larmor_vectors *B)
{
    for (size_t i = 0; i < p->count; i++) {
        work = 1 + p->x->x[i];
        if (i == 0)
            sched_yield();
        B->x[i] = B->y[i] = 0;
        B->z[i] = strength * work;
    }
}
static bool create(const larmor_setup *setup, larmor_field *field)
{
    strength = setup->value(setup, "strength")->real;
    field->magnetic = magnetic;
    return true;
}
static const larmor_parameter table[] = {{"strength", LARMOR_TYPE_REAL, .fallback = "1"}, {0}};
static const larmor_global_state state = {$1, $2};
static const larmor_extension extensions[] = {{LARMOR_GLOBAL_STATE, &state}, {0}};
const larmor_plugin larmor_descriptor = {LARMOR_PLUGIN_HEADER, LARMOR_KIND_FIELD, "common", "", table, create,
                                         .extensions = extensions};
END
    $CC -shared -fPIC -I"$LARMOR_SOURCE/core/include" common.c -o common.so
}

test_global_variables_that_are_not_declared_are_found() {
    write_common false false
    exits 1 larmor check case.yaml -L . --set field=common
    has err 'a second instance changes its values'
    has err 'two threads call it at once'
    exits 2 larmor probe case.yaml -L . --set 'field=[{name: common, strength: 50}, common]' --at 0,0,0
    has err 'has changed the values of the first'
}

test_declared_ones_give_the_same_bits_on_any_threads() {
    write_common true true
    exits 0 larmor check case.yaml -L . --set field=common
    set -- larmor run case.yaml -L . --set field=common --set time.end=1 \
        --set 'particles={count: 600, position: {normal: {sigma: 0.1}}, velocity: [0.1, 0, 0]}'
    exits 0 "$@" --threads 1 --set output.final=one.csv
    exits 0 "$@" --threads 4 --set output.final=four.csv
    cmp one.csv four.csv
}

# As where the Python package is in such a folder.
test_a_plugin_builds_where_larmors_path_has_a_space() {
    mkdir -p 'my tools/lib/pkgconfig'
    cp -R "$LARMOR_SOURCE/core/include" 'my tools'
    chmod -R u+w 'my tools'
    # shellcheck disable=SC2016 # pkg-config expands it
    sed 's|^prefix=.*|prefix=${pcfiledir}/../..|' "$LARMOR_BUILD/larmor-plugin.pc" >'my tools/lib/pkgconfig/larmor-plugin.pc'
    exits 0 larmor new field mine
    sed -i "s|^\(export PKG_CONFIG_PATH := \).*|\1$PWD/my tools/lib/pkgconfig|" mine/Makefile
    exits 0 make -C mine
    has mine/.flags tools
    exits 0 larmor check mine/scenario.yaml -L mine
}

run_tests
