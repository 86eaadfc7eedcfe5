rimini_add_subdirectories()
