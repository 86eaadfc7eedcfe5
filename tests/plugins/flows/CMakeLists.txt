rimini_test(flows flows_test.cpp flow_check_test.cpp descent.cpp LIBRARIES rimini rimini_reference)
