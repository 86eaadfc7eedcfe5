rimini_bundled_plugin(conformance probe.cpp required.cpp geodesics.cpp curvature.cpp)
# The time of a check is spent in the manifold, so optimizing further would only lengthen the build.
target_compile_options(rimini_plugin_conformance PRIVATE -O1)
