include(${rimini_SOURCE_DIR}/tests/support/PythonTest.cmake)

rimini_python_test(papers SCRIPT reproduce.py NEEDS scipy ARGS --small)
rimini_python_test(papers_plots SCRIPT reproduce.py NEEDS scipy matplotlib
    ARGS --small --images ${CMAKE_CURRENT_BINARY_DIR}/images distance-h2 hyperbolic-mean)
