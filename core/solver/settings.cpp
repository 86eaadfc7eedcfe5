#include "solver/settings.hpp"

namespace rimini::core {

const Declarations& Settings::declarations() {
    using namespace kit;
    // Never destroyed, since another thread may be solving while the program exits.
    static const Declarations& options = *new Declarations(declare({
        number("gradient_tolerance", "Stop when the gradient's norm is at most this.", 0),
        number("relative_tolerance",
               "Stop when the gradient's norm is at most this fraction of that at the start. With neither tolerance "
               "given, it is 1e-8.",
               0),
        number("cost_target", "Stop when the cost is at most this."),
        integer("max_iterations", "Stop after this many iterations.", 0, infinity).by_default("100000"),
        integer("max_evaluations", "Never evaluate the cost more often than this.", 1, infinity),
        number("time_limit", "Stop after this many seconds.", 0),
        word("geometry", "With approximate, the retraction's operations stand in for exp, log and parallel transport.",
             "exact, approximate")
            .by_default("exact"),
        integer("history", "With 1, record each iteration.", 0, 1).by_default("0"),
        word("monitor",
             "Whether the history and the observer get the cost and gradient of each iterate, or those that the "
             "algorithm took last, which need no further evaluation.",
             "exact, estimate")
            .by_default("exact"),
    }));
    return options;
}

bool Settings::set(std::string_view owner, std::string_view option, const std::string& value) {
    const Declaration* declared = find_declaration(declarations(), option);
    if (declared == nullptr) return false;
    const std::string& key = declared->key;
    // Infinity is how callers take a limit away again.
    const bool is_limit = key.starts_with("max_") || key == "time_limit";
    const double no_limit = key == "cost_target" ? -kit::infinity : kit::infinity;
    const bool lifted = (is_limit || key == "cost_target") && parse_number(value) == no_limit;
    const auto [word, number] = lifted ? OptionValue{{}, no_limit} : declared->read(owner, value);
    if (key == "gradient_tolerance") gradient_tolerance = number;
    if (key == "relative_tolerance") relative_tolerance = number;
    if (key == "cost_target") cost_target = number;
    if (key == "max_iterations") max_iterations = number;
    if (key == "max_evaluations") max_evaluations = number;
    if (key == "time_limit") time_limit = number;
    if (key == "geometry") approximate_geometry = word == "approximate";
    if (key == "history") history = number != 0;
    if (key == "monitor") exact_monitor = word == "exact";
    return true;
}

Recipe::Recipe(const Context& context, std::string_view spec) {
    const Spec whole = parse_spec(spec);
    plugin = &context.registry.find(RIMINI_KIND_ALGORITHM, whole.name);
    algorithm.name = whole.name;
    Names taken;
    for (const Argument& argument : whole.arguments) {
        // The algorithm's own names come first, so that an option added here later cannot break it.
        const bool own = find_declaration(plugin->options, argument.key) != nullptr;
        if (own || !settings.set(whole.name, argument.key, argument.value)) {
            algorithm.arguments.push_back(argument);
        } else if (std::find(taken.begin(), taken.end(), argument.key) != taken.end()) {
            fail(RIMINI_ERROR_SPEC, whole.name, ": ", argument.key, " is given twice");
        }
        taken.push_back(argument.key);
    }
    algorithm = rimini_options(algorithm, plugin->options, Settings::declarations()).explicit_spec();
}

bool Recipe::set(std::string_view option, const std::string& value) {
    if (find_declaration(plugin->options, option) == nullptr) {
        const bool approximate = settings.approximate_geometry;
        if (settings.set(algorithm.name, option, value)) return approximate != settings.approximate_geometry;
    }
    Spec changed = algorithm;
    std::erase_if(changed.arguments, [&](const Argument& argument) { return same_name(argument.key, option); });
    changed.arguments.push_back({lower_case(option), value});
    algorithm = rimini_options(changed, plugin->options, Settings::declarations()).explicit_spec();
    return true;
}

std::optional<Geometry> Recipe::approximate_geometry(const Manifold& manifold) const {
    if (!settings.approximate_geometry) return std::nullopt;
    return std::optional<Geometry>(std::in_place, manifold.context(), manifold.spec(), Geometry::Kind::approximate);
}

}  // namespace rimini::core
