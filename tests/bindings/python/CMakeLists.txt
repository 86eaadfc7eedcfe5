include(../../support/PythonTest.cmake)
include(../common/Shared.cmake)

add_library(python_test_plugin MODULE line.c)
target_link_libraries(python_test_plugin PRIVATE rimini::plugin)

rimini_python_test(python PYTEST . NEEDS scipy)
rimini_needs_c_results(python)
set_property(TEST python APPEND PROPERTY ENVIRONMENT
    RIMINI_TEST_PLUGIN=$<TARGET_FILE:python_test_plugin> OPENBLAS_NUM_THREADS=1)

file(GLOB examples CONFIGURE_DEPENDS ${rimini_SOURCE_DIR}/bindings/python/examples/*.py)
rimini_docs_test(python_docs docs/python.md ${examples})
