#!/usr/bin/env bash
# The Python package's tests, on the library of this build.
source "$(dirname "$0")/harness.sh"

if [ -n "${LARMOR_SANITIZED:-}" ] || ! "$python" -c 'import h5py, matplotlib, pandas, pytest'; then
    echo "skip python: it needs the packages of ./quickstart setup, and a build without sanitizers"
    exit 77
fi

export LARMOR_LIBRARY=$LARMOR_BUILD/.libs/liblarmor.so PYTHONPATH=$LARMOR_SOURCE/python
export LC_ALL=C.UTF-8
run_pytest python/tests
