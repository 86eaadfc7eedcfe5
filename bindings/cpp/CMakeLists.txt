target_include_directories(rimini INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
install(DIRECTORY rimini DESTINATION include COMPONENT development)
