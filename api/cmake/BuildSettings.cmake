# How Rimini's own targets are built. Everything here has directory scope, so a parent project keeps its flags.

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    if(PROJECT_IS_TOP_LEVEL)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
    else()
        add_compile_options(-O3)
        add_compile_definitions(NDEBUG)
    endif()
endif()

set(CMAKE_C_STANDARD 99)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

add_compile_options(-Wall -Wextra "$<$<COMPILE_LANGUAGE:C,CXX>:-Wpedantic;-Wshadow;-fno-math-errno>")
if(RIMINI_WARNINGS_AS_ERRORS)
    add_compile_options(-Werror)
endif()
if(RIMINI_SANITIZE)
    add_compile_options(-fsanitize=${RIMINI_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${RIMINI_SANITIZE})
endif()

# The build tree is laid out like an install, so the library finds its plugins the same way in both.
set(RIMINI_PLUGIN_DIR lib/rimini/plugins)
set(RIMINI_MODULE_DIR lib/rimini/modules)

# Adds the named folders, or with no arguments every folder, that has a CMakeLists.txt.
function(rimini_add_subdirectories)
    set(folders ${ARGN})
    if(NOT folders)
        file(GLOB folders RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *)
    endif()
    foreach(folder IN LISTS folders)
        if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
            add_subdirectory(${folder})
        endif()
    endforeach()
endfunction()

function(rimini_add_bundled_object target name folder)
    add_library(${target} MODULE ${ARGN})
    set_target_properties(${target} PROPERTIES
        PREFIX "" OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${rimini_BINARY_DIR}/${folder})
    target_include_directories(${target} PRIVATE ${rimini_SOURCE_DIR}/api ${rimini_SOURCE_DIR}/plugins)
    target_link_options(${target} PRIVATE
        LINKER:--version-script=${rimini_SOURCE_DIR}/api/cmake/plugin.map LINKER:-z,defs)
    install(TARGETS ${target} LIBRARY DESTINATION ${folder} COMPONENT runtime)
    add_dependencies(rimini_plugins ${target})
endfunction()

add_custom_target(rimini_plugins)

# A plugin that every context loads: the target rimini_plugin_NAME, from NAME.cpp and any further sources.
function(rimini_bundled_plugin name)
    rimini_add_bundled_object(rimini_plugin_${name} ${name} ${RIMINI_PLUGIN_DIR} ${name}.cpp ${ARGN})
endfunction()

# A module that is loaded only when a plugin asks for it: the target rimini_module_NAME.
function(rimini_bundled_module name)
    rimini_add_bundled_object(rimini_module_${name} ${name} ${RIMINI_MODULE_DIR} ${ARGN})
endfunction()
