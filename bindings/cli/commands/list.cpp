// The plugins' own declarations, for a terminal and as the reference page of the manual.
#include <algorithm>
#include <array>
#include <cmath>

#include "base/terminal.hpp"
#include "commands/commands.hpp"

namespace rimini::cli {
namespace {

struct Kind {
    const char* key;
    const char* title;
};

constexpr std::array<Kind, 5> kinds{{{"manifolds", "Manifolds"},
                                     {"algorithms", "Algorithms"},
                                     {"problems", "Problems"},
                                     {"flows", "Flows"},
                                     {"checks", "Checks"}}};
constexpr Kind solver_options{"solver_options", "Options of every solver"};

std::string values_of(const Json& option) {
    if (!readable(option["choices"]).empty()) return readable(option["choices"]);
    // Limits that only keep a size from overflowing are of no interest.
    const auto is_limit = [](const Json& limit) { return std::abs(limit.number()) < 1e9; };
    std::string text = option["type"].text();
    if (is_limit(option["minimum"])) {
        text += concat(option["above_minimum"].flag() ? " above " : " from ", readable(option["minimum"]));
    }
    if (is_limit(option["maximum"])) text += " up to " + readable(option["maximum"]);
    return option["repeated"].flag() ? text + ", repeated" : text;
}

std::string default_of(const Json& option) {
    return option["required"].flag() ? "required" : readable(option["default"]);
}

Grid properties_of(const Json& plugin, const std::vector<std::string>& keys) {
    Grid grid;
    for (const std::string& key : keys) {
        const std::string value = plugin[key].text() + join(plugin[key].texts(), ", ");
        if (!value.empty()) grid.push_back({key, value});
    }
    return grid;
}

std::string options_as_text(const Json& options) {
    std::string text;
    for (const std::string& name : options.keys()) {
        const Json& option = options[name];
        const std::string fallback = default_of(option);
        const char* between = fallback.empty() ? "" : option["required"].flag() ? "; " : "; default ";
        text += wrapped(concat(name, " (", values_of(option), between, fallback, ')'), "    ");
        text += wrapped(option["help"].text(), "        ");
    }
    return text;
}

std::string as_text(const Json& listing) {
    std::string text;
    for (const Kind& kind : kinds) {
        const Json& plugins = listing[kind.key];
        if (!plugins.keys().empty()) text += concat("== ", kind.title, " ==\n\n");
        for (const std::string& name : plugins.keys()) {
            const Json& plugin = plugins[name];
            const Grid properties =
                properties_of(plugin, {"example", "origin", "operations", "needs", "data", "results"});
            text +=
                concat(name, '\n', wrapped(plugin["help"].text(), "  "), aligned(properties, "  "),
                       plugin["options"].keys().empty() ? "" : "  options\n", options_as_text(plugin["options"]), '\n');
        }
    }
    const Json& options = listing[solver_options.key];
    if (!options.is_null()) text += concat("== ", solver_options.title, " ==\n\n", options_as_text(options));
    return text;
}

std::string as_markdown_text(std::string_view text) {
    std::string escaped;
    bool is_code = false;
    for (const char c : text) {
        is_code = is_code != (c == '`');
        if (c == '|' || (!is_code && (c == '*' || c == '<'))) escaped += '\\';
        escaped += c == '\n' ? ' ' : c;
    }
    return escaped;
}

std::string options_as_markdown(const Json& options) {
    if (options.keys().empty()) return "";
    std::string text = "\n| Option | Values | Default | Meaning |\n|---|---|---|---|\n";
    for (const std::string& name : options.keys()) {
        const Json& option = options[name];
        text += concat("| `", name, "` | ", values_of(option), " | ", as_markdown_text(default_of(option)), " | ",
                       as_markdown_text(option["help"].text()), " |\n");
    }
    return text;
}

// Without the origins, which are paths of one machine.
std::string as_markdown(const Json& listing) {
    std::string text =
        "# Reference of plugins and options\n\n"
        "This page is generated from the plugins' declarations by `rimini list --markdown > docs/reference.md`.\n";
    const Json& options = listing[solver_options.key];
    if (!options.is_null()) text += concat("\n## ", solver_options.title, '\n', options_as_markdown(options));
    for (const Kind& kind : kinds) {
        const Json& plugins = listing[kind.key];
        if (!plugins.keys().empty()) text += concat("\n## ", kind.title, '\n');
        for (const std::string& name : plugins.keys()) {
            const Json& plugin = plugins[name];
            text += concat("\n### `", name, "`\n\n", as_markdown_text(plugin["help"].text()), "\n\n- example: `",
                           plugin["example"].text(), "`\n");
            for (const auto& row : properties_of(plugin, {"operations", "needs", "data", "results"})) {
                text += concat("- ", row[0], ": ", row[1], '\n');
            }
            text += options_as_markdown(plugin["options"]);
        }
    }
    return text;
}

// Each name is that of a plugin, or of a kind.
Json selected(const Json& listing, const std::vector<std::string>& names) {
    Json chosen;
    for (const std::string& given : names) {
        const std::string name = lower_case(given);
        bool is_known = name == solver_options.key;
        if (is_known) chosen.set(name, listing[name]);
        std::string known;
        for (const Kind& kind : kinds) {
            const Json& plugins = listing[kind.key];
            known += concat("\n  ", kind.key, ": ", join(plugins.keys(), ", "));
            for (const std::string& plugin : plugins.keys()) {
                if (name != kind.key && name != lower_case(plugin)) continue;
                Json so_far = chosen[kind.key];
                so_far.set(plugin, plugins[plugin]);
                chosen.set(kind.key, so_far);
                is_known = true;
            }
        }
        if (!is_known) refuse("there is no plugin ", in_quotes(given), ". There are", known);
    }
    return chosen;
}

}  // namespace

int list(Invocation& invocation) {
    const Arguments& arguments = invocation.arguments;
    const Json& all = invocation.listing();
    const Json shown = arguments.names.empty() ? all : selected(all, arguments.names);
    print(arguments.json ? shown.dump() : arguments.markdown ? as_markdown(shown) : as_text(shown));
    return exit_success;
}

}  // namespace rimini::cli
