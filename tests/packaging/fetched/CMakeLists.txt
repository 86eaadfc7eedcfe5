cmake_minimum_required(VERSION 3.22)
project(app LANGUAGES C CXX)

include(FetchContent)
FetchContent_Declare(rimini GIT_REPOSITORY ${RIMINI_URL} GIT_TAG main)
FetchContent_MakeAvailable(rimini)

add_executable(spd_mean spd_mean.c)
target_link_libraries(spd_mean PRIVATE rimini::rimini)
