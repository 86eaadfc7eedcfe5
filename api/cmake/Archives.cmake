# What `cpack` makes: a .tar.gz, and where dpkg is present a .deb.
set(CPACK_GENERATOR TGZ)
find_program(CPACK_RIMINI_SHLIBDEPS dpkg-shlibdeps DOC "Finds the dependencies of the .deb")
mark_as_advanced(CPACK_RIMINI_SHLIBDEPS)
if(CPACK_RIMINI_SHLIBDEPS)
    list(APPEND CPACK_GENERATOR DEB)
endif()

set(CPACK_PACKAGE_VENDOR "The Rimini project")
set(CPACK_PACKAGE_CONTACT ${CPACK_PACKAGE_VENDOR})
set(CPACK_PACKAGE_FILE_NAME rimini-${rimini_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/DebianDependencies.cmake)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "The library with its plugins, the rimini command, and the development files.")

# CPack could write these, but would warn that each plugin has no soname.
set(debian_control ${rimini_BINARY_DIR}/debian)
file(WRITE ${debian_control}/shlibs "librimini ${rimini_VERSION_MAJOR} rimini (>= ${rimini_VERSION})\n")
file(WRITE ${debian_control}/triggers "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${debian_control}/shlibs ${debian_control}/triggers)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

# CPack's source package would take in any build folder; `git archive` makes a clean one.
set(CPACK_SOURCE_GENERATOR "")
include(CPack)
