#!/usr/bin/env bash
# larmor plot: its kinds, formats and examples.
source "$(dirname "$0")/plot-harness.sh"

prepare() {
    needs gnuplot
    exits 0 larmor run case.yaml --set 'output={trajectory: orbit.csv, every: 10}'
}

test_every_kind_and_format() {
    prepare
    larmor compare case.yaml -q --set time.end=1 --set 'compare.vary={field.epsilon: [1, 2]}' >table.csv
    for kind in orbit xy xz yz rz orbit3d energy convergence cost time; do
        case $kind in convergence | cost | time) input=table.csv ;; *) input=orbit.csv ;; esac
        exits 0 larmor plot $input --kind $kind -o $kind.svg
        xmllint --noout $kind.svg
    done
    has energy.svg 'physical energy'
    has energy.svg 'modified energy'
    has convergence.svg 'slope 2'
    has cost.svg '>seconds<'
    exits 0 larmor plot orbit.csv -o a.png
    equal "$(head -c 4 a.png | tail -c 3)" PNG
    exits 0 larmor plot table.csv -o a.PDF
    equal "$(head -c 4 a.PDF)" %PDF
}

test_the_kind_and_the_plane_follow_from_the_file() {
    spy_on_gnuplot
    larmor compare case.yaml -q --set time.end=1 >table.csv
    exits 0 larmor plot table.csv -o a.png
    has program 'set xlabel "step"'
    larmor run case.yaml -q --set 'field={name: uniform, B: [1, 0, 0]}' --set output.trajectory=yz.csv \
        --set 'particles.velocity=[0, 1, 0]'
    exits 0 larmor plot yz.csv -o a.png
    has program 'set xlabel "y"'
    has program 'set ylabel "z"'
    has program 'set size ratio -1'
}

test_a_dash_is_a_png_on_the_standard_output() {
    prepare
    exits 0 larmor plot orbit.csv -o a.png
    larmor plot orbit.csv -o - | cmp - a.png
    exits 2 sh -c 'larmor plot orbit.csv -o - >>orbit.csv'
    has err 'is also an input'
    exits 2 script -qec 'larmor plot orbit.csv -o -' /dev/null
    has out 'which is a terminal'
}

# gnuplot 6 refuses data within a multiplot.
test_the_data_of_several_panels_comes_before_the_multiplot() {
    spy_on_gnuplot
    larmor compare case.yaml -q --set time.end=1 --set 'compare.vary={field.epsilon: [1, 2]}' \
        --set 'compare.methods=[esav, boris]' >table.csv
    exits 0 larmor plot table.csv -o a.png
    has program 'set multiplot'
    lacks program "'-'"
    equal "$(sed '1,/^set multiplot/d' program | grep -o '.series[0-9]*')" "$(sed -n '/^set multiplot/q; s/ << END$//p' program)"
}

test_thinning_keeps_the_extremes() {
    spy_on_gnuplot
    awk 'BEGIN {
        print "id,t,x,y,z,vx,vy,vz,energy,modified_energy"
        for (i = 0; i < 600000; i++)
            printf "0,%d,%.9f,%.9f,0,0.123456789,0.123456789,0,%s,1\n", i,
                i == 123457 ? 77 : cos(i / 9), i == 480001 ? -55 : sin(i / 9), i == 333331 ? 1.25 : 1
    }' >huge.csv
    exits 0 larmor plot huge.csv -o a.png
    [ "$(wc -l <program)" -lt 150000 ]
    grep -q '^77 ' program
    has program ' -55 '
    exits 0 larmor plot huge.csv --kind energy -o a.png
    [ "$(wc -l <program)" -lt 20000 ]
    has program '333331 0.25'
}

test_names_and_labels_stay_text() {
    prepare
    # shellcheck disable=SC2016,SC1003 # nothing here may be expanded
    local name='`touch bad` $(touch bad) '\''";!touch bad;<a>&@x\'
    cp orbit.csv "$name.csv"
    cp orbit.csv '<touch bad'
    exits 0 larmor plot "$name.csv" '<touch bad' --kind energy --title "$name"$'\n!touch bad' -o "|$name.svg"
    xmllint --xpath 'string(/)' "|$name.svg" >words
    has words "$name.csv"
    printf 'method,step,error,seconds\n"%s",1,1,1\n' "${name//\"/\"\"}" >table.csv
    exits 0 larmor plot table.csv -o table.svg
    xmllint --xpath 'string(/)' table.svg >words
    has words "$name"
    [ ! -e bad ]
}

