#include "base/invocation.hpp"

#include <algorithm>
#include <utility>

#include "base/terminal.hpp"
#include "base/world.hpp"
#include "io/file.hpp"
#include "io/output.hpp"

namespace rimini::cli {

Invocation::Invocation(Arguments given) : arguments(std::move(given)) {}

Invocation::~Invocation() { print_new_notes(); }

rimini_context* Invocation::context() {
    if (context_) return context_.get();
    const std::int64_t threads = arguments.threads > 0 ? arguments.threads : world::default_threads();
    context_ = create<rimini_context>(rimini_context_create, concat("threads=", threads).c_str());
    const auto take_note = [](void* user, const char* message) {
        Notes& all = static_cast<Invocation*>(user)->notes;
        constexpr std::size_t most = 100;
        if (all.size() < most && std::find(all.begin(), all.end(), message) == all.end()) all.emplace_back(message);
    };
    check(rimini_context_set_logger(context_.get(), take_note, this));
    for (const std::string& path : arguments.plugins) check(rimini_context_load_plugin(context_.get(), path.c_str()));
    return context_.get();
}

const Json& Invocation::listing() {
    if (!listing_.is_null()) return listing_;
    listing_ = report_of(rimini_context_list, context());
    for (const Json& failure : std::as_const(listing_)["failures"].items()) {
        notes.push_back(concat(failure["file"].text(), " was not loaded: ", failure["reason"].text()));
    }
    return listing_;
}

void Invocation::print_new_notes() {
    while (printed_notes_ < notes.size()) tell_user("note", notes[printed_notes_++]);
}

void Invocation::print_result(Json result, const std::string& text) {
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
