#!/usr/bin/env bash
# larmor plot: weights, curves for the values of a column, colours, axes and the script.
source "$(dirname "$0")/plot-harness.sh"

# Writes a final file with further columns, from words of the form X:STOP:MORE. The time is X too.
write_final_with() {
    echo "id,t,x,y,z,status,stop,$1"
    printf '%s\n' "${@:2}" | awk -F: '{ print NR "," $1 "," $1 ",0,0,stopped," $2 "," $3 }'
}

test_losses_and_histograms_are_weighted() {
    write_final_with weight 1:a:1 2:a:3 4:b:0 >final.csv
    echo 9,8,8,0,0,done,,16 >>final.csv
    draw final.csv --kind lost --only a
    equal "$(numbers)" "0:0 1:0 1:0.05 2:0.05 2:0.2 8:0.2 ; "
    says 'fraction of the weight'
    draw final.csv --kind histogram:x --only a --range 0,6 --bins 2
    equal "$(numbers)" "0:0 0:4 3:4 3:0 6:0 6:0 ; "
    says 'weight in each bin'
    draw final.csv --kind histogram:x:t --bins 2
    equal "$(pixels)" "4 0 |0 16 |; "
}

# With the weights 1 and 3 in turn, f = 1/4. The squared standard error of 500 pairs is
# 500 (9/16 + 9/16) / 2000^2, and so it is 0.01186. Equal weights change nothing.
test_fractions_are_weighted() {
    # shellcheck disable=SC2046 # a word for each row
    write_final_with weight $(for _ in {1..500}; do echo 1:a:1 1:b:3; done) 2:a:1 2:a:3 >final.csv
    draw final.csv --kind fraction:x --only a
    # All of (1 + 3)^2 / (1 + 9) = 1.6 particles leave room down to 1.6 / 2.6.
    equal "$(numbers)" "1:0.25 2:1 ; 1:0.238 1:0.262 ||2:0.615 2:1 ||; "
    write_final_with weight 1:{a,b,a,b}:1e90 2:{a,a,a,a}:1e-90 >final.csv
    draw final.csv --kind fraction:x --only a
    equal "$(numbers)" "1:0.5 2:1 ; 1:0.276 1:0.724 ||2:0.8 2:1 ||; "
}

test_the_area_of_a_dot_follows_its_weight() {
    write_final_with weight 1:a:1 2:a:4 >final.csv
    draw final.csv --kind xy
    says 'larger dots weigh more'
    equal "$(series a | awk '{ size[NR] = $3 } END { printf "%.2f", size[2] / size[1] }')" 2.00
}

test_a_run_s_weights_reach_its_pictures() {
    exits 0 larmor run case.yaml --set field=uniform --set time.end=2 --set output.final=final.csv \
        --set 'particles=[{position: [0, 0, 0], velocity: [1, 0, 0], weight: 1}, {position: [0, 0, 0], velocity: [0, 1, 0], weight: 7}]' \
        --set 'stop={inside: {plane: {point: [1, 0, 0], normal: x}}}'
    draw final.csv --kind lost
    equal "$(numbers)" "0:0 1:0 1:0.125 2:0.125 ; "
}

test_a_bad_weight_is_refused_at_its_row() {
    for weight in -1 nan inf ''; do
        write_final_with weight 1:a:1 "2:a:$weight" >final.csv
        refuses final.csv:3 final.csv --kind lost
    done
}

test_a_sweep_has_a_curve_for_each_value() {
    write_final_with field.V 1:a:20 3:a:20 2:a:3 >final.csv
    draw final.csv --kind lost
    equal "$(numbers)" "0:0 2:0 2:1 2:1 ; 0:0 1:0 1:0.5 3:0.5 3:1 3:1 ; "
    equal "$(key)" "field.V = 3|field.V = 20|"
    draw final.csv --kind histogram:x --bins 1
    equal "$(numbers)" "1:0 1:1 3:1 3:0 ; 1:0 1:2 3:2 3:0 ; "
    draw final.csv --kind histogram:x --bins 1 --by none
    equal "$(numbers)" "1:0 1:3 3:3 3:0 ; "
    says 'all values of field.V together'
    draw final.csv --kind field.V:x
    equal "$(numbers)" "20:1 20:3 3:2 ; "
    draw final.csv --kind xy --where field.V=20
    equal "$(numbers)" "1:0 3:0 ; "
    says 'only field.V = 20'
}

