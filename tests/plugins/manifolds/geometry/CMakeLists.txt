rimini_test(manifolds conformance_test.cpp hard_cases_test.cpp closed_forms_test.cpp composite_test.cpp LIBRARIES rimini)
# The arithmetic is the library's, and this halves the time to compile.
target_compile_options(test_manifolds PRIVATE -O0)
