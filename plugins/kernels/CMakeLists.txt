if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
    set(all_isas baseline avx2 avx512)
else()
    set(all_isas baseline)
endif()
set(RIMINI_ISAS "${all_isas}" CACHE STRING "Instruction sets to build the vectorized modules for")

# rimini_vectorized_module(NAME SOURCES...): the modules NAME_baseline, NAME_avx2 and NAME_avx512, of which
# host->module(host, "NAME") loads the best. The target rimini_module_NAME builds them all.
function(rimini_vectorized_module name)
    set(flags_avx2 -mavx2 -mfma)
    set(flags_avx512 ${flags_avx2} -mavx512f -mavx512dq -mavx512vl -mprefer-vector-width=512)
    add_custom_target(rimini_module_${name})
    foreach(isa IN LISTS RIMINI_ISAS)
        rimini_bundled_module(${name}_${isa} ${ARGN})
        target_compile_options(rimini_module_${name}_${isa} PRIVATE -ffp-contract=fast ${flags_${isa}})
        add_dependencies(rimini_module_${name} rimini_module_${name}_${isa})
        # Tools that read the compile commands need each source once.
        list(GET RIMINI_ISAS -1 last)
        if(NOT isa STREQUAL last)
            set_target_properties(rimini_module_${name}_${isa} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
        endif()
    endforeach()
endfunction()

rimini_vectorized_module(kernels module.cpp product.cpp factor.cpp eigen.cpp)

find_package(Eigen3 3.4 REQUIRED NO_MODULE)
rimini_bundled_module(decompositions decompositions.cpp)
target_link_libraries(rimini_module_decompositions PRIVATE Eigen3::Eigen)
# -O3 takes longer to compile and gains nothing here.
target_compile_options(rimini_module_decompositions PRIVATE $<$<CONFIG:Release>:-O2>)
add_dependencies(rimini_module_kernels rimini_module_decompositions)
