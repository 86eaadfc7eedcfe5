# The tests use a Fortran compiler where there is one. A language must be enabled above every folder that uses it.
if(RIMINI_BUILD_TESTS AND NOT RIMINI_SANITIZE)
    include(CheckLanguage)
    check_language(Fortran)
    if(CMAKE_Fortran_COMPILER)
        enable_language(Fortran)
    endif()
endif()