test_pooled_values_of_a_named_sweep_are_told() {
    write_final_with V,gain 1:a:5,1 2:a:5,2 3:a:6,2 4:a:6,3 >final.csv
    draw final.csv --kind lost
    says 'all values of V together'
    lacks program gain
    draw final.csv --kind lost --by V
    equal "$(key)" "V = 5|V = 6|"
    lacks program together
}

test_each_outcome_of_a_split_has_a_panel() {
    write_final_with mass {1,1,2,2}:a:5 1:a:7 1:b:7 2:b:7 2:b:7 >final.csv
    draw final.csv --kind fraction:x --by mass
    has program 'set title "b"'
    equal "$(series 'mass = 7' | tr '\n' '|')" "1 0.5 |2 0 |1 0.5 |2 1 |"
}

test_many_values_have_a_colour_bar() {
    awk 'BEGIN { print "id,t,x,y,z,mass"; for (t = 0; t < 4; t++) for (id = 0; id < 9; id++) print id "," t "," t ",0,0," 10 + id }' >rays.csv
    draw rays.csv --kind t:x --by mass
    equal "$(frame cb)" "10 18"
    equal "$(key)" ""
    draw rays.csv --kind t:x --by mass --where id=1,2
    equal "$(key)" "mass = 11|mass = 12|"
}

test_the_energy_of_a_sweep_is_drawn_for_each_value() {
    printf '%s\n' id,t,x,energy,modified_energy,V 0,0,0,2,2,1 0,1,0,3,2,1 0,2,0,4,2,1 1,0,0,4,4,2 1,1,0,5,4,2 >orbit.csv
    refuses 'the time starts again' orbit.csv --kind energy
    draw orbit.csv --kind energy --by V
    equal "$(numbers)" "1:0.5 2:1 ; 1:0.25 ; 1:1e-17 2:1e-17 ; 1:1e-17 ; "
    draw orbit.csv --kind energy --where t=2
    equal "$(series physical)" "2 1 "
}

test_dots_are_coloured_by_a_column() {
    write_final_with L 1:a:10 2:a:20 3:b:40 4:a:nan >final.csv
    draw final.csv --kind xy --color L
    equal "$(series a | tr '\n' '|')" "1 0 10 |2 0 20 |"
    equal "$(frame cb)" "10 40"
    says 'what has no value of L is not shown'
    lacks program 'set logscale cb'
    write_final_with L 1:a:1 2:a:2 3:a:1000 >final.csv
    draw final.csv --kind xy --color L
    has program 'set logscale cb'
    draw final.csv --kind xy --color L --linear L
    lacks program 'set logscale cb'
    write_final_with L 1:a:-1 2:a:3 >final.csv
    draw final.csv --color L
    equal "$(frame cb)" "-3 3"
}

test_a_grid_of_starts_is_an_image() {
    awk 'BEGIN { print "id,t,x,y,z,status,start_phi,start_r"
        for (i = 0; i < 9; i++) for (j = 0; j < 8; j++) print "0," 10 * j + i + 10 ",0,0,0," (i + j == 15 ? "done" : "outside") "," i "," 3 + j / 10 }' >final.csv
    draw final.csv --kind start_phi:start_r --color t
    equal "$(pixels | cut -d'|' -f1,8)" "10 11 12 13 14 15 16 17 18 |80 81 82 83 84 85 86 87 NaN "
    equal "$(frame y)" "2.95 3.75"
    draw final.csv --kind start_phi:start_r --color t --dot-size 3
    equal "$(pixels)" ""
}

test_axes_take_scales_limits_and_labels() {
    printf '%s\n' id,t,x,y,z 0,0,1,0,0 0,1,-1,0,0 0,2,10,0,0 0,3,20,0,0 0,4,5000,0,0 >orbit.csv
    draw orbit.csv --kind t:x --log x --label 'x=my height'
    has program 'set logscale y'
    has program 'set ylabel "my height"'
    equal "$(numbers)" "0:1 ||2:10 3:20 4:5e+03 ; "
    says 'what has x at or below 0 is not shown'
    draw orbit.csv --kind t:x --limits t=2,3000ms --limits x=0,
    equal "$(frame x)" "2 3"
    equal "$(frame y)" "0 20.6" # with a margin of 3%
    draw orbit.csv --kind t:x --limits 't=2 s,3 s' --limits x=-5cm,20 -s "$LARMOR_SOURCE/examples/paul-trap.yaml"
    equal "$(frame y)" "-0.05 20"
}

