#!/usr/bin/env bash
# larmor plot: the files of histograms and of statistics.
source "$(dirname "$0")/plot-harness.sh"

# write_bins HEADER ROW...: each row gets the error 0.5.
write_bins() {
    echo "$1,value,error"
    printf '%s,0.5\n' "${@:2}"
}

test_one_axis_is_a_curve_with_error_bars() {
    write_bins pitch 1,4 3,0 5,2 >f.csv
    draw f.csv
    equal "$(numbers)" "0:0 0:4 2:4 2:0 4:0 4:2 6:2 6:0 ; 1:3.5 1:4.5 ||3:-0.5 3:0.5 ||5:1.5 5:2.5 ||; "
    # An empty bin is not bridged.
    draw f.csv --log value
    awk -v floor="$(frame y | cut -d' ' -f1)" '$1 == 4 && !seen++ { below = $2 < floor } END { exit !below }' program
}

test_a_logarithmic_axis_is_seen_from_its_middles() {
    write_bins kinetic_energy 2,1 8,1 32,1 >f.csv
    draw f.csv
    has program 'set logscale x'
    equal "$(numbers | cut -d';' -f1)" "1:0 1:1 4:1 4:1 16:1 16:1 64:1 64:0 "
}

test_two_axes_are_an_image() {
    write_bins x,y 0.001,0.002,1 0.001,0.004,2 0.001,0.006,3 0.003,0.002,4 0.003,0.004,5 0.003,0.006,6 >f.csv
    draw f.csv -s "$LARMOR_SOURCE/examples/paul-trap.yaml"
    equal "$(pixels)" "1 4 |2 5 |3 6 |; "
    equal "$(frame x) $(frame y) $(frame cb)" "0 4 1 7 1 6"
    says 'y (mm)'
    has program 'set size ratio -1'
    draw f.csv --kind y:x
    equal "$(pixels)" "1 2 3 |4 5 6 |; "
    draw f.csv --limits y=3.5mm,1cm
    equal "$(pixels) $(frame cb)" "2 5 |3 6 |;  2 6"
    equal "$(frame y2)" "-0.25 3" # in pixels of 2 mm, from the middle of the one at 4 mm
    draw f.csv --color error
    equal "$(pixels)" "0.5 0.5 |0.5 0.5 |0.5 0.5 |; "
}

# One bright cell of 1024 by 1024 is neither moved nor lost between the pixels.
test_every_bin_of_a_large_image_has_a_pixel() {
    needs gnuplot
    awk 'BEGIN { print "x,y,value,error"
        for (i = 0; i < 1024; i++) for (j = 0; j < 1024; j++) print i "," j "," (i == 256 && j == 768) ",0" }' >f.csv
    exits 0 larmor plot f.csv -o a.gp
    sed -i '$a set print "frame"; print GPVAL_TERM_XMAX - GPVAL_TERM_XMIN, GPVAL_TERM_YMAX - GPVAL_TERM_YMIN' a.gp
    exits 0 gnuplot --default-settings a.gp
    awk '{ fits = $1 >= 1024 && $2 >= 1024 } END { exit !fits }' frame
    equal "$(awk '/^[01] / { for (i = 1; i <= NF; i++) if ($i) print i - 1, row; row++ }' a.gp)" "256 768"
}

# From 1 to 100, the edge at 34 is log(34)/log(100) = 0.766 of the way along a logarithmic axis.
test_even_bins_are_stretched_on_a_logarithmic_axis() {
    write_bins a,pitch 17.5,{0,1},1 50.5,{0,1},2 83.5,{0,1},3 >f.csv
    draw f.csv --kind a:pitch --log a
    equal "$(pixels | cut -d'|' -f1 | tr ' ' '\n' | grep -c '^1$')" 383 # of 500
}

test_further_axes_are_summed_and_that_is_said() {
    write_bins r,z,pitch 1,1,{0\,1,1\,2} 1,2,{0\,3,1\,4} 2,1,{0\,10,1\,20} 2,2,{0\,30,1\,40} >f.csv
    draw f.csv
    equal "$(pixels)" "11 33 |22 44 |; "
    says 'summed over r'
    draw f.csv --kind r:value
    equal "$(numbers)" "1:10 2:100 ; "
    says 'summed over z, pitch, and so without error bars'
    draw f.csv --where r=2
    equal "$(pixels)" "10 30 |20 40 |; "
    lacks program summed
    draw f.csv --by r
    equal "$(pixels) $(frame cb)" "1 3 |2 4 |; 10 30 |20 40 |;  1 40"
    refuses 'if no axis is summed' f.csv --color error
    refuses 'no axis "x"' f.csv --kind x:z
    refuses 'both axes' f.csv --kind z:z
}

test_a_sweep_is_not_summed_over() {
    for name in field.V V; do
        write_bins $name,x 9,{1\,1,2\,2} 5,{1\,3,2\,4} >f.csv
        draw f.csv
        equal "$(key)" "$name = 5|$name = 9|"
        equal "$(series "$name = 5" | tr '\n' '|')" "1 3 |2 4 |"
    done
    write_bins field.V,x,y {1..13},{1,2},{1,2},1 >f.csv
    refuses '--where field.V=LOW,HIGH' f.csv
}

