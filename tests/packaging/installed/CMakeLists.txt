cmake_minimum_required(VERSION 3.22)
project(app LANGUAGES CXX)

find_package(rimini 1.0 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE) # only for rimini.hpp

add_executable(spd_mean spd_mean.cpp)
target_link_libraries(spd_mean PRIVATE rimini::rimini Eigen3::Eigen)
target_compile_features(spd_mean PRIVATE cxx_std_17)
