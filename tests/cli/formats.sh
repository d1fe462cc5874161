#!/usr/bin/env bash
# The tests in tests/formats, which write other programs' files and give them to the command.
source "$(dirname "$0")/harness.sh"

if [ "$LARMOR_HDF5" != yes ] || ! "$python" -c 'import h5py, pytest, scipy'; then
    echo "skip formats: it needs HDF5, and the packages of ./quickstart setup"
    exit 77
fi

[ "$LARMOR_NETCDF" = yes ] || export PYTEST_ADDOPTS="--ignore-glob=*/test_vmec.py"
run_pytest tests/formats
