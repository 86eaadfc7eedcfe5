# Joins src/ into the one file that is installed. Fortran 2008 has no arguments of any rank, so each *.f90.in is
# repeated for six forms of array; the result needs no preprocessor.

function(rimini_assemble_fortran output)
    set(source ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/src)
    macro(append_part part)
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source}/${part})
        file(READ ${source}/${part} text)
        string(CONFIGURE "${text}" text @ONLY)
        string(APPEND whole "\n${text}")
    endmacro()

    set(whole "")
    append_part(keywords.f90)
    set(KEYWORD_DECLARATIONS "${text}")
    set(KEYWORDS "algorithm, gradient_tolerance, relative_tolerance, cost_target, max_iterations, &
                                   max_evaluations, time_limit, history, stat, errmsg")

    set(whole "! Rimini ${rimini_VERSION} for Fortran 2008: compile this file, `use rimini`, and link with -lrimini.
! It is assembled from bindings/fortran/src in Rimini's source tree; make changes there.\n")
    foreach(part c_api base handles queries plugins problems solvers)
        append_part(${part}.f90)
    endforeach()

    set(prefixes "" complex_)
    set(elements "real(dp)" "complex(dp)")
    set(widths 1 2)
    set(shapes vector matrix stack)
    set(ranks 1 2 3)
    set(dimensions ":" ":, :" ":, :, :")
    set(USE_EVERY_FORM "")
    foreach(prefix ELEMENT WIDTH IN ZIP_LISTS prefixes elements widths)
        foreach(shape RANK DIMS IN ZIP_LISTS shapes ranks dimensions)
            set(FORM ${prefix}${shape})
            append_part(form.f90.in)
            foreach(part geometry problems solvers callbacks minimize)
                append_part(${part}.f90.in)
                string(APPEND USE_EVERY_FORM "   use rimini_${FORM}_${part}\n")
            endforeach()
        endforeach()
    endforeach()

    append_part(rimini.f90)
    file(CONFIGURE OUTPUT ${output} CONTENT "@whole@" @ONLY)
endfunction()
