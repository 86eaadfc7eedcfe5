# What lets other projects find an install: the CMake package and the pkg-config file. Both are relocatable.
include(CMakePackageConfigHelpers)

add_library(rimini_plugin_headers INTERFACE)
add_library(rimini::plugin ALIAS rimini_plugin_headers)
set_target_properties(rimini_plugin_headers PROPERTIES EXPORT_NAME plugin)
target_include_directories(rimini_plugin_headers INTERFACE
    $<BUILD_INTERFACE:${rimini_SOURCE_DIR}/api> $<INSTALL_INTERFACE:include>)
install(TARGETS rimini_plugin_headers EXPORT rimini_targets)
include(${CMAKE_CURRENT_LIST_DIR}/RiminiPlugin.cmake)

write_basic_package_version_file(riminiConfigVersion.cmake VERSION ${rimini_VERSION} COMPATIBILITY SameMajorVersion)
install(EXPORT rimini_targets NAMESPACE rimini:: FILE riminiTargets.cmake
    DESTINATION lib/cmake/rimini COMPONENT development)
install(FILES
    ${CMAKE_CURRENT_BINARY_DIR}/riminiConfigVersion.cmake
    ${CMAKE_CURRENT_LIST_DIR}/riminiConfig.cmake
    ${CMAKE_CURRENT_LIST_DIR}/RiminiPlugin.cmake
    ${CMAKE_CURRENT_LIST_DIR}/plugin.map
    DESTINATION lib/cmake/rimini COMPONENT development)

configure_file(${CMAKE_CURRENT_LIST_DIR}/rimini.pc.in rimini.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/rimini.pc DESTINATION lib/pkgconfig COMPONENT development)
