find_package(nlohmann_json REQUIRED)

# The cases of trajectories.json, for tests that include "reference/trajectories.hpp".
add_library(rimini_reference STATIC trajectories.cpp)
target_link_libraries(rimini_reference PRIVATE nlohmann_json::nlohmann_json)
target_compile_definitions(rimini_reference PRIVATE TRAJECTORIES_FILE="${CMAKE_CURRENT_SOURCE_DIR}/trajectories.json")
target_compile_options(rimini_reference PRIVATE -O0)
