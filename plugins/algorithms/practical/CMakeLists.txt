rimini_bundled_plugin(practical auto.cpp bb.cpp cg.cpp lbfgs.cpp line_search.cpp rnag.cpp truncated_cg.cpp
    trust_regions.cpp)
set_target_properties(rimini_plugin_practical PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
