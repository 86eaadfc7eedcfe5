# The long loops are in the kernels, so -O3 would only take longer to compile.
add_compile_options($<$<CONFIG:Release>:-O2>)

rimini_bundled_plugin(grassmann)
rimini_bundled_plugin(stiefel shooting.cpp)
