# Module files differ between compilers, so the binding is installed as source, and needs no compiler here.
include(Assemble.cmake)
set(module ${rimini_BINARY_DIR}/include/rimini/rimini.f90)
rimini_assemble_fortran(${module})
install(FILES ${module} rimini77.f90 DESTINATION include/rimini COMPONENT development)

# The target rimini_fortran is for the tests, and for a parent project that has enabled Fortran.
if(NOT CMAKE_Fortran_COMPILER_LOADED)
    return()
endif()
add_library(rimini_fortran STATIC EXCLUDE_FROM_ALL ${module} rimini77.f90)
add_library(rimini::fortran ALIAS rimini_fortran)
set_target_properties(rimini_fortran PROPERTIES Fortran_MODULE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/modules)
target_include_directories(rimini_fortran INTERFACE ${CMAKE_CURRENT_BINARY_DIR}/modules)
target_link_libraries(rimini_fortran PUBLIC rimini)
if(CMAKE_Fortran_COMPILER_ID STREQUAL GNU)
    # The module only forwards calls, so more optimization would buy nothing but build time.
    target_compile_options(rimini_fortran PRIVATE -std=f2008 -pedantic -Wtrampolines -Og)
endif()
