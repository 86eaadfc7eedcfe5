find_package(Threads REQUIRED)
set(Boost_USE_STATIC_LIBS ON)
find_package(Boost 1.70 REQUIRED COMPONENTS context)

# Each folder is compiled as one unit, since its files are small and their headers are not.
add_library(rimini SHARED)
function(core_part name)
    target_sources(rimini PRIVATE ${ARGN})
    set_source_files_properties(${ARGN} PROPERTIES UNITY_GROUP ${name})
endfunction()

core_part(base error.cpp floating_point.cpp options.cpp report.cpp spec.cpp)
core_part(host host/context.cpp host/loader.cpp host/plugin.cpp host/registry.cpp host/thread_pool.cpp
    geometry/fallbacks.cpp geometry/geometry.cpp geometry/manifold.cpp)
core_part(problem problem/builtin.cpp problem/callback.cpp problem/evaluator.cpp problem/exchange.cpp
    problem/finite_differences.cpp problem/problem.cpp problem/ranks.cpp problem/sharded_source.cpp
    problem/user_source.cpp problem/workspace.cpp)
core_part(solver solver/checkpoint_file.cpp solver/checkpointer.cpp solver/diagnosis.cpp solver/loop.cpp
    solver/methods.cpp solver/results.cpp solver/settings.cpp solver/solver.cpp solver/solver_run.cpp)
core_part(calls calls/check_calls.cpp calls/context_calls.cpp calls/listing.cpp calls/manifold_calls.cpp
    calls/problem_calls.cpp calls/report_calls.cpp calls/services.cpp calls/solver_calls.cpp)

add_library(rimini::rimini ALIAS rimini)
set_target_properties(rimini PROPERTIES
    UNITY_BUILD ON UNITY_BUILD_MODE GROUP
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
    LIBRARY_OUTPUT_DIRECTORY ${rimini_BINARY_DIR}/lib
    LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/rimini.map)
target_include_directories(rimini
    PUBLIC $<BUILD_INTERFACE:${rimini_SOURCE_DIR}/api> $<INSTALL_INTERFACE:include>
    PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(rimini PRIVATE BOOST_DLL_USE_STD_FS)
target_compile_options(rimini PRIVATE $<$<CONFIG:Release>:-O2>)
target_link_libraries(rimini PRIVATE Boost::context Threads::Threads ${CMAKE_DL_LIBS})
# Never unloaded, since worker threads may be running its code.
target_link_options(rimini PRIVATE
    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/rimini.map LINKER:-z,defs,-z,nodelete,-z,noexecstack)

install(TARGETS rimini EXPORT rimini_targets LIBRARY DESTINATION lib COMPONENT runtime NAMELINK_COMPONENT development)
