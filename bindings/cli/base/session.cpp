#include "base/session.hpp"

#include <algorithm>
#include <utility>

#include "base/terminal.hpp"
#include "io/file.hpp"
#include "io/output.hpp"

namespace rimini::cli {

Session::Session(Arguments given) : arguments(std::move(given)) {}

Session::~Session() { print_new_notes(); }

rimini_context* Session::context() {
    if (context_) return context_.get();
    context_ = create<rimini_context>(rimini_context_create, concat("threads=", arguments.threads).c_str());
    const auto take_note = [](void* user, const char* message) {
        Notes& all = static_cast<Session*>(user)->notes;
        constexpr std::size_t most = 100;
        if (all.size() < most && std::find(all.begin(), all.end(), message) == all.end()) all.emplace_back(message);
    };
    check(rimini_context_set_logger(context_.get(), take_note, this));
    for (const std::string& path : arguments.plugins) check(rimini_context_load_plugin(context_.get(), path.c_str()));
    return context_.get();
}

const Json& Session::listing() {
    if (listing_.is_null()) listing_ = report_of(rimini_context_list, context());
    return listing_;
}

void Session::print_new_notes() {
    while (printed_notes_ < notes.size()) tell_user("note", notes[printed_notes_++]);
}

void Session::print_result(Json result, const std::string& text) {
    print_new_notes();
    result.set("notes", notes);
    print(arguments.json ? result.dump() : text);
}

void check_outputs(const Arguments& arguments) {
    std::vector<std::string> outputs{arguments.output};
    for (const Assignment& result : arguments.results) outputs.push_back(result.value);
    std::erase(outputs, "");
    for (const std::string& path : outputs) check_output_format(path);
    outputs.insert(outputs.end(), {arguments.report, arguments.checkpoint});
    std::erase(outputs, "");

    // The start is missing here, since a run may well replace it by its result.
    std::vector<std::string> taken{arguments.file, arguments.weights, arguments.minimizer};
    for (const Assignment& data : arguments.data) taken.push_back(data.value);
    for (const std::string& path : outputs) {
        check_writable(path);
        const auto is_same = [&](const std::string& other) { return same_file(path, other); };
        if (std::any_of(taken.begin(), taken.end(), is_same) ||
            (path != arguments.output && is_same(arguments.start))) {
            refuse(path, " is already an input or an output of this command, and would be lost. Choose another name.");
        }
        taken.push_back(path);
    }
}

}  // namespace rimini::cli
