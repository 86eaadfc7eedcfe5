find_package(doctest REQUIRED)
find_program(RIMINI_PYTHON python3 DOC "A Python with NumPy, SciPy and pytest, for the tests")

# Tests are quick to run and many to compile.
add_compile_options(-O1)

add_library(rimini_test_main STATIC support/main.cpp)
target_link_libraries(rimini_test_main PUBLIC doctest::doctest)
target_include_directories(rimini_test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(rimini_test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

# rimini_test(NAME SOURCES... [LIBRARIES ...]): the doctest program test_NAME, run by CTest as NAME.
# A test of the library names `rimini` among its libraries.
function(rimini_test name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" LIBRARIES)
    add_executable(test_${name} ${arg_UNPARSED_ARGUMENTS})
    target_link_libraries(test_${name} PRIVATE rimini_test_main ${arg_LIBRARIES})
    add_test(NAME ${name} COMMAND test_${name})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600)
endfunction()

# The same for a program that reads RIMINI_DATA_DIR: it reports itself as skipped where that is unset.
function(rimini_data_test name)
    rimini_test(${name} ${ARGN})
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 ENVIRONMENT RIMINI_TEST_NEEDS_DATA=1)
endfunction()

rimini_add_subdirectories()
