// What every command works with: its arguments, the library with its plugins, and the notes for the user.
#pragma once

#include <string>
#include <vector>

#include "base/arguments.hpp"
#include "base/library.hpp"
#include "io/message.hpp"

namespace rimini::cli {

class Invocation {
public:
    explicit Invocation(Arguments given);
    // The library's logger points here.
    Invocation(const Invocation&) = delete;
    Invocation& operator=(const Invocation&) = delete;
    // Notes may explain a refusal, so they are printed on the way out too.
    ~Invocation();

    // Both are made when they are first needed.
    rimini_context* context();
    const Json& listing();

    void print_new_notes();
    // The JSON with the notes if it was asked for, and else the text.
    void print_result(Json result, const std::string& text);

    const Arguments arguments;
    Notes notes;

private:
    Handle<rimini_context> context_;
    Json listing_;
    std::size_t printed_notes_ = 0;
};

// Refuses, before a long run, outputs that cannot be written or that would replace an input or each other.
void check_outputs(const Arguments& arguments);

}  // namespace rimini::cli
