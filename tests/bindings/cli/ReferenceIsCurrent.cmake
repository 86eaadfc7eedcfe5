# cmake -DRIMINI=command -DPAGE=reference.md -P ReferenceIsCurrent.cmake
cmake_minimum_required(VERSION 3.22)

unset(ENV{RIMINI_PLUGIN_PATH})
execute_process(COMMAND ${RIMINI} list --markdown OUTPUT_VARIABLE generated COMMAND_ERROR_IS_FATAL ANY)
file(READ ${PAGE} page)
if(NOT page STREQUAL generated)
    message(FATAL_ERROR "The reference page is stale. Write it again:\n  ${RIMINI} list --markdown > ${PAGE}")
endif()
