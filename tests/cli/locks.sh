#!/usr/bin/env bash
# Runs that want the same files, and runs that do not finish.
source "$(dirname "$0")/harness.sh"

# begin OPTION...: starts a run that would take hours, as the process $first, and returns once it
# has begun its section, the file `started`.
begin() {
    rm -f started
    larmor run case.yaml "$@" --set time.end=1e9 --set 'output.section={file: started, normal: z}' \
        >first.out 2>first.err &
    first=$!
    trap 'kill -9 $first 2>/dev/null || true' EXIT
    wait_until "$first" test -s started
}

# ends SIGNAL STATUS: of the process $first.
ends() {
    local status=0
    kill "-$1" "$first"
    wait "$first" 2>/dev/null || status=$?
    trap - EXIT
    equal $status "$2"
}

is_busy() {
    exits 2 larmor run case.yaml "$@"
    has err 'is in use by another run'
}

# without_locks CONDITION: from here on, locks fail on the files of which it holds.
without_locks() {
    [ -z "${LARMOR_SANITIZED:-}" ] || skip "sanitizers must be loaded first"
    cat >mock.c <<END
#include <errno.h>
#include <linux/fcntl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
long syscall(long number, ...);
int fcntl(int descriptor, int command, long argument)
{
    struct stat about;
    if (command < F_OFD_GETLK || command > F_OFD_SETLKW || fstat(descriptor, &about) || !($1))
        return syscall(SYS_fcntl, descriptor, command, argument);
    errno = ENOLCK;
    return -1;
}
int fcntl64(int, int, long) __attribute__((alias("fcntl")));
END
    $CC -shared -fPIC mock.c -o mock.so
    export LD_PRELOAD=$PWD/mock.so
}

test_a_second_run_is_refused_under_any_name_and_in_any_role() {
    for trajectory in a.csv $([ "$LARMOR_HDF5" = no ] || echo a.h5); do
        begin --set "output={trajectory: $trajectory, every: 1e10, final: f.csv, checkpoint: run.ckpt}"
        kill -STOP "$first"
        echo precious >old.csv
        ln -sf run.ckpt link.ckpt
        ln -sf f.csv link.csv
        ln -sf new.csv dangling.csv
        ln -f "$trajectory" hard.csv
        ln -sfn . here
        cksum "$trajectory" started f.csv old.csv >before
        is_busy --set "output.trajectory=$trajectory"
        for name in started f.csv run.ckpt "$PWD/f.csv" here/run.ckpt link.ckpt link.csv hard.csv; do
            is_busy --set "output={trajectory: old.csv, section: {file: dangling.csv, normal: z}, final: $name}"
            is_busy --set "output.trajectory=$name"
            is_busy --set "output.checkpoint=$name" --resume
        done
        cksum "$trajectory" started f.csv old.csv | cmp - before
        [ ! -e new.csv ]
        [ ! -e run.ckpt ]
        exits 0 larmor run case.yaml --set 'output={final: other.csv, checkpoint: other.ckpt}'
        exits 0 larmor check case.yaml --set output.final=f.csv
        warns err outputs-busy
        ends KILL 137
    done
}

test_a_checkpoint_stays_locked_as_it_is_replaced_and_a_kill_leaves_no_lock() {
    begin --set 'output.checkpoint={file: run.ckpt, every: 1000}'
    wait_until "$first" test -e run.ckpt
    for _ in {1..20}; do
        is_busy --set output.checkpoint=run.ckpt --resume
    done
    kill -STOP "$first"
    ln run.ckpt hard.ckpt
    is_busy --set output.checkpoint=hard.ckpt --resume
    rm hard.ckpt
    ends KILL 137
    exits 0 larmor run case.yaml --set 'output={trajectory: started, checkpoint: run.ckpt}'
    equal "$(find . -mindepth 1 | sort | xargs)" "./case.yaml ./err ./first.err ./first.out ./out ./run.ckpt ./started"
}

# While a new checkpoint is renamed over it, the old one can be seen with no links.
test_a_checkpoint_is_locked_in_the_moment_of_its_replacement() {
    [ -z "${LARMOR_SANITIZED:-}" ] || skip "sanitizers must be loaded first"
    cat >mock.c <<'END'
#define _GNU_SOURCE
#include <fcntl.h>
#include <sys/stat.h>
static int unlinked(int result, struct stat *about) { about->st_nlink = 0; return result; }
int stat(const char *path, struct stat *about) { return unlinked(fstatat(AT_FDCWD, path, about, 0), about); }
int fstat(int file, struct stat *about) { return unlinked(fstatat(file, "", about, AT_EMPTY_PATH), about); }
END
    $CC -shared -fPIC mock.c -o mock.so
    begin --set 'output.checkpoint={file: run.ckpt, every: 1000}'
    wait_until "$first" test -e run.ckpt
    exits 2 env LD_PRELOAD="$PWD/mock.so" larmor run case.yaml --set output.checkpoint=run.ckpt --resume
    has err 'is in use by another run'
    ends KILL 137
}

