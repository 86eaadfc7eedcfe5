# find_package(rimini): the targets rimini::rimini (the library) and rimini::plugin (the headers alone, for plugins).
include("${CMAKE_CURRENT_LIST_DIR}/riminiTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/RiminiPlugin.cmake")
