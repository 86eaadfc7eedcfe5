rimini_test(kernels kernels_test.cpp LIBRARIES ${CMAKE_DL_LIBS})
target_include_directories(test_kernels PRIVATE ${rimini_SOURCE_DIR}/api ${rimini_SOURCE_DIR}/plugins)
target_compile_definitions(test_kernels PRIVATE
    MODULE_DIR="${rimini_BINARY_DIR}/${RIMINI_MODULE_DIR}" "INSTRUCTION_SETS=\"$<JOIN:${RIMINI_ISAS}, >\"")
add_dependencies(test_kernels rimini_module_kernels)
