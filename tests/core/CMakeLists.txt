find_package(Threads REQUIRED)

rimini_test(core calls_test.cpp checkpoint_test.cpp embedding_test.cpp loader_test.cpp loop_test.cpp reverse_test.cpp
    LIBRARIES rimini)
set_target_properties(test_core PROPERTIES UNITY_BUILD ON)
target_compile_options(test_core PRIVATE -O0)
target_compile_definitions(test_core PRIVATE
    ODD_PLUGINS="${CMAKE_CURRENT_BINARY_DIR}/odd"
    RIMINI_LIBRARY="$<TARGET_FILE:rimini>"
    CHECKPOINT_VERSION_1="${CMAKE_CURRENT_SOURCE_DIR}/version_1.checkpoint")

foreach(oddity shorter longer incomplete duplicate newer)
    add_library(odd_${oddity} MODULE plugins/odd_plugin.c)
    target_include_directories(odd_${oddity} PRIVATE ${rimini_SOURCE_DIR}/api)
    target_compile_definitions(odd_${oddity} PRIVATE
        ODDITY=${oddity} ENTRY=rimini_plugin_v$<IF:$<STREQUAL:${oddity},newer>,2,1>)
    set_target_properties(odd_${oddity} PROPERTIES PREFIX "" OUTPUT_NAME plugin LIBRARY_OUTPUT_DIRECTORY odd/${oddity})
    add_dependencies(test_core odd_${oddity})
endforeach()

# A German locale of the tests' own, since few machines have one installed.
find_program(RIMINI_LOCALEDEF localedef)
if(RIMINI_LOCALEDEF AND EXISTS /usr/share/i18n/locales/de_DE)
    set(locales ${CMAKE_CURRENT_BINARY_DIR}/locales)
    file(MAKE_DIRECTORY ${locales})
    add_test(NAME german_locale COMMAND ${RIMINI_LOCALEDEF} -i de_DE -f UTF-8 ${locales}/de_DE.UTF-8)
    set_tests_properties(german_locale PROPERTIES FIXTURES_SETUP german_locale)
    set_tests_properties(core PROPERTIES FIXTURES_REQUIRED german_locale ENVIRONMENT LOCPATH=${locales})
endif()

rimini_test(threads threads_test.cpp LIBRARIES rimini Threads::Threads)
# Named, so that the build under ThreadSanitizer need make nothing else.
add_dependencies(test_threads
    rimini_plugin_sphere rimini_plugin_spd rimini_plugin_frechet_mean rimini_plugin_practical)

# Sanitizers bring their own allocator and run-time libraries.
if(NOT RIMINI_SANITIZE)
    rimini_test(allocation allocation_test.cpp LIBRARIES rimini)
    add_test(NAME binaries COMMAND ${CMAKE_COMMAND} -DLIBRARY=$<TARGET_FILE:rimini> -DNM=${CMAKE_NM}
        -DHEADER=${rimini_SOURCE_DIR}/api/rimini/rimini.h -DREADELF=${CMAKE_READELF}
        -P ${CMAKE_CURRENT_SOURCE_DIR}/CheckBinaries.cmake)
endif()
