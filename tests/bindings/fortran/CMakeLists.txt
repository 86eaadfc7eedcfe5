include(../common/Shared.cmake)
set(examples bindings/fortran/examples)
set(module ${rimini_BINARY_DIR}/include/rimini/rimini.f90)

rimini_docs_test(fortran_docs_show_the_examples docs/fortran.md
    ${examples}/first_solve.f90 ${examples}/nearest_frame.f90 ${examples}/matrix_mean.f90 ${examples}/legacy.f)
add_test(NAME fortran_binds_every_function COMMAND ${CMAKE_COMMAND} -DHEADER=${rimini_SOURCE_DIR}/api/rimini/rimini.h
    -DMODULE=${module} -P ${CMAKE_CURRENT_SOURCE_DIR}/BindsEveryFunction.cmake)

if(NOT TARGET rimini_fortran OR NOT CMAKE_Fortran_COMPILER_ID STREQUAL GNU)
    rimini_missing_tool_test(fortran "The Fortran tests did not run: they need gfortran, and no sanitizers.")
    return()
endif()

# Every program here traps floating-point exceptions, as legacy hosts do.
set(flags -O0 -ffpe-trap=invalid,zero,overflow -fcheck=all,no-array-temps -Wtrampolines)
add_compile_options("$<$<COMPILE_LANGUAGE:Fortran>:${flags}>")
link_libraries(rimini_fortran)

function(add_example name file prints)
    add_executable(fortran_${name} ${rimini_SOURCE_DIR}/${examples}/${file})
    add_test(NAME fortran_example_${name} COMMAND fortran_${name})
    set_tests_properties(fortran_example_${name} PROPERTIES PASS_REGULAR_EXPRESSION "^${prints}\n$")
endfunction()
add_example(first_solve first_solve.f90 "eigenvalue 0.585786 T")
add_example(nearest_frame nearest_frame.f90 "  2.00  2.00 -1.00 -1.00  2.00  2.00")
add_example(matrix_mean matrix_mean.f90 "  1.3887  0.4629  0.4629  2.3146")
add_example(legacy legacy.f "LOWEST MODE  8.101405")

add_executable(test_fortran main.f90 support.f90 geometry.f90 solving.f90 problems.f90 traps.f90 plain.f90
    ../common/flat_plugin.c)
target_compile_options(test_fortran PRIVATE "$<$<COMPILE_LANGUAGE:Fortran>:-std=f2008;-Wno-compare-reals>")
add_dependencies(test_fortran flat_plugin)
foreach(group geometry solving problems traps plain)
    add_test(NAME fortran_${group} COMMAND test_fortran ${group} $<TARGET_FILE:flat_plugin>)
endforeach()
rimini_needs_c_results(fortran_solving fortran_plain)

add_test(NAME fortran_error_without_stat_ends_the_program COMMAND test_fortran no_stat)
set_tests_properties(fortran_error_without_stat_ends_the_program PROPERTIES
    PASS_REGULAR_EXPRESSION "rimini: [^\n]*spere.*ERROR STOP 1")

add_test(NAME fortran_needs_no_executable_stack COMMAND ${CMAKE_READELF} --program-headers --wide
    $<TARGET_FILE:test_fortran> $<TARGET_FILE:fortran_first_solve> $<TARGET_FILE:fortran_legacy> $<TARGET_FILE:rimini>)
set(stack "GNU_STACK[^\n]* RW  ")
set_tests_properties(fortran_needs_no_executable_stack PROPERTIES
    PASS_REGULAR_EXPRESSION "${stack}.*${stack}.*${stack}.*${stack}")

get_directory_property(tests TESTS)
set_tests_properties(${tests} PROPERTIES LABELS external TIMEOUT 120)
