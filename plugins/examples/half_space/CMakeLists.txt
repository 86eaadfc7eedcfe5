cmake_minimum_required(VERSION 3.22)
project(half_space LANGUAGES CXX)

find_package(rimini REQUIRED)
rimini_add_plugin(half_space half_space.cpp)

find_package(Eigen3 REQUIRED NO_MODULE)
target_link_libraries(half_space PRIVATE Eigen3::Eigen)
