#!/usr/bin/env bash
# Several ranks, all on this machine.
source "$(dirname "$0")/harness.sh"

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
export OMPI_MCA_btl=self,vader OMPI_MCA_pml=ob1 OMPI_MCA_odls_base_sigkill_timeout=0
# Open MPI 5 has other names for these.
export PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe PRTE_MCA_odls_base_sigkill_timeout=0
export ASAN_OPTIONS=detect_leaks=0 # MPI's own

ranks() {
    timeout 120 mpirun -n "$@"
}

prepare() {
    [ "$LARMOR_HAS_MPI" = yes ] || skip "Larmor was built without MPI"
    needs mpirun
    write_busy_scenario
}

test_any_ranks_write_the_same_bytes() {
    prepare
    # With 9,000 particles, the rows of one time are too many to be buffered.
    for size in particles.0.count=150 'particles.0.count=9000 --set time.end=15'; do
        # shellcheck disable=SC2086 # two settings
        set -- larmor run busy.yaml --json --set $size
        exits 3 "$@"
        jq 'del(.seconds, .threads, .ranks)' out >summary
        rm -rf one && keep_outputs one
        for count in 1 2 3; do
            exits 3 ranks $count "$@" --threads $((1 + count % 2))
            json ".ranks == $count"
            jq 'del(.seconds, .threads, .ranks)' out | cmp - summary
            equal "$(grep -c diverged err)" 1
            same_outputs one
            cmp run.ckpt one/run.ckpt
            rm run.ckpt # or the next run's warnings would tell of it
        done
    done
}

same_bytes_on_any_ranks() {
    exits 3 larmor run busy.yaml --json
    jq 'del(.seconds, .threads, .ranks)' out >summary
    keep_outputs one
    exits 3 ranks 3 larmor run busy.yaml --json
    jq 'del(.seconds, .threads, .ranks)' out | cmp - summary
    same_outputs one
}

same_bytes_on_any_ranks_and_after_a_resume() {
    same_bytes_on_any_ranks
    exits 3 ranks 2 larmor run busy.yaml --set time.end=30
    exits 3 ranks 3 larmor run busy.yaml --resume
    same_outputs one
}

test_any_ranks_write_the_same_histories_and_last_rows() {
    prepare
    add_quantities
    same_bytes_on_any_ranks_and_after_a_resume
}

test_any_ranks_write_the_same_bytes_under_a_tolerance() {
    prepare
    write_adaptive_scenario
    same_bytes_on_any_ranks_and_after_a_resume
}

test_any_ranks_sum_the_same_bits() {
    prepare
    add_results
    same_bytes_on_any_ranks_and_after_a_resume
    rm -r one run.ckpt
    write_adaptive_scenario
    add_latecomers
    add_results
    same_bytes_on_any_ranks_and_after_a_resume
}

test_any_ranks_run_the_same_sweep() {
    prepare
    add_results
    add_sweep
    same_bytes_on_any_ranks
    exits 3 ranks 2 larmor run busy.yaml --resume
    has err "2 of the sweep's 3 runs"
    same_outputs one
}

test_any_ranks_start_and_stop_the_same_particles() {
    prepare
    add_latecomers
    same_bytes_on_any_ranks_and_after_a_resume
}

test_any_ranks_give_the_same_kicks() {
    prepare
    write_adaptive_scenario
    add_interactions
    same_bytes_on_any_ranks_and_after_a_resume
}

test_any_ranks_trace_the_same_guiding_centres() {
    prepare
    write_traced_scenario guiding-center
    same_bytes_on_any_ranks_and_after_a_resume
}

# The first ranks lose their particles at once, and the last has those that take most steps.
test_ranks_that_pass_particles_on_write_the_same_bytes() {
    prepare
    cat >uneven.yaml <<'END'
field: {name: formula, B: [0, 0, 1 + 30*exp(-(x - 9)^2)]}
method: boris
particles:
  - {position: [{from: -3, to: 9, count: 301}, 0, 0], velocity: [0.01, 0, 0.01]}
stop: {below: {x: 2}}
output: {trajectory: t.csv, interval: 5, final: f.csv, checkpoint: run.ckpt}
END
    for clock in step:0.01 tolerance:1e-3; do
        set -- larmor run uneven.yaml --set estimate=false --set "time={end: 40, ${clock/:/: }}"
        exits 0 "$@"
        cat t.csv f.csv run.ckpt >one
        for count in 2 5 9; do
            rm run.ckpt
            exits 0 ranks $count "$@" --threads 1
            cat t.csv f.csv run.ckpt | cmp - one
        done
        rm run.ckpt
    done
}

