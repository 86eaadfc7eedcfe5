rimini_test(solvers hard_cases_test.cpp practical_test.cpp sweep_test.cpp LIBRARIES rimini)
set_target_properties(test_solvers PROPERTIES UNITY_BUILD ON)
