# src/library.jl finds the library from this place.
install(DIRECTORY src DESTINATION share/rimini/julia COMPONENT runtime)
install(FILES Project.toml DESTINATION share/rimini/julia COMPONENT runtime)
