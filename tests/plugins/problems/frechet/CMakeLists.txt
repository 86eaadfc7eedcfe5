rimini_test(frechet_mean frechet_mean_test.cpp LIBRARIES rimini)
rimini_data_test(frechet_mean_data real_data_test.cpp LIBRARIES rimini)
