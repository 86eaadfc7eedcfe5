# cmake -DPAGE=page.md -DFILES=a;b -P PageShowsFiles.cmake: each file must be one whole code block of the page.
cmake_minimum_required(VERSION 3.22)

if(NOT FILES)
    message(FATAL_ERROR "No files were named for ${PAGE}.")
endif()

file(READ ${PAGE} page)
string(REGEX REPLACE "\n```[^\n]+\n" "\n```\n" page "${page}") # drops the language of each opening fence
foreach(file IN LISTS FILES)
    file(READ ${file} example)
    string(FIND "${page}" "\n```\n${example}```\n" position)
    if(position EQUAL -1)
        message(SEND_ERROR "${PAGE} has no code block that is exactly ${file}. Copy the file into the page again.")
    endif()
endforeach()
