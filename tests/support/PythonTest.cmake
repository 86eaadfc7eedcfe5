include_guard(GLOBAL)

# rimini_python_test(NAME PYTEST|SCRIPT PATH [NEEDS MODULES...] [ARGS ARGUMENTS...])
#
# Runs pytest on a folder or file, or runs a script, with the package `rimini` and the command of this build. A relative
# PATH starts at the calling folder. The test is skipped without RIMINI_PYTHON, NumPy or one of the MODULES.
function(rimini_python_test name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "PYTEST;SCRIPT" "NEEDS;ARGS")
    set(path ${arg_PYTEST} ${arg_SCRIPT})
    cmake_path(ABSOLUTE_PATH path NORMALIZE)
    set(modules numpy ${arg_NEEDS})
    set(pytest "")
    if(arg_PYTEST)
        list(APPEND modules pytest)
        set(pytest -m pytest -q -p no:cacheprovider --basetemp=${CMAKE_CURRENT_BINARY_DIR}/${name}.tmp)
    endif()
    list(JOIN modules " " modules)
    add_test(NAME ${name}
        COMMAND sh ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/run-python.sh "${RIMINI_PYTHON}" "${modules}" ${pytest} ${path} ${arg_ARGS})
    set_tests_properties(${name} PROPERTIES LABELS external SKIP_RETURN_CODE 77 TIMEOUT 600)
    set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT
        PYTHONDONTWRITEBYTECODE=1
        PYTHONPATH=${rimini_SOURCE_DIR}/bindings/python
        RIMINI_LIBRARY=${rimini_BINARY_DIR}/lib/librimini.so
        RIMINI_COMMAND=${rimini_BINARY_DIR}/bin/rimini)
endfunction()
