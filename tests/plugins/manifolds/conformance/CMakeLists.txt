rimini_test(conformance conformance_test.cpp ${rimini_SOURCE_DIR}/plugins/examples/torus/torus.c LIBRARIES rimini)
