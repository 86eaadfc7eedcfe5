set(examples ${rimini_SOURCE_DIR}/plugins/examples)
set(shown ${examples}/torus/CMakeLists.txt ${examples}/torus/torus.c ${examples}/torus/solve.c
    ${rimini_SOURCE_DIR}/tests/plugins/flows/descent.cpp)

add_test(NAME writing_plugins_page COMMAND ${CMAKE_COMMAND}
    -DPAGE=${rimini_SOURCE_DIR}/docs/writing-plugins.md
    "-DFILES=${shown}"
    -P ${rimini_SOURCE_DIR}/tests/bindings/common/PageShowsFiles.cmake)

# A sanitized library cannot be loaded by the plain programs that the examples are.
if(RIMINI_SANITIZE)
    return()
endif()

# It loads the files that example_plugins builds, and is run by that test alone.
add_executable(test_example_plugins examples_test.cpp)
target_link_libraries(test_example_plugins PRIVATE rimini_test_main rimini)
# RUNPATH, unlike RPATH, gives way to LD_LIBRARY_PATH, by which the test chooses the installed library.
target_link_options(test_example_plugins PRIVATE LINKER:--enable-new-dtags)

add_test(NAME example_plugins COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/build-and-solve.sh
    ${CMAKE_COMMAND} ${rimini_BINARY_DIR} ${examples} $<TARGET_FILE:test_example_plugins>)
set_tests_properties(example_plugins PROPERTIES LABELS external TIMEOUT 900 ENVIRONMENT
    "CC=${CMAKE_C_COMPILER};CXX=${CMAKE_CXX_COMPILER};CMAKE_GENERATOR=${CMAKE_GENERATOR}")