test_what_cannot_be_drawn_is_explained() {
    prepare
    echo precious >a.png
    mkdir empty
    exits 1 env PATH="$PWD/empty" "$LARMOR_BUILD/larmor" plot orbit.csv -o a.png
    has err 'apt-get install gnuplot'
    exits 2 larmor plot orbit.csv --kind cost -o a.png
    has err 'larmor compare'
    exits 2 larmor plot orbit.csv --kind pie -o a.png
    exits 2 larmor plot case.yaml -o a.png
    exits 2 larmor plot orbit.csv -o a.jpg
    exits 2 larmor plot orbit.csv
    head -n 1 orbit.csv >cut.csv
    exits 2 larmor plot cut.csv -o a.png
    exits 2 larmor plot cut.csv --kind energy -o a.png
    echo 0,0,1 >>cut.csv
    exits 2 larmor plot cut.csv -o a.png
    has err 'cut.csv:2:1: this row has 3 cells'
    equal "$(cat a.png)" precious
}

test_sections_hits_and_losses() {
    spy_on_gnuplot
    # Four particles reach the wall at t = 1, 2 and 4, and never; they pass x + y = 0.5 on the way.
    printf 'x,y,z,vx,vy,vz\n0,0,0,1,0,0\n0,0,1,0.5,0,0\n0,1,2,0.25,-0.2,0\n0,-1,0,0,0.25,0\n' >start.csv
    exits 0 larmor run case.yaml --set field=uniform --set 'particles={file: start.csv}' --set time.end=8 \
        --set 'stop={outside: {box: {min: [-9, -9, -9], max: [1, 9, 9]}}}' \
        --set 'output={final: final.csv, section: {file: cut.csv, point: [0.5, 0, 0], normal: [1, 1, 0]}}'
    exits 0 larmor plot final.csv --kind lost -o a.png
    equal "$(awk '/^[0-9]/ { printf "%.2f:%s ", $1, $2 }' program)" \
        "0.00:0 1.00:0 1.00:0.25 2.00:0.25 2.00:0.5 4.00:0.5 4.00:0.75 8.00:0.75 "
    exits 0 larmor plot final.csv -o a.png
    has program '"stopped"'
    exits 0 larmor plot cut.csv -o a.png
    has program horizontal
    lacks program 'with lines'
    exits 0 larmor plot cut.csv --kind x:vx -o a.png
    has program 'set ylabel "vx"'
}

# Wilson's interval at one standard deviation is 0.276 to 0.724 for 2 of 4, and 0.8 to 1 for all.
test_fractions_have_error_bars() {
    spy_on_gnuplot
    write_final 1:a 1:b 1:a 1:b 2:a 2:a 2:a 2:a >final.csv
    exits 0 larmor plot final.csv --kind fraction:x -o a.png
    equal "$(numbers)" "1:0.5 2:1 ; 1:0.276 1:0.724 ||2:0.8 2:1 ||; 1:0.5 2:0 ; 1:0.276 1:0.724 ||2:0 2:0.2 ||; "
    exits 0 larmor plot final.csv --kind lost -o a.png
    has program '"b"'
    exits 2 larmor plot final.csv --kind fraction:mass -o a.png
    has err 'no column "mass"'
}

test_a_penumbra_has_its_effective_edge() {
    spy_on_gnuplot
    write_final 1:a 2:b 3:a 4:b 5:b 6:a 7:b 8:b >final.csv
    exits 0 larmor plot final.csv --kind fraction:x -o a.png
    says 'effective edge 4 (2 to 7)'
    says 'at the end, not start_x'
    equal "$(numbers | cut -d';' -f2)" " 1.5:0 1.5:1 2.5:1 2.5:0 3.5:0 3.5:1 5.5:1 5.5:0 6.5:0 6.5:1 8.5:1 8.5:0 "
    exits 0 larmor plot final.csv --kind fraction:x --range 3,5 -o a.png
    says 'effective edge 4 (2 to 7)'
    equal "$(numbers | cut -d';' -f2)" " 3.5:0 3.5:1 5.5:1 5.5:0 "
    exits 2 larmor plot final.csv --kind fraction:x --range 30,50 -o a.png
    has err 'widen --range'
}

test_a_histogram_has_a_bin_for_each_value_of_a_scan() {
    spy_on_gnuplot
    write_final {1,2,3,4,5,6}:a {1,2,3,4,5,6}:a >final.csv
    exits 0 larmor plot final.csv --kind histogram:t -o a.png
    equal "$(numbers)" "0.5:0 0.5:2 1.5:2 1.5:2 2.5:2 2.5:2 3.5:2 3.5:2 4.5:2 4.5:2 5.5:2 5.5:2 6.5:2 6.5:0 ; "
}

