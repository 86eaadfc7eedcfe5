# For a parent project that adds Rimini with FetchContent or add_subdirectory: neither may disturb the other.

# project() lends its version to a top-level project that states none, whose packages would then carry ours.
if(NOT ${CMAKE_PROJECT_NAME}_VERSION AND CMAKE_PROJECT_VERSION STREQUAL rimini_VERSION)
    foreach(part "" _MAJOR _MINOR _PATCH _TWEAK)
        unset(CMAKE_PROJECT_VERSION${part} CACHE)
    endforeach()
endif()

# The parent's flags reach our targets. Fast math would remove the checks for values that are not finite.
add_compile_options("SHELL:-fno-fast-math -fno-math-errno")
if(NOT RIMINI_WARNINGS_AS_ERRORS)
    add_compile_options(-Wno-error)
endif()
set(CMAKE_UNITY_BUILD OFF)

# The library finds its plugins by their names and their place beside it, whatever the parent does with its own files.
function(rimini_keep_layout target)
    get_target_property(folder ${target} LIBRARY_OUTPUT_DIRECTORY)
    foreach(config IN LISTS CMAKE_BUILD_TYPE CMAKE_CONFIGURATION_TYPES)
        string(TOUPPER ${config} upper)
        set(own_folder ${folder})
        if(CMAKE_CONFIGURATION_TYPES)
            string(REPLACE ${rimini_BINARY_DIR} ${rimini_BINARY_DIR}/${config} own_folder ${folder})
        endif()
        set_target_properties(${target} PROPERTIES ${upper}_POSTFIX "" LIBRARY_OUTPUT_DIRECTORY_${upper} ${own_folder})
    endforeach()
endfunction()

function(rimini_finish_subproject)
    get_target_property(plugins rimini_plugins MANUALLY_ADDED_DEPENDENCIES)
    foreach(target rimini ${plugins})
        rimini_keep_layout(${target})
    endforeach()
    # The parent may build only what its programs link to, and the library is of no use without its plugins.
    add_dependencies(rimini rimini_plugins)
endfunction()

cmake_language(DEFER CALL rimini_finish_subproject)
