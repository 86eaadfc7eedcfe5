rimini_vectorized_module(means lanes/module.cpp)

rimini_bundled_plugin(frechet_mean)
add_dependencies(rimini_plugin_frechet_mean rimini_module_means rimini_module_kernels)

# Its heavy loops are all in the modules.
target_compile_options(rimini_plugin_frechet_mean PRIVATE $<$<CONFIG:Release>:-O2 -ftree-vectorize>)
