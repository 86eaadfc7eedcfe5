if(NOT TARGET rimini_cli)
    return()
endif()
include(${rimini_SOURCE_DIR}/tests/support/PythonTest.cmake)

rimini_test(cli_readers readers_test.cpp LIBRARIES rimini_cli_io)
target_compile_definitions(test_cli_readers PRIVATE RIMINI_SEED_DIR="${CMAKE_CURRENT_SOURCE_DIR}/fuzz/seeds/readers")

add_library(cli_test_plugin MODULE plugin.c)
add_library(cli_test_faulty_plugin MODULE plugin.c)
target_compile_definitions(cli_test_faulty_plugin PRIVATE WRONG_GRADIENT)
foreach(plugin cli_test_plugin cli_test_faulty_plugin)
    target_include_directories(${plugin} PRIVATE ${rimini_SOURCE_DIR}/api)
endforeach()

rimini_python_test(cli PYTEST . NEEDS scipy ARGS --ignore=${CMAKE_CURRENT_SOURCE_DIR}/test_public_data.py)
set_property(TEST cli APPEND PROPERTY ENVIRONMENT
    RIMINI_TEST_PLUGIN=$<TARGET_FILE:cli_test_plugin> RIMINI_TEST_FAULTY_PLUGIN=$<TARGET_FILE:cli_test_faulty_plugin>)
rimini_python_test(cli_public_data PYTEST test_public_data.py NEEDS scipy)
set_property(TEST cli_public_data APPEND PROPERTY ENVIRONMENT RIMINI_TEST_NEEDS_DATA=1)

add_test(NAME cli_demo_converges COMMAND rimini_cli demo --report demo.html)

add_test(NAME reference_page_is_current
    COMMAND ${CMAKE_COMMAND} -DRIMINI=$<TARGET_FILE:rimini_cli> -DPAGE=${rimini_SOURCE_DIR}/docs/reference.md
            -P ${CMAKE_CURRENT_SOURCE_DIR}/ReferenceIsCurrent.cmake)

add_subdirectory(fuzz)
