#!/usr/bin/env bash
# The JSON Schema of scenarios agrees with the program.
source "$(dirname "$0")/harness.sh"

# Prints the scenarios among the arguments that schema.json refuses, each with the cause.
refused() {
    needs_modules 'jsonschema, yaml'
    "$python" - "$@" <<'PYTHON'
import json, sys
import jsonschema, yaml
yaml.SafeLoader.add_constructor("tag:yaml.org,2002:timestamp", yaml.SafeLoader.construct_scalar)  # as YAML 1.2
with open("schema.json", encoding="utf-8") as file:
    schema = json.load(file)
jsonschema.Draft7Validator.check_schema(schema)
for path in sys.argv[1:]:
    with open(path, encoding="utf-8") as file:
        scenario = {"field": "radial", **yaml.safe_load(file)}
    error = jsonschema.exceptions.best_match(jsonschema.Draft7Validator(schema).iter_errors(scenario))
    if error:
        print(path, error.json_path, error.message)
PYTHON
}

test_it_accepts_the_examples_and_the_manual() {
    larmor schema >schema.json
    save_yaml_blocks "$LARMOR_SOURCE"/README.md "$LARMOR_SOURCE"/docs/*.md
    write_adaptive_scenario
    add_latecomers
    larmor check "$LARMOR_SOURCE/examples/mass-filter.yaml" >resolved.yml
    refused "$LARMOR_SOURCE"/examples/*.yaml "$LARMOR_SOURCE"/examples/paper/*.yaml ./*.yml busy.yaml >out
    equal "$(cat out)" ""
}

test_it_refuses_what_the_program_refuses() {
    local count=0 change
    larmor schema >schema.json
    while read -r change; do
        count=$((count + 1))
        { grep -v "^${change%%:*}:" case.yaml && echo "$change"; } >"bad-$count.yml"
        exits 2 larmor run "bad-$count.yml"
    done <<'END'
feild: radial
field: radiall
field: boris
field: {name: radial, epsilom: 1}
field: {name: radial, epsilon: small}
field: {name: geqdsk}
field: [uniform, {name: placed, base: {name: uniform, B: [0, 1]}}]
method: {order: 2}
method: {name: boris, rotation: quick}
method: {name: composition, base: {name: esav, shift: 1}}
particles: {position: [0, 1, 0], velocity: [1, 0, 0], species: pion}
particles: [{position: {disc: {center: [0, 0, 0]}}, velocity: [1, 0, 0]}]
particles: {position: [0, 1, 0], velocity: {energy: {from: 1, to: 2}, direction: z}}
particles: {position: [0, 1, 0], velocity: [1, 0, 0], count: 1.5}
time: {end: 1, stepp: 0.1}
stop: {inside: {sphere: {radius: 1, axis: z}}}
output: {section: {file: a.csv, normal: w}}
units: cgs
END
    refused bad-*.yml >out
    equal "$(wc -l <out)" "$count"
}

test_it_has_every_key_that_the_program_reads() {
    exits 0 larmor schema
    jq -r '.. | .properties? // empty | keys[]' out | sort -u >known
    cat "$LARMOR_SOURCE"/core/scenario/*.c | tr -d '\n' |
        grep -oE 'const (root_keys|keys|own|kinds)\[[^=]*= \{[^;]*' | grep -oE '"[a-z_]+"' | tr -d '"' | sort -u >wanted
    has wanted steps_per_gyration
    has wanted maxwellian
    equal "$(comm -13 known wanted)" ""
    json '.definitions.species_name.enum | index("alpha")'
    json '.definitions.column_name.enum | index("pitch_angle")'
}

test_it_has_the_users_plugins_with_their_text_as_text() {
    larmor new field mine >/dev/null
    sed -i 's|"B at the origin"|"a \\"quoted\\" \\\\ word"|' mine/mine.c
    make -s -C mine CFLAGS=-O0
    echo "not a plugin" >mine/junk.so
    exits 0 larmor schema -L mine
    warns err broken-plugin junk.so
    json '.definitions.field.then.allOf[] | select(.["if"].properties.name.const == "mine") | .then.properties.B0
        | .default == 1 and .description == "a \"quoted\" \\ word\n\nnumber; SI unit T; default 1"'
    mv out schema.json
    refused mine/scenario.yaml >out
    equal "$(cat out)" ""
    larmor schema >schema.json
    refused mine/scenario.yaml >out
    has out '$.field'
}

run_tests
