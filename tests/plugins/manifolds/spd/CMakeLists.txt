rimini_test(spd spd_test.cpp LIBRARIES rimini)
