install(DIRECTORY rimini DESTINATION include COMPONENT development)
include(cmake/Package.cmake)
