find_package(Threads REQUIRED)

rimini_test(problems rayleigh_test.cpp scaling_test.cpp completion_test.cpp location_test.cpp
    LIBRARIES rimini Threads::Threads)
set_target_properties(test_problems PROPERTIES UNITY_BUILD ON)
rimini_data_test(problems_data data_test.cpp LIBRARIES rimini)
