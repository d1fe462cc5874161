#!/usr/bin/env bash
# The manual: its generated tables, its links, and the commands of its guides.
source "$(dirname "$0")/harness.sh"

test_the_generated_tables_are_current() {
    needs python3
    python3 "$LARMOR_SOURCE/tests/manual/tables.py" --check "$LARMOR_BUILD/larmor"
}

test_a_stale_table_is_found_and_rewritten() {
    needs python3
    mkdir -p tests/manual docs
    cat "$LARMOR_SOURCE/tests/manual/tables.py" >tests/manual/tables.py
    for page in parameters quantities warnings; do
        grep -vE 'epsilon|pitch_angle|orbit-error' "$LARMOR_SOURCE/docs/$page.md" >docs/$page.md
    done
    exits 1 python3 tests/manual/tables.py --check larmor
    equal "$(grep -c '^--- ' err)" 3
    has err 'tables.py larmor'
    exits 0 python3 tests/manual/tables.py larmor
    exits 0 python3 tests/manual/tables.py --check larmor
    has docs/warnings.md orbit-error
}

test_every_link_leads_somewhere() {
    needs python3
    python3 "$LARMOR_SOURCE/tests/manual/links.py" "$LARMOR_SOURCE"/README.md "$LARMOR_SOURCE"/docs/*.md
    echo '# A page' >page.md
    echo '[a](#a-page) [b](page.md#other) [c](other.md) <img src="other.png">' >>page.md
    exits 1 python3 "$LARMOR_SOURCE/tests/manual/links.py" page.md
    equal "$(grep -c 'other.* leads nowhere' err) $(wc -l <err)" "3 3"
}

test_list_has_the_quantities() {
    exits 0 larmor list quantities
    has out '  kinetic_energy [J]: '
    has out '  bounce_frequency [Hz]: '
    lacks out winding
    exits 2 larmor list quantities warnings
    exits 2 larmor list fields
    has err 'larmor list warnings'
}

# Each line of a guide's YAML is in the example that the guide has named last.
test_the_guides_quote_the_examples() {
    awk -v source="$LARMOR_SOURCE" '
        /^```/ { inside = $0 == "```yaml"; next }
        !inside && match($0, /examples\/[a-z-]+\.yaml/) { example = source "/" substr($0, RSTART, RLENGTH) }
        inside {
            found = 0
            while ((getline line <example) > 0) found += line == $0
            close(example)
            print found ? "found" : "missing: " $0
        }' "$LARMOR_SOURCE"/docs/guide-*.md >out
    has out found
    lacks out missing
}

# follow GUIDE: runs its commands, which must give no warning.
follow() {
    needs gnuplot
    [ -z "${LARMOR_SANITIZED:-}" ] || skip "too slow under the sanitizers"
    ln -s "$LARMOR_SOURCE/examples" examples
    blocks sh "docs/guide-$1.md" >commands
    exits 0 bash -e commands
    lacks err warning
}

test_the_guide_to_numerical_analysis() {
    follow numerics
    near order.csv observed_order 4 0.05
    [ -s own-method.png ]
}

test_the_guide_to_ion_optics() {
    [ "$LARMOR_OPENBLAS" = yes ] || skip "Larmor was built without OpenBLAS"
    follow ions
    near cooled.csv mean_kinetic_energy 6.2e-21 1e-21 # 1.5 kT, within four standard errors
    [ -s einzel-lens.png ]
}

test_the_guide_to_fusion() {
    [ "$LARMOR_NETCDF" = yes ] || skip "Larmor was built without netCDF"
    follow fusion
    [ -s stellarator-alphas.png ]
    [ -s wall-power.png ]
}

test_the_guide_to_space_and_beams() {
    [ "$LARMOR_HDF5" = yes ] || skip "Larmor was built without HDF5"
    needs_modules h5py
    PATH=$LARMOR_BUILD:${python%/*}:$PATH follow space
    grep -A 1 '^x,y,z,U' out >probed.csv
    near probed.csv Bx 19.40 0.05 # the script's closed form: 2 (0.0115 T m) y exp(-y^2/a^2)/a^2
    [ -s snapshots.png ]
}

run_tests
