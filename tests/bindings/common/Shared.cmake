# Helpers for the tests of every binding. README.md describes them.
include_guard(GLOBAL)

function(rimini_needs_c_results)
    set_property(TEST ${ARGN} APPEND PROPERTY FIXTURES_REQUIRED c_results)
    set_property(TEST ${ARGN} APPEND PROPERTY ENVIRONMENT RIMINI_C_RESULTS=${rimini_BINARY_DIR}/tests/c_results.txt)
endfunction()

function(rimini_docs_test name page)
    add_test(NAME ${name} WORKING_DIRECTORY ${rimini_SOURCE_DIR}
        COMMAND ${CMAKE_COMMAND} -DPAGE=${page} "-DFILES=${ARGN}" -P ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/PageShowsFiles.cmake)
endfunction()

# Stands in for tests whose tool is missing: it is skipped, or fails if RIMINI_REQUIRE_ALL_TESTS is set.
function(rimini_missing_tool_test name reason)
    set(script [[echo "$1"; test "$2" = 0 && test -z "$RIMINI_REQUIRE_ALL_TESTS" && exit 77; exit 1]])
    string(REPLACE ";" "\n" script "${script}")
    add_test(NAME ${name} COMMAND sh -c "${script}" sh "${reason}" $<BOOL:${RIMINI_REQUIRE_ALL_TESTS}>)
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 LABELS external)
endfunction()
