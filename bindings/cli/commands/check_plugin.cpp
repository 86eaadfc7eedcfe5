#include "base/terminal.hpp"
#include "commands/commands.hpp"

namespace rimini::cli {
namespace {

std::string verdicts(const Json& manifold) {
    const Json& identities = manifold["identities"];
    Grid table{{"identity", "verdict", "error", "tolerance", ""}};
    for (const std::string& name : identities.keys()) {
        const Json& identity = identities[name];
        const std::string& verdict = identity["verdict"].text();
        table.push_back({name, verdict == "failed" ? "FAILED" : verdict, readable(identity["error"], 2),
                         readable(identity["tolerance"], 2), verdict == "passed" ? "" : identity["message"].text()});
    }
    return aligned(table, "  ");
}

}  // namespace

int check_plugin(Invocation& invocation) {
    const std::string& path = invocation.arguments.file;
    const Json report = report_of(rimini_context_check_plugin, invocation.context(), path.c_str());
    const Json& manifolds = report["manifolds"];
    std::string text = wrapped(concat(path, " holds ", readable(report["plugins"]), '.'), "");
    for (const Json& manifold : manifolds.items()) {
        text += concat('\n', wrapped(concat(manifold["manifold"].text(), ": ", manifold["message"].text()), ""),
                       verdicts(manifold));
    }
    const bool passed = report["passed"].flag();
    text += manifolds.items().empty() ? "It loads. Only manifolds have identities to check.\n"
            : passed                  ? "\nPassed.\n"
                                      : "\nNot passed.\n";
    invocation.print_result(report, text);
    return passed ? exit_success : exit_not_reached;
}

}  // namespace rimini::cli
