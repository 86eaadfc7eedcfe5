cmake_minimum_required(VERSION 3.22)
project(heavy_ball LANGUAGES C)

find_package(rimini REQUIRED)
rimini_add_plugin(heavy_ball heavy_ball.c)
