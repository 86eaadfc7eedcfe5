cmake_minimum_required(VERSION 3.22)
project(rimini VERSION 1.0.0 DESCRIPTION "Optimization on Riemannian manifolds" LANGUAGES C CXX)

option(RIMINI_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(RIMINI_BUILD_CLI "Build the rimini command" ${PROJECT_IS_TOP_LEVEL})
option(RIMINI_WARNINGS_AS_ERRORS "Fail on compiler warnings" OFF)
set(RIMINI_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

include(api/cmake/BuildSettings.cmake)
include(bindings/fortran/Compiler.cmake)

rimini_add_subdirectories(api core plugins bindings)
if(RIMINI_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
