#include "calls/report_call.hpp"
#include "solver/settings.hpp"

namespace rimini::core {
namespace {

void list_options(const Declarations& options, rimini_report& list) {
    constexpr const char* types[] = {"number", "integer", "word", "spec"};
    for (const Declaration& option : options) {
        rimini_report& node = list.at(option.name);
        node.at("type").set_text(types[option.type - RIMINI_OPTION_NUMBER]);
        node.at("help").set_text(option.help);
        node.at("required").set_flag(option.has(RIMINI_OPTION_REQUIRED));
        node.at("repeated").set_flag(option.has(RIMINI_OPTION_REPEATED));
        node.at("above_minimum").set_flag(option.has(RIMINI_OPTION_ABOVE_MINIMUM));
        if (option.by_default) node.at("default").set_text(option.by_default->text);
        if (!option.choices.empty()) node.at("choices").set_list(option.choices);
        if (option.type > RIMINI_OPTION_INTEGER) continue;
        if (std::isfinite(option.minimum)) node.at("minimum").set_number(option.minimum);
        if (std::isfinite(option.maximum)) node.at("maximum").set_number(option.maximum);
    }
}

Names present(std::initializer_list<std::pair<const char*, bool>> entries) {
    Names names;
    for (const auto& [name, is_there] : entries) {
        if (is_there) names.emplace_back(name);
    }
    return names;
}

// An instance may edit its table, so the example's tells more than the descriptor's.
Names manifold_operations(const Context& context, const Plugin& plugin) {
    rimini_manifold_table table = plugin.table<rimini_manifold_table>();
    const SavedError saved;
    if (guarded([&] { table = Geometry(context, plugin.example).native(); }) == RIMINI_ERROR_MEMORY)
        throw std::bad_alloc();
    saved.restore();
    return present({{"retract", true},
                    {"exp", table.exp != nullptr},
                    {"log", table.log != nullptr},
                    {"transport", table.transport != nullptr},
                    {"distance", table.distance != nullptr || table.log != nullptr},
                    {"convert_hessian", table.convert_hessian != nullptr}});
}

void list_operations(const Context& context, const Plugin& plugin, rimini_report& node) {
    rimini_report& operations = node.at("operations");
    if (plugin.kind == RIMINI_KIND_MANIFOLD) {
        operations.set_list(manifold_operations(context, plugin));
    } else if (const auto* algorithm = std::get_if<rimini_algorithm_table>(&plugin.operations)) {
        operations.set_list(present({{"step", true},
                                     {"penalty", (algorithm->flags & RIMINI_ALGORITHM_PENALTY) != 0},
                                     {"bound", algorithm->bound != nullptr},
                                     {"flow", algorithm->flow != nullptr},
                                     {"potential", algorithm->potential != nullptr}}));
        node.at("needs").set_list(feature_names(algorithm->needs));
    } else if (const auto* problem = std::get_if<rimini_problem_table>(&plugin.operations)) {
        operations.set_list(present({{"evaluate", true},
                                     {"hessian", problem->hessian != nullptr},
                                     {"precondition", problem->precondition != nullptr},
                                     {"initial_point", problem->initial_point != nullptr}}));
        node.at("data").set_list(plugin.data);
        node.at("results").set_list(plugin.results);
    } else if (const auto* flow = std::get_if<rimini_flow_table>(&plugin.operations)) {
        operations.set_list({"integrate"});
        node.at("needs").set_list(feature_names(flow->needs));
    } else {
        operations.set_list({"run"});
    }
}

void list(const Context& context, rimini_report& report) {
    const auto group = [&](std::int32_t kind) -> rimini_report& { return report.at(text(kind_name(kind), 's')); };
    for (std::int32_t kind = RIMINI_KIND_MANIFOLD; kind <= RIMINI_KIND_CHECK; ++kind) group(kind);
    for (const Plugin* plugin : context.registry.plugins()) {
        rimini_report& node = group(plugin->kind).at(plugin->name);
        node.at("help").set_text(plugin->help);
        node.at("origin").set_text(plugin->origin);
        node.at("bundled").set_flag(plugin->origin.starts_with(bundled_plugin_folder() + '/'));
        node.at("example").set_text(plugin->example);
        list_operations(context, *plugin, node);
        list_options(plugin->options, node.at("options"));
    }
    list_options(Settings::declarations(), report.at("solver_options"));
    rimini_report& failures = report.at("failures");
    failures.set_list({});
    for (const auto& [file, reason] : context.registry.failures()) {
        rimini_report& failure = failures.at(text(failures.children.size()));
        failure.at("file").set_text(file);
        failure.at("reason").set_text(reason);
    }
    report.at("instruction_set").set_text(name_of(context.instruction_set));
    report.at("threads").set_number(static_cast<double>(context.threads));
}

}  // namespace
}  // namespace rimini::core

int32_t rimini_context_list(const rimini_context* context, rimini_report** out) {
    using namespace rimini::core;
    return create_report(out, [&](rimini_report& report) { list(*object_of(context, "context"), report); });
}
