add_executable(bench_power EXCLUDE_FROM_ALL power.cpp)
target_link_libraries(bench_power PRIVATE rimini)
target_compile_options(bench_power PRIVATE -O3)
add_dependencies(bench_power rimini_plugins)