test_a_histogram_counts_every_particle() {
    spy_on_gnuplot
    write_final 0:a 0.5:a 2.5:a 5:a >final.csv
    echo 0,99,0,0,0,done, >>final.csv
    exits 0 larmor plot final.csv --kind histogram:t -o a.png
    equal "$(numbers)" "0:0 0:2 1:2 1:0 2:0 2:1 3:1 3:0 4:0 4:1 5:1 5:0 ; "
    echo 0,0.7,0,0,0,stopped,b >>final.csv
    exits 0 larmor plot final.csv --kind histogram:t --only a --range 0,4000ms --bins 2 -o a.png
    equal "$(numbers)" "0:0 0:2 2:2 2:1 4:1 4:0 ; "
    exits 2 larmor plot final.csv --kind histogram:t --only c -o a.png
    exits 2 larmor plot final.csv --kind histogram:t --range 3 -o a.png
}

test_a_particle_keeps_its_colour() {
    spy_on_gnuplot
    for order in '0 1' '1 0'; do
        echo id,t,x,y,z >a.csv
        for id in $order; do echo "$id,$id,1,$id,0" >>a.csv; done
        exits 0 larmor plot a.csv --kind section -o a.png
        says "'#D55E00' title \"id 1\""
    done
}

test_a_section_at_several_angles_is_drawn_in_r_and_z() {
    spy_on_gnuplot
    printf 'id,t,x,y,z\n0,0,2,0,1\n0,1,0,3,2\n0,2,-4,0,5\n0,3,5,0,1\n0,4,0,6,7\n0,5,-7,0,0\n' >cut.csv
    exits 0 larmor plot cut.csv --kind section -o a.png
    equal "$(numbers)" "2:1 3:2 4:5 5:1 6:7 7:0 ; "
}

test_any_two_columns_of_a_comparison() {
    spy_on_gnuplot
    printf 'method,step,L,error\nm,1,2 mm,3\nm,1,4 m,5\nm,2,2 mm,6\n' >table.csv
    exits 0 larmor plot table.csv --kind L:error -o a.png
    equal "$(numbers)" "0.002:3 4:5 ; 0.002:6 ; "
    says 'm, step 2'
    exits 0 larmor plot table.csv --kind step:error -o a.png
    equal "$(numbers)" "1:3 2:6 ; 1:5 ; "
}

test_every_example_runs_and_draws_its_pictures() {
    prepare
    for example in "$LARMOR_SOURCE"/examples/*.yaml; do
        [ -z "${LARMOR_SANITIZED:-}" ] || ! grep -qE 'count:|field-line' "$example" || continue
        is_built_for "$example" || continue
        exits 0 larmor run "$example"
        lacks err warning
        sed -n "s|^#   larmor|larmor|; s| examples/| $LARMOR_SOURCE/examples/|; /^larmor/p" "$example" >commands
        exits 0 sh -e commands
    done
    [ -s paul-trap.png ]
}

test_the_examples_data_is_what_its_script_writes() {
    needs python3
    exits 0 python3 -B "$LARMOR_SOURCE/examples/data/generate.py"
    for file in solenoid.csv quadrupole.csv tokamak.geqdsk coils.mirror dipole.shc; do
        cmp "$file" "$LARMOR_SOURCE/examples/data/$file"
    done
    exits 0 python3 -B "$LARMOR_SOURCE/examples/data/machines.py"
    cmp sector.obj "$LARMOR_SOURCE/examples/data/sector.obj"
    cmp wout_model.nc "$LARMOR_SOURCE/examples/data/wout_model.nc"
    # Differences of the flux leave its last digits to the C library.
    cmp <(head -n 2 diverted.geqdsk) <(head -n 2 "$LARMOR_SOURCE/examples/data/diverted.geqdsk")
}

test_the_papers_figures_are_redrawn() {
    prepare
    [ -z "${LARMOR_SANITIZED:-}" ] || skip "too slow under the sanitizers"
    mkdir -p a/b/c
    cp -r "$LARMOR_SOURCE/examples/paper" a/b/c/ # away from any other build
    exits 0 a/b/c/paper/draw
    lacks err warning
    equal "$(find paper-figures -name 'figure-*.png' -size +10k | wc -l)" 5
}

run_tests
