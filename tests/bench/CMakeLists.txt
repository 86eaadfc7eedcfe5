# Speed is no test. This only shows that the benchmarks run and that their answers are accurate, at a tiny size.
include(${rimini_SOURCE_DIR}/tests/support/PythonTest.cmake)
rimini_python_test(bench SCRIPT run.py NEEDS scipy threadpoolctl ARGS --build ${rimini_BINARY_DIR} --tiny)
add_subdirectory(distributed)
