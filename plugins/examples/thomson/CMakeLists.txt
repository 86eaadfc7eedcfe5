cmake_minimum_required(VERSION 3.22)
project(thomson LANGUAGES CXX)

find_package(rimini REQUIRED)
rimini_add_plugin(thomson thomson.cpp)
