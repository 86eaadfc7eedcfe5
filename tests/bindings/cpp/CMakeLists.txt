include(../common/Shared.cmake)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)

# The oldest standard that the wrapper serves, with Eigen's own checks on. Eigen compiles fastest unoptimized.
set(CMAKE_CXX_STANDARD 17)
add_compile_options(-O0 -UNDEBUG)

rimini_test(cpp_wrapper wrapper_test.cpp LIBRARIES rimini Eigen3::Eigen)
rimini_needs_c_results(cpp_wrapper)

set(examples ${rimini_SOURCE_DIR}/bindings/cpp/examples)
function(rimini_cpp_example name printed)
    add_executable(cpp_${name} ${examples}/${name}.cpp)
    target_link_libraries(cpp_${name} PRIVATE rimini Eigen3::Eigen)
    add_test(NAME cpp_${name} COMMAND cpp_${name})
    set_tests_properties(cpp_${name} PROPERTIES PASS_REGULAR_EXPRESSION "^${printed}\n$")
endfunction()

rimini_cpp_example(first_solve "eigenvalue 0.585786 after gradient_tolerance") # 2 - sqrt(2)
rimini_cpp_example(spd_mean "mean 1.388730 0.462910 2.314550") # (3, 1, 5) sqrt(3 / 14)
rimini_docs_test(cpp_docs docs/cpp.md ${examples}/first_solve.cpp ${examples}/spd_mean.cpp)

add_test(NAME cpp_binds_every_function
    COMMAND ${CMAKE_COMMAND} -DROOT=${rimini_SOURCE_DIR} -P ${CMAKE_CURRENT_SOURCE_DIR}/BindsEveryFunction.cmake)
