rimini_test(flows flows_test.cpp flow_check_test.cpp LIBRARIES rimini rimini_reference)