test_an_unfinished_run_sets_an_earlier_final_file_aside() {
    set -- --set output.final=f.csv
    exits 0 larmor run case.yaml "$@"
    cp f.csv earlier
    ln f.csv hard.csv
    exits 0 larmor run case.yaml "$@" --set time.end=1
    equal "$(tail -n 1 hard.csv | cut -d, -f2)" 1
    [ ! -e f.csv.superseded ]
    cp earlier f.csv
    begin "$@"
    is_busy --set output.final=hard.csv
    ends KILL 137
    [ ! -s f.csv ]
    cmp f.csv.superseded earlier
    mv f.csv.superseded f.csv
    for _ in first second; do
        begin "$@"
        ends TERM 143
        warns first.err unfinished-final 'results are kept as "f.csv.superseded"'
        [ ! -e f.csv ]
        cmp f.csv.superseded earlier
    done
    exits 0 larmor run case.yaml "$@" --set 'particles={file: f.csv.superseded}'
    cmp f.csv.superseded earlier
    begin "$@" --set 'particles={file: f.csv.superseded}'
    ends TERM 143
    warns first.err unfinished-final '"f.csv" still holds an earlier run'
    rm f.csv
    exits 0 larmor run case.yaml "$@"
    [ ! -e f.csv.superseded ]
}

test_an_unfinished_run_sets_earlier_loads_aside() {
    set -- --set 'stop={outside: {polygon: {r: [0.01, 9, 9, 0.01], z: [-1e12, -1e12, 1e12, 1e12]}}}' \
        --set 'output.loads={file: [w.csv, w.vtp]}'
    exits 0 larmor run case.yaml "$@"
    cat w.csv w.vtp >earlier
    begin "$@"
    ends TERM 143
    warns first.err unfinished-final '"w.vtp.superseded"'
    [ ! -e w.csv ]
    cat w.csv.superseded w.vtp.superseded | cmp - earlier
}

test_a_final_file_that_is_cut_short_passes_for_no_result() {
    set -- "larmor run case.yaml --set particles.count=2000 --set output.final=f.csv"
    exits 0 sh -c "$1"
    chmod 600 f.csv
    cp f.csv earlier
    exits 1 bash -c "ulimit -f 16; $1"
    warns err unfinished-final 'results are kept as "f.csv.superseded"'
    cmp f.csv.superseded earlier
    has f.csv 'has not finished writing'
    exits 2 larmor run case.yaml --set 'particles={file: f.csv}'
    exits 0 sh -c "$1"
    cmp f.csv earlier
    [ ! -e f.csv.superseded ]
    equal "$(stat -c %a f.csv)" 600
    exits 0 larmor run case.yaml --set output.checkpoint=earlier
    warns err checkpoint-replaced
}

test_devices_and_readers_are_not_locked_out() {
    needs_hdf5
    begin --set 'output={trajectory: a.h5, every: 1e10, final: /dev/null}'
    exits 0 larmor run case.yaml --set output.final=/dev/null
    exits 0 h5dump -a /openPMD a.h5
    ends TERM 143
}

# From here on, flock() locks all of a file's bytes, as it does on NFS.
as_on_nfs() {
    [ -z "${LARMOR_SANITIZED:-}" ] || skip "sanitizers must be loaded first"
    cat >mock.c <<'END'
#define _GNU_SOURCE
#include <fcntl.h>
#include <sys/file.h>
int flock(int descriptor, int how)
{
    struct flock all = {.l_type = how & LOCK_UN ? F_UNLCK : how & LOCK_EX ? F_WRLCK : F_RDLCK};
    return fcntl(descriptor, F_OFD_SETLK, &all);
}
END
    $CC -shared -fPIC mock.c -o mock.so
    export LD_PRELOAD=$PWD/mock.so
}

test_on_nfs_a_run_keeps_no_reader_out() {
    needs_hdf5
    as_on_nfs
    begin --set 'output={trajectory: a.h5, every: 1e10, final: f.h5}'
    exits 0 h5dump -a /openPMD a.h5
    exec 9<f.h5
    flock -s 9
    ln f.h5 hard.h5
    is_busy --set output.final=hard.h5
    ends TERM 143
}

test_on_nfs_another_program_is_not_taken_for_a_run() {
    as_on_nfs
    echo precious >f.csv
    exec 9<>f.csv
    flock -x 9
    exits 2 larmor run case.yaml --set output.final=f.csv
    has err 'another program has locked "f.csv" for writing'
    has f.csv precious
    flock -s 9
    exits 0 larmor run case.yaml --set output.final=f.csv
    warns err outputs-busy 'another program is reading "f.csv"'
    has f.csv 'done'
}

test_a_file_system_without_locks_is_no_obstacle() {
    without_locks 1
    begin --set 'output={final: f.csv, checkpoint: run.ckpt}'
    exits 0 larmor run case.yaml --set 'output={final: f.csv, checkpoint: run.ckpt}'
    ends KILL 137
}

# On NFS, a lock on a folder does not reach another machine.
test_without_locks_on_folders_the_first_checkpoint_decides() {
    without_locks 'S_ISDIR(about.st_mode)'
    begin --set output.checkpoint=run.ckpt
    larmor run case.yaml --set time.end=1e9 --set 'output.checkpoint={file: run.ckpt, every: 1e6}' 2>second.err &
    trap 'kill -9 $first $! 2>/dev/null || true' EXIT
    wait_until "$first" test -e run.ckpt
    is_busy --set output.checkpoint=run.ckpt --resume
    kill -TERM "$first"
    exits 1 wait "$first"
    has first.err 'another run has begun to write "run.ckpt'
    kill -TERM $!
    exits 143 wait $!
}

run_tests
