include(../../common/Shared.cmake)

# Builds bindings/c/examples/NAME.c, and expects the output that the regular expression describes.
function(manifold_example name output)
    add_executable(example_${name} ${rimini_SOURCE_DIR}/bindings/c/examples/${name}.c)
    target_link_libraries(example_${name} PRIVATE rimini m)
    add_test(NAME example_${name} COMMAND example_${name})
    set_tests_properties(example_${name} PROPERTIES
        PASS_REGULAR_EXPRESSION "^${output}\n$" FAIL_REGULAR_EXPRESSION "Sanitizer")
endfunction()

# The polar factor of the sum of b·aᵀ, by SciPy's orthogonal_procrustes.
manifold_example(procrustes
"  0.66502  -0.30569   0.68140
  0.65641   0.67442  -0.33807
 -0.35620   0.67210   0.64916
root mean square error 0.118101")

# The measurements around the ring compose to a turn of 6.01925 degrees, and the optimum spreads it evenly.
manifold_example(rotation_averaging
"cameras 0 and 1: off by 1.5048 degrees
cameras 1 and 2: off by 1.5048 degrees
cameras 2 and 3: off by 1.5048 degrees
cameras 3 and 0: off by 1.5048 degrees")

# For an odd ring the relaxation is n(1 + cos(π/n))/2, and the best cut is n − 1.
manifold_example(max_cut "relaxation 14.8361\nrounded to a cut of 14 edges")

target_compile_options(example_max_cut PRIVATE -O3)
add_test(NAME example_max_cut_of_g1 COMMAND sh -c [[
    test -n "$RIMINI_DATA_DIR" || exit 77
    output=$("$0" "$RIMINI_DATA_DIR/sparse/G1.mtx") && echo "$output" && echo "$output" | grep -qx 'relaxation 12083.1977'
    ]] $<TARGET_FILE:example_max_cut>)
set_tests_properties(example_max_cut_of_g1 PROPERTIES SKIP_RETURN_CODE 77)

rimini_docs_test(docs_examples docs/examples.md
    bindings/c/examples/procrustes.c bindings/c/examples/rotation_averaging.c bindings/c/examples/max_cut.c)

# The least eigenvalue of diag(1, 2, 3).
manifold_example(first_solve "cost 1.000000 at x.0. = 1.000000: gradient_tolerance")
rimini_docs_test(docs_readme README.md bindings/c/examples/first_solve.c)
manifold_example(reverse "converged: the gradient is within its tolerance")
rimini_docs_test(docs_c docs/c.md bindings/c/examples/reverse.c)
