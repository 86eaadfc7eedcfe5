cmake_minimum_required(VERSION 3.22)
project(torus LANGUAGES C)

find_package(rimini REQUIRED)
rimini_add_plugin(torus torus.c)

add_executable(solve solve.c)
target_link_libraries(solve PRIVATE rimini::rimini)