test_a_logarithmic_histogram_has_logarithmic_bins() {
    write_final 1:a 3:a 20:a 1000:a >final.csv
    draw final.csv --kind histogram:x --log x --bins 3
    equal "$(numbers)" "1:0 1:2 10:2 10:1 100:1 100:1 1e+03:1 1e+03:0 ; "
}

test_the_script_draws_the_same_picture() {
    needs gnuplot
    write_final 1:a 2:b >final.csv
    exits 0 larmor plot final.csv -o a.png
    exits 0 env PATH= "$LARMOR_BUILD/larmor" plot final.csv -o a.gp
    gnuplot --default-settings a.gp | cmp - a.png
}

test_the_names_of_columns_and_values_stay_text() {
    needs gnuplot
    # shellcheck disable=SC2016 # nothing here may be expanded
    local name='`touch bad`@a{b}^7%d%n\1' word
    printf '%s\n' 'stop,count,fraction' "$name,1,0.5" 'b,1,0.5' >stats.csv
    write_final_with kind "1:a:$name" 2:a:b >final.csv
    for word in stats.csv "final.csv|--by|kind" "final.csv|--where|kind=$name" "final.csv|--label|x=$name"; do
        IFS='|' read -ra words <<<"$word"
        exits 0 larmor plot "${words[@]}" -o a.svg
        xmllint --xpath 'string(/)' a.svg >words
        has words "$name"
    done
    [ ! -e bad ]
}

test_bad_options_are_explained() {
    write_final_with L 1:a:1 2:b:-2 >final.csv
    refuses 'no axis "q"' final.csv --log q
    refuses 'both --log and --linear' final.csv --log x --linear x
    refuses 'limits above zero' final.csv --log x --limits x=0,2
    refuses 'would show nothing' final.csv --kind x:y --log y
    refuses 'widen --limits' final.csv --kind xy --limits x=5,6
    refuses 'as in --limits z=' final.csv --limits 1,2
    for ends in 2,1 1 ',' 1,2,3; do refuses 'two rising numbers' final.csv --limits x=$ends; done
    refuses --limits final.csv --limits x=1,two
    refuses 'no column "M"' final.csv --by M
    refuses 'no column "M"' final.csv --color M
    refuses 'no column "M"' final.csv --where M=1
    refuses 'give --where a range' final.csv --where L=7
    refuses 'write --by stop' final.csv --color stop
    refuses 'remove one' final.csv --color L --by stop
    refuses 'takes no --color' final.csv --kind lost --color L
    refuses 'takes no --range' final.csv --kind xy --range 1,2
    refuses 'takes no --bins' final.csv --bins 3
    refuses 'from 1 to 6 names' final.csv --by L,
    for size in 0 101 big; do refuses --dot-size final.csv --dot-size $size; done
    # shellcheck disable=SC2046 # a word for each row
    write_final_with L $(seq -f 1:a:%g 1001) >final.csv
    refuses 'more than 1000 values' final.csv --by L
}

test_stops_beyond_the_key_take_in_no_other_outcome() {
    # shellcheck disable=SC2046
    write_final $(for k in $(seq 30); do echo "$k:s$k"; done) >final.csv
    printf '0,40,0,0,0,done,\n%.0s' $(seq 10) >>final.csv
    draw final.csv --kind lost
    equal "$(series 'other stops' | tail -n 1)" "40 0.15 "
    draw final.csv --kind lost --only s28
    equal "$(key)$(series s28 | tail -n 1)" "s28|40 0.025 "
}

test_losses_need_the_stops_of_every_file() {
    write_final 1:wall >named.csv
    cut -d, -f1-6 named.csv >bare.csv
    echo 'stop: [{name: wall, above: {x: 1}}, {name: film, below: {x: -1}, loss: false}]' >>case.yaml
    refuses 'bare.csv:1: some stops are no loss' named.csv bare.csv --kind lost -s case.yaml
}

test_the_key_names_each_file_once_beside_a_colour_bar() {
    {
        echo id,t,x,energy,modified_energy,k
        for t in 0 1; do for id in $(seq 10); do echo "$id,$t,0,1$t,1$t,$id"; done; done
    } | tee a.csv >b.csv
    draw a.csv b.csv --kind energy --by k
    equal "$(key)" "a.csv|b.csv|a.csv|b.csv|"
}

run_tests
