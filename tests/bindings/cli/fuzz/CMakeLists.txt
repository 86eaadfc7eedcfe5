# libFuzzer programs, built by Clang whatever the project's compiler is, and only when asked for by name:
# the target fuzz_NAME builds one and runs it for RIMINI_FUZZ_SECONDS.
find_program(RIMINI_FUZZ_COMPILER NAMES clang++-14 clang++ DOC "A Clang with libFuzzer")
set(RIMINI_FUZZ_SECONDS 30 CACHE STRING "How long the fuzz_* targets run")

# Only so that clang-tidy knows how these files are compiled.
add_library(fuzzer_sources OBJECT EXCLUDE_FROM_ALL readers_fuzzer.cpp spec_fuzzer.cpp)
set(includes ${rimini_SOURCE_DIR}/api ${rimini_SOURCE_DIR}/core ${rimini_SOURCE_DIR}/bindings/cli)
target_include_directories(fuzzer_sources PRIVATE ${includes})
list(TRANSFORM includes PREPEND -I)

function(rimini_fuzzer name)
    set(sources ${CMAKE_CURRENT_SOURCE_DIR}/${name}_fuzzer.cpp ${ARGN})
    list(TRANSFORM sources REPLACE "(.+)" "#include \"\\1\"\n" OUTPUT_VARIABLE lines)
    list(JOIN lines "" lines)
    file(CONFIGURE OUTPUT ${name}_whole.cpp CONTENT "${lines}")
    add_custom_command(OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/${name}_fuzzer
        COMMAND ${RIMINI_FUZZ_COMPILER} -std=c++20 -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS
                -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all ${includes}
                ${name}_whole.cpp -o ${name}_fuzzer -MD -MF ${name}_fuzzer.d
        DEPENDS ${sources} DEPFILE ${name}_fuzzer.d)
    add_custom_target(fuzz_${name}
        COMMAND ${CMAKE_COMMAND} -E make_directory ${name}_corpus
        COMMAND ./${name}_fuzzer -max_total_time=${RIMINI_FUZZ_SECONDS} -max_len=512 -timeout=5 -malloc_limit_mb=64
                ${name}_corpus ${CMAKE_CURRENT_SOURCE_DIR}/seeds/${name}
        DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/${name}_fuzzer USES_TERMINAL)
endfunction()

if(RIMINI_FUZZ_COMPILER)
    file(GLOB readers ${rimini_SOURCE_DIR}/bindings/cli/io/*.cpp)
    rimini_fuzzer(readers ${readers})
    rimini_fuzzer(spec ${rimini_SOURCE_DIR}/core/spec.cpp)
endif()
