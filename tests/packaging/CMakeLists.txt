include(../bindings/common/Shared.cmake)
rimini_docs_test(installing_docs docs/installing.md
    tests/packaging/installed/CMakeLists.txt tests/packaging/fetched/CMakeLists.txt)

# The script compiles this itself. The target is here for the tools that read the compile commands.
add_executable(packaging_spd_mean EXCLUDE_FROM_ALL spd_mean.c)
target_link_libraries(packaging_spd_mean PRIVATE rimini)

function(rimini_packaging_test route)
    add_test(NAME packaging_${route} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/check-installs ${rimini_BINARY_DIR} ${route})
    set_tests_properties(packaging_${route} PROPERTIES LABELS "external;packaging" SKIP_RETURN_CODE 77 TIMEOUT 1200 ${ARGN})
endfunction()

# These run the install rules of the build, which write a manifest there.
foreach(route install archive deb)
    rimini_packaging_test(${route} RESOURCE_LOCK install_rules)
endforeach()
# These build from source, on every core.
foreach(route fetchcontent pip)
    rimini_packaging_test(${route} RUN_SERIAL ON)
endforeach()
