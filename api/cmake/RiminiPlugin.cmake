# rimini_add_plugin(NAME SOURCES...): the target NAME, which builds the plugin file NAME.so from C or C++ sources.
#
# The file exports only its entry point, so that its symbols cannot clash with those of another plugin, and a call into
# librimini, which a plugin must not link, fails when it is built and not when it is loaded.
function(rimini_add_plugin name)
    if(NOT ARGN)
        message(FATAL_ERROR "rimini_add_plugin(${name}) needs sources, as in rimini_add_plugin(${name} ${name}.c).")
    endif()
    add_library(${name} MODULE ${ARGN})
    set_target_properties(${name} PROPERTIES
        PREFIX "" C_VISIBILITY_PRESET hidden CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
    target_link_libraries(${name} PRIVATE rimini::plugin m)
    target_link_options(${name} PRIVATE
        LINKER:--version-script=${CMAKE_CURRENT_FUNCTION_LIST_DIR}/plugin.map LINKER:-z,defs)

    get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
    if("C" IN_LIST languages)
        target_compile_features(${name} PRIVATE c_std_99)
    endif()
    if("CXX" IN_LIST languages)
        target_compile_features(${name} PRIVATE cxx_std_20)
    endif()
    # CMake's default is no optimization at all, which makes a manifold many times slower.
    target_compile_options(${name} PRIVATE $<$<CONFIG:>:-O2>)
endfunction()
