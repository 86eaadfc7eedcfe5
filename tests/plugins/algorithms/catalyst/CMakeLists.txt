find_package(Threads REQUIRED)

rimini_test(catalyst catalyst_test.cpp nonsmooth_test.cpp LIBRARIES rimini Threads::Threads)
