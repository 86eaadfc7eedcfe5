rimini_test(published iterates_test.cpp theory_test.cpp backtracking_test.cpp LIBRARIES rimini rimini_reference)
