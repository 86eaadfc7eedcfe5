#!/bin/sh
# run-python.sh PYTHON "MODULE..." ARGUMENT...: runs PYTHON, or exits with 77 (skipped) if it or a module is missing.
set -eu
python=$1
modules=$2
shift 2
if [ -n "${RIMINI_TEST_NEEDS_DATA:-}" ] && [ -z "${RIMINI_DATA_DIR:-}" ]; then
    echo "Skipped: RIMINI_DATA_DIR is not set."
    exit 77
fi

list_missing='import importlib.util, sys; print(*(m for m in sys.argv[1].split() if not importlib.util.find_spec(m)))'
missing=$("$python" -c "$list_missing" "$modules" 2>/dev/null) || missing="Python itself"
if [ -z "$missing" ]; then
    exec "$python" "$@"
fi

echo "RIMINI_PYTHON=$python lacks: $missing"
if [ -n "${RIMINI_REQUIRE_ALL_TESTS:-}" ]; then
    exit 1
fi
exit 77
