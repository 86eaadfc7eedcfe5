rimini_bundled_plugin(flows integrator.cpp)
rimini_bundled_plugin(flow_check theory.cpp)
# Their time is spent in the cost and the manifold, so optimizing further would only lengthen the build.
target_compile_options(rimini_plugin_flows PRIVATE -O2)
target_compile_options(rimini_plugin_flow_check PRIVATE -O1)
