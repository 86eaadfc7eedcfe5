add_executable(shared_problems shared_problems.c)
target_link_libraries(shared_problems PRIVATE rimini m)
add_test(NAME shared_problems COMMAND shared_problems ${rimini_BINARY_DIR}/tests/c_results.txt)
set_tests_properties(shared_problems PROPERTIES FIXTURES_SETUP c_results)

include(Shared.cmake)
rimini_docs_test(docs_check_refuses_a_file_that_is_not_shown tests/bindings/common/README.md
    tests/bindings/common/Shared.cmake)
set_tests_properties(docs_check_refuses_a_file_that_is_not_shown PROPERTIES PASS_REGULAR_EXPRESSION "has no code block")

add_library(flat_plugin MODULE flat_plugin.c)
target_include_directories(flat_plugin PRIVATE ${rimini_SOURCE_DIR}/api)
