include(../common/Shared.cmake)
rimini_docs_test(julia_docs_show_the_examples docs/julia.md
    bindings/julia/examples/first_solve.jl bindings/julia/examples/matrix_mean.jl)

find_program(RIMINI_JULIA julia DOC "Julia 1.5 or later, for the tests")
if(NOT RIMINI_JULIA)
    rimini_missing_tool_test(julia "The Julia tests did not run: set RIMINI_JULIA, or see bindings/julia/get-julia.")
    return()
endif()

# Nearly all the time goes into compiling, which -O0 shortens.
add_test(NAME julia COMMAND ${RIMINI_JULIA} --startup-file=no -O0 --depwarn=error
    --project=${rimini_SOURCE_DIR}/bindings/julia ${CMAKE_CURRENT_SOURCE_DIR}/runtests.jl $<TARGET_FILE:flat_plugin>)
set_tests_properties(julia PROPERTIES LABELS external TIMEOUT 600 ENVIRONMENT
    "RIMINI_LIBRARY=$<TARGET_FILE:rimini>;JULIA_DEPOT_PATH=${CMAKE_CURRENT_BINARY_DIR}/depot;JULIA_NUM_THREADS=2")
rimini_needs_c_results(julia)