test_more_ranks_than_particles_and_an_automatic_step() {
    prepare
    set -- larmor run case.yaml --set time.steps_per_gyration=20 --set \
        'particles=[{position: [0, 1, 0], velocity: [0.1, 0, 0]}, {position: [0, 3, 0], velocity: [0.1, 0, 0]}]'
    exits 0 "$@" --set output.trajectory=one.csv
    exits 0 ranks 3 "$@" --set output.trajectory=three.csv
    cmp one.csv three.csv
}

test_a_run_resumes_on_other_ranks() {
    prepare
    set -- larmor run busy.yaml --resume
    [ "$LARMOR_HDF5" = no ] || set -- "$@" --set output.trajectory=orbit.h5
    exits 3 "$@"
    keep_outputs one
    exits 3 ranks 2 "$@" --set time.end=30
    exits 3 ranks 3 "$@" --set time.end=60
    exits 3 "$@"
    same_outputs one
}

test_an_error_on_any_rank_ends_all_with_one_message() {
    prepare
    exits 2 ranks 3 larmor run busy.yaml --set time.step=0
    equal "$(grep -c 'must be a positive' err)" 1
    exits 2 ranks 3 larmor run busy.yaml --set method=sav --set particles.2.species.charge=-900
    equal "$(grep -c 'particle 151 cannot start' err)" 1
    exits 2 ranks 1 larmor run busy.yaml : -n 1 larmor run absent.yaml
    equal "$(grep -c 'cannot read "absent.yaml".*on rank 1' err)" 1
    exits 1 ranks 3 larmor run busy.yaml --set 'output={trajectory: /dev/full}'
    equal "$(grep -c 'No space left' err)" 1
    exits 2 ranks 2 larmor compare busy.yaml
    equal "$(grep -c 'only .larmor run' err)" 1
}

test_ranks_whose_scenarios_differ_are_refused() {
    prepare
    echo precious | tee orbit.csv final.csv >run.ckpt
    while read -r option message; do
        exits 2 ranks 2 larmor run busy.yaml : -n 1 larmor run busy.yaml "$option" </dev/null
        equal "$(grep -cF -- "$message" err)" 1
    done <<'END'
--set=particles.0.seed=5 particles.0.seed is 5, and on rank 0 it is 1
--set=particles.0.count=9 particles.0.count is 9
--set=field.epsilon=2 field.epsilon is 2
--method=esav method.name is esav
--set=time.end=50 time.end is 50
--set=time.steps_per_gyration=20 time.step is absent
--set=estimate=false estimate is false
--set=output.final=other.csv output.final is other.csv
--set=output.checkpoint.every=7 output.checkpoint.every is 7
--set=output.statistics.file=s.csv output.statistics is {file: s.csv}
--resume only some have --resume
END
    equal "$(cat orbit.csv final.csv run.ckpt | xargs)" "precious precious precious"
    [ ! -e cut.csv ]
}

test_ranks_compare_their_files_by_content() {
    prepare
    mkdir a
    cat "$LARMOR_SOURCE/examples/data/solenoid.csv" >a/map.csv
    printf 'x,y,z,vx,vy,vz\n0,1,0,0.1,0,0\n0,2,0,0.1,0,0\n' >a/start.csv
    cat >a/case.yaml <<'END'
field: [radial, {name: grid, file: map.csv, outside: zero}]
method: boris
particles: {file: start.csv}
time: {end: 1, step: 0.1}
END
    cp -r a b
    echo '# A comment changes no run.' >>b/case.yaml
    set -- ranks 1 larmor run a/case.yaml : -n 1 larmor run b/case.yaml
    exits 0 "$@"
    for file in start.csv map.csv; do
        sed -i '$s/.$/9/' b/$file
        exits 2 "$@"
        has err "the file \"$file\" does not hold what rank 0 has read"
        cp a/$file b
    done
}

test_ranks_are_refused_the_files_of_another_run() {
    prepare
    larmor run case.yaml --set time.end=1e9 --set 'output={trajectory: cut.csv, every: 1e10}' &
    trap 'kill $!' EXIT
    wait_until $! test -s cut.csv
    exits 2 ranks 2 larmor run busy.yaml
    equal "$(grep -c '"cut.csv" is in use by another run' err)" 1
    [ ! -e orbit.csv ]
}

test_a_task_farm_runs_each_rank_alone() {
    prepare
    set -- larmor run case.yaml --json
    exits 0 "$@" --set time.end=1 --set output.final=1.csv
    exits 0 "$@" --set time.end=2 --set output.final=2.csv
    # The launcher would mix their long lines.
    exits 0 ranks 1 sh -c "$* --no-mpi --set time.end=1 --set output.final=a.csv >a.json" : \
        -n 1 env LARMOR_MPI=0 sh -c "$* --set time.end=2 --set output.final=b.csv >b.json"
    equal "$(jq .ranks a.json b.json | xargs)" "1 1"
    cmp a.csv 1.csv
    cmp b.csv 2.csv
    exits 0 ranks 2 larmor compare case.yaml --set time.end=1 --no-mpi
    equal "$(grep -c '^method,' out)" 2
}

