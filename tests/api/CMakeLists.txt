# The headers of release 1.0 come first on the path, so these are what a user built back then.
add_library(frozen_v1_plugin MODULE v1/plugin.c)
add_executable(frozen_v1_program v1/program.c)
foreach(target frozen_v1_plugin frozen_v1_program)
    target_include_directories(${target} BEFORE PRIVATE v1)
    target_link_libraries(${target} PRIVATE m)
endforeach()
target_link_libraries(frozen_v1_program PRIVATE rimini)
add_test(NAME frozen_v1 COMMAND frozen_v1_program $<TARGET_FILE:frozen_v1_plugin>)

add_test(NAME abi COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-abi $<TARGET_FILE:rimini>)
set_tests_properties(abi PROPERTIES LABELS external SKIP_RETURN_CODE 77)