test_a_damaged_histogram_is_refused() {
    write_bins x,y 1,1,1 1,2,1 2,1,1 >f.csv
    refuses 'do not each have one row' f.csv
    write_bins x 1,1 2,nan >g.csv
    refuses g.csv:3 g.csv
    refuses 'not those of the first file' f.csv g.csv
    refuses 'this is a histogram' f.csv --kind lost
}

# Two particles a second fly along x at 1 m/s, up to a film at 4 m or at 2 m.
write_sweep() {
    cat >sweep.yaml <<'END'
units: si
field: uniform
method: boris
particles: {species: proton, position: [0, 0, 0], velocity: [1, 0, 0], total: 2 1/s}
time: {end: 8, step: 0.001}
stop: {name: film, inside: {plane: {point: [1, 0, 0], normal: x}}}
sweep: {stop.inside.plane.point.0: {name: place, values: [4 m, 2 m]}}
output:
  final: final.csv
  statistics: {file: stats.csv, by: [stop], of: [t]}
  histograms: [{file: f.csv, over: time, axes: {x: {from: 1 m, to: 9 m, bins: 2, log: true}}}]
END
}

test_the_files_of_a_run_are_drawn() {
    write_sweep
    exits 0 larmor run sweep.yaml
    draw f.csv -s sweep.yaml
    equal "$(key)" "place = 2 m|place = 4 m|"
    says 'weight × time in each bin'
    has program 'set logscale x'
    # The bins are from 1 to 3 m and from 3 to 9 m.
    equal "$(series 'place = 4' | awk '{ printf "%.3g:%.2g ", $1, $2 }')" "1.73:4 5.2:2 "
    draw f.csv --kind x:place -s sweep.yaml
    equal "$(frame x)" "1 9"
    draw stats.csv --kind place:mean_t -s sweep.yaml
    equal "$(numbers)" "2:2 4:4 ; "
    says 'mean_t (s)'
    draw final.csv --kind xy -s sweep.yaml
    says 'first run'
    draw final.csv --kind lost -s sweep.yaml
    equal "$(key)" "place = 2 m|place = 4 m|"
}

test_a_histogram_in_hdf5_gives_the_same_picture() {
    needs_hdf5
    write_sweep
    exits 0 larmor run sweep.yaml
    draw f.csv
    mv program from-csv
    sed -i s/f.csv/f.h5/ sweep.yaml
    exits 0 larmor run sweep.yaml
    draw f.h5
    cmp program from-csv
}

test_a_sweep_in_openpmd_is_known_from_its_scenario() {
    needs_hdf5
    write_sweep
    sed -i 's/name: place, //; s/^  final.*/  trajectory: orbit.h5\n  every: 500/' sweep.yaml
    exits 0 larmor run sweep.yaml
    draw orbit.h5 --kind t:x -s sweep.yaml
    equal "$(key)" "stop.inside.plane.point.0 = 2 m|stop.inside.plane.point.0 = 4 m|"
}

write_statistics() {
    echo field.V,stop,count,weight,fraction,fraction_error,mean_U,std_U,mean_U_error
    printf '%s\n' 20,film,1,1,0.75,0.25,5,1,2 20,total,1,1,0.25,0.25,6,1,2 10,film,1,1,0.5,0.5,7,1,1 10,total,0,0,0.5,0.5,nan,nan,nan
}

test_statistics_have_a_curve_for_each_stop() {
    write_statistics >stats.csv
    draw stats.csv
    equal "$(key)" "film|total|"
    equal "$(numbers | cut -d';' -f1,2)" "10:0.5 20:0.75 ; 10:0 10:1 ||20:0.5 20:1 ||"
    draw stats.csv --kind field.V:mean_U
    equal "$(numbers)" "10:7 20:5 ; 10:6 10:8 ||20:3 20:7 ||; 20:6 ; 20:4 20:8 ||; "
    draw stats.csv --kind field.V:std_U --where stop=film
    equal "$(numbers)" "10:1 20:1 ; "
    refuses 'no column "mean_x"' stats.csv --kind field.V:mean_x
}

# A row that starts with "total" is no spreadsheet's row of sums here.
test_statistics_without_a_sweep_are_drawn_by_name() {
    write_statistics | cut -d, -f2- | head -n 3 >stats.csv
    draw stats.csv
    has program '("film" 0, "total" 1)'
    equal "$(numbers | cut -d';' -f1)" "0:0.75 1:0.25 "
    cut -d, -f2- stats.csv | head -n 2 >all.csv
    refuses 'there is no curve' all.csv
}

test_each_file_of_loads_has_a_panel() {
    local header=wall,element,x,y,z,distance,area,power_flux
    printf '%s\n' $header w,0,1,0,0,5,0,3 >a.csv
    printf '%s\n' $header w,1,1,0,0,6,0,4 >b.csv
    draw a.csv b.csv
    equal "$(numbers)" "5:3 5:3 ; 6:4 6:4 ; "
    has program 'set title "b.csv"'
    printf '%s\n' field.V,$header 1,w,0,1,0,0,5,0,3 >swept.csv
    refuses 'these loads are of a sweep' a.csv swept.csv
}

run_tests