# These variables are what a child of an MPI program inherits.
test_a_run_alone_loads_no_mpi_and_speaks_on_any_rank() {
    for launcher in 'OMPI_COMM_WORLD_SIZE=4 OMPI_COMM_WORLD_RANK=3' 'PMI_SIZE=4 PMI_RANK=3' \
        'PMI_PORT=none PMI_ID=3' PMIX_RANK=3 PALS_RANKID=3 'SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=3'; do
        read -ra variables <<<"$launcher"
        exits 0 env "${variables[@]}" LD_DEBUG=libs LARMOR_MPI=0 larmor run case.yaml --set time.step=5
        has out 'physical energy'
        has err 'warning:'
        lacks err libmpi
        exits 2 env "${variables[@]}" larmor run case.yaml --wrong --no-mpi
        has err 'no option "--wrong"'
    done
    LARMOR_MPI=2 exits 2 larmor run case.yaml
    has err 'LARMOR_MPI is "2"'
}

# Without Open MPI's own variables, mpirun stands for a launcher that has only PMIx.
test_ranks_are_joined_under_a_launcher_that_gives_no_size() {
    prepare
    exits 0 larmor run case.yaml --set particles.count=5 --set output.final=one.csv
    # The second is such a launcher within a Slurm job. The third looks like a single process.
    for extra in A=1 SLURM_STEP_NUM_TASKS=1 'PMI_SIZE=1 LARMOR_MPI=1'; do
        read -ra variables <<<"$extra"
        exits 0 ranks 2 env -u OMPI_COMM_WORLD_SIZE -u OMPI_COMM_WORLD_RANK "${variables[@]}" \
            larmor run case.yaml --set particles.count=5 --set output.final=two.csv --json
        equal "$(jq .ranks out)" 2
        cmp one.csv two.csv
    done
}

# The variables with no launcher behind them stand for a launcher of another MPI.
test_copies_that_mpi_does_not_join_never_pass_in_silence() {
    prepare
    for launcher in 'PALS_RANKID=0 PALS_LOCAL_SIZE=3' PALS_RANKID=2 ALPS_APP_PE=2 PMI_RANK=2; do
        read -ra variables <<<"$launcher"
        exits 2 env "${variables[@]}" larmor run case.yaml --set output.final=a.csv
        has err 'at least 3 copies were started, but MPI joins only 1'
        [ ! -e a.csv ]
    done
    LARMOR_MPI=1 exits 0 larmor run case.yaml
    has err 'this one does the whole run'
}

test_a_single_task_of_slurm_loads_no_mpi() {
    SLURM_STEP_NUM_TASKS=1 PMIX_NAMESPACE=slurm.pmix.7.0 PMIX_RANK=0 LD_DEBUG=libs exits 0 larmor run case.yaml
    lacks err libmpi
}

test_other_commands_work_in_a_slurm_shell() {
    export SLURM_JOB_ID=7 SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=0 PMI_SIZE=4 PMI_RANK=0
    for words in --version --help 'run --help' list 'describe esav' 'check case.yaml' 'new field mine' \
        'probe case.yaml --at 0,1,0' 'compare case.yaml --set time.end=1'; do
        read -ra arguments <<<"$words"
        exits 0 larmor "${arguments[@]}"
        [ -s out ]
    done
    SLURM_PROCID=1 PMI_RANK=1 exits 2 larmor describe absent
    has err absent
}

test_a_plain_run_does_not_load_mpi() {
    LD_DEBUG=libs exits 0 larmor run case.yaml
    has err esav.so
    lacks err libmpi
}

# A copy of the build without its MPI module stands for a build without MPI.
test_without_mpi_copies_refuse_to_share_a_file() {
    mkdir build
    cp "$LARMOR_BUILD"/{larmor,larmor-uninstalled.pc} build
    OMPI_COMM_WORLD_SIZE=2 OMPI_COMM_WORLD_RANK=0 exits 2 build/larmor run case.yaml --set output.final=a.csv
    has err 'built without MPI'
    PMI_SIZE=2 PMI_RANK=1 exits 2 build/larmor run case.yaml --set output.final=a.csv
    equal "$(cat err)" ""
    PMI_PORT=none PMI_ID=0 exits 2 build/larmor run case.yaml --set output.final=a.csv
    has err 'add --no-mpi'
    [ ! -e a.csv ]
}

run_tests
