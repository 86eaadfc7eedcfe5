if(NOT RIMINI_BUILD_CLI)
    return()
endif()

find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

# The readers and writers need no library, so that tests and fuzzers can have them alone.
add_library(rimini_cli_io STATIC
    io/array.cpp io/encoding.cpp io/file.cpp io/layout.cpp io/matrix_market.cpp io/message.cpp io/npy.cpp
    io/number.cpp io/output.cpp io/ratings.cpp io/records.cpp io/sample.cpp io/source.cpp io/table.cpp)
target_include_directories(rimini_cli_io PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(rimini_cli_io PRIVATE $<$<CONFIG:Release>:-O2>)

add_executable(rimini_cli main.cpp
    base/arguments.cpp base/json.cpp base/library.cpp base/invocation.cpp base/terminal.cpp base/world.cpp
    commands/check_plugin.cpp commands/compare.cpp commands/convergence.cpp commands/convert.cpp commands/demo.cpp
    commands/flow_check.cpp commands/list.cpp commands/run.cpp commands/solve.cpp
    report/page.cpp report/plot.cpp
    tasks/degrees.cpp tasks/job.cpp tasks/manifold_choice.cpp tasks/matrix_completion.cpp tasks/mean.cpp
    tasks/operator_scaling.cpp tasks/other_problem.cpp tasks/rayleigh.cpp tasks/task.cpp)
target_link_libraries(rimini_cli PRIVATE rimini_cli_io rimini CLI11::CLI11 nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
set_target_properties(rimini_cli PROPERTIES
    OUTPUT_NAME rimini RUNTIME_OUTPUT_DIRECTORY ${rimini_BINARY_DIR}/bin INSTALL_RPATH $ORIGIN/../lib)
install(TARGETS rimini_cli RUNTIME DESTINATION bin COMPONENT runtime)

# What --mpi loads, so that the command runs where there is no MPI.
if(TARGET rimini_module_mpi)
    find_package(MPI QUIET COMPONENTS C)
    rimini_bundled_module(mpi_command base/mpi_command.c)
    target_include_directories(rimini_module_mpi_command PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
    target_link_libraries(rimini_module_mpi_command PRIVATE MPI::MPI_C)
    set_target_properties(rimini_module_mpi_command PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
endif()

# Most of the time to compile these files goes into headers, and outside the readers little time is spent running them.
set_target_properties(rimini_cli rimini_cli_io PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(rimini_cli PRIVATE $<$<CONFIG:Release>:-O1>)
set_source_files_properties(base/arguments.cpp base/json.cpp PROPERTIES COMPILE_OPTIONS -O0)
