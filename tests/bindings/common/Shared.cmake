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
