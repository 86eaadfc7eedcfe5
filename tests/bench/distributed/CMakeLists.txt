if(NOT TARGET rimini_module_mpi)
    return()
endif()
find_package(MPI QUIET COMPONENTS C)

add_executable(bench_netflix netflix.c)
target_link_libraries(bench_netflix PRIVATE rimini MPI::MPI_C m)
target_compile_options(bench_netflix PRIVATE -O2)

if(NOT RIMINI_SANITIZE)
    rimini_python_test(bench_distributed SCRIPT netflix.py ARGS --build ${rimini_BINARY_DIR} --scale 0.01 --many 5 --repeats 1)
endif()
