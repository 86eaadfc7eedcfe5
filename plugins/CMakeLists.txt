# The examples are projects of their own, built against an install.
rimini_add_subdirectories(kernels manifolds algorithms problems flows distributed)
