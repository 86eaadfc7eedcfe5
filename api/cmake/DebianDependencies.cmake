# Run by CPack on the staged files. CPack's own scan would make MPI a dependency, though only modules that are loaded on
# request link to it.
if(NOT CPACK_GENERATOR STREQUAL "DEB")
    return()
endif()

set(root ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX})
file(GLOB_RECURSE required ${root}/bin/* ${root}/lib/*.so ${root}/lib/*.so.*)
file(GLOB optional ${root}/lib/rimini/modules/mpi*.so)
list(REMOVE_ITEM required ${optional} "")
list(TRANSFORM required PREPEND -e)
list(TRANSFORM optional PREPEND -e)

# The tool insists on the layout of a source package.
set(scratch ${CPACK_TOPLEVEL_DIRECTORY}/shlibdeps)
file(WRITE ${scratch}/debian/control "")
execute_process(
    COMMAND ${CPACK_RIMINI_SHLIBDEPS} -O --ignore-missing-info --warnings=0 -l${root}/lib
        -dDepends ${required} -dSuggests ${optional}
    WORKING_DIRECTORY ${scratch} OUTPUT_VARIABLE fields ERROR_VARIABLE remarks RESULT_VARIABLE status)
if(NOT status EQUAL 0 OR NOT fields MATCHES "shlibs:Depends=([^\n]+)")
    message(FATAL_ERROR "dpkg-shlibdeps found no dependencies for the .deb: ${remarks}")
endif()
set(CPACK_DEBIAN_PACKAGE_DEPENDS ${CMAKE_MATCH_1})

set(CPACK_DEBIAN_PACKAGE_SUGGESTS libeigen3-dev) # for rimini.hpp
if(fields MATCHES "shlibs:Suggests=([^\n]+)")
    string(APPEND CPACK_DEBIAN_PACKAGE_SUGGESTS ", ${CMAKE_MATCH_1}")
endif()
