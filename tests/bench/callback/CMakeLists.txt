# A project of its own, which run.py builds, so that no other build looks for Ceres.
cmake_minimum_required(VERSION 3.22)
project(rimini_callback_benchmark LANGUAGES C CXX)

set(RIMINI_LIBRARY "" CACHE FILEPATH "The librimini.so to measure")
find_package(Ceres 2.1 REQUIRED)

add_library(callback MODULE callback.cpp)
target_compile_features(callback PRIVATE cxx_std_17)
target_include_directories(callback PRIVATE ../../../api)
target_link_libraries(callback PRIVATE Ceres::ceres ${RIMINI_LIBRARY})
