#include "host/plugin.hpp"

namespace rimini::core {
namespace {

bool is_name(const char* name) {
    if (name == nullptr) return false;
    const std::string lower = lower_case(name);
    return !lower.empty() && (lower[0] < '0' || lower[0] > '9') &&
           lower.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") == std::string::npos;
}

void require_entry(bool present, std::string_view plugin, const char* entry) {
    if (!present) fail(RIMINI_ERROR_PLUGIN, "the table of ", plugin, " lacks the required entry ", entry);
}

using core::require_operations;

void require_operations(const rimini_algorithm_table& table, std::string_view name) {
    require_entry(table.create != nullptr, name, "create");
    require_entry(table.step != nullptr, name, "step");
    require_entry(table.flow == nullptr || table.scale_time != nullptr, name, "scale_time, which goes with flow");
}

void require_operations(const rimini_problem_table& table, std::string_view name) {
    require_entry(table.create != nullptr, name, "create");
    require_entry(table.open != nullptr, name, "open");
    require_entry(table.evaluate != nullptr, name, "evaluate");
    require_entry(table.data == nullptr || table.set_data != nullptr, name, "set_data, which goes with data");
    require_entry(table.results == nullptr || table.result != nullptr, name, "result, which goes with results");
}

void require_operations(const rimini_flow_table& table, std::string_view name) {
    require_entry(table.create != nullptr, name, "create");
    require_entry(table.integrate != nullptr, name, "integrate");
}

void require_operations(const rimini_check_table& table, std::string_view name) {
    require_entry(table.run != nullptr, name, "run");
}

template <class Table>
Table copy_table(const void* foreign, const std::string& name) {
    if (foreign == nullptr) fail(RIMINI_ERROR_PLUGIN, "the descriptor of ", name, " has no table");
    const auto table = copy_sized<Table>(foreign, text("the table of ", name).c_str());
    require_operations(table, name);
    return table;
}

Declarations copy_options(const rimini_descriptor& descriptor) {
    if (descriptor.option_count < 0 || (descriptor.option_count > 0 && descriptor.options == nullptr)) {
        fail(RIMINI_ERROR_PLUGIN, descriptor.name, " declares ", descriptor.option_count, " options but gives none");
    }
    Declarations options;
    const auto* bytes = reinterpret_cast<const char*>(descriptor.options);
    for (Index i = 0; i < descriptor.option_count; ++i) {
        const auto option = copy_sized<rimini_option>(bytes + i * descriptor.options->struct_size, "an option");
        if (!is_name(option.name) || find_declaration(options, option.name) != nullptr) {
            fail(RIMINI_ERROR_PLUGIN, "option ", i, " of ", descriptor.name, " needs a name of its own");
        }
        if (option.type < RIMINI_OPTION_NUMBER || option.type > RIMINI_OPTION_SPEC) {
            fail(RIMINI_ERROR_PLUGIN, "the option ", option.name, " of ", descriptor.name, " has an unknown type");
        }
        try {
            options.emplace_back(option);
        } catch (const kit::Error& error) {
            fail(RIMINI_ERROR_PLUGIN, descriptor.name, ": ", error.what());
        }
    }
    return options;
}

}  // namespace

const char* kind_name(std::int32_t kind) {
    constexpr const char* names[] = {"manifold", "algorithm", "problem", "flow", "check"};
    return names[kind - RIMINI_KIND_MANIFOLD];
}

Names feature_names(Index features) {
    Names names;
    if ((features & RIMINI_HAS_EXP) != 0) names.emplace_back("exp");
    if ((features & RIMINI_HAS_LOG) != 0) names.emplace_back("log");
    if ((features & RIMINI_HAS_TRANSPORT) != 0) names.emplace_back("transport");
    return names;
}

void require_operations(const rimini_manifold_table& table, std::string_view name) {
    require_entry(table.project_point != nullptr, name, "project_point");
    require_entry(table.project_tangent != nullptr, name, "project_tangent");
    require_entry(table.retract != nullptr || table.exp != nullptr, name, "retract (or exp)");
    require_entry(table.convert_gradient != nullptr || (table.inner == nullptr && table.to_ambient == nullptr), name,
                  "convert_gradient, which goes with inner and to_ambient");
}

Plugin::Plugin(const rimini_descriptor* foreign, std::string file) : origin(std::move(file)) {
    const auto descriptor = copy_sized<rimini_descriptor>(foreign, "a descriptor");
    if (!is_name(descriptor.name)) fail(RIMINI_ERROR_PLUGIN, "a plugin's name must be letters, digits and underscores");
    kind = descriptor.kind;
    name = lower_case(descriptor.name);
    help = descriptor.help != nullptr ? descriptor.help : "";
    example = descriptor.example != nullptr ? descriptor.example : name;
    options = copy_options(descriptor);
    switch (kind) {
        case RIMINI_KIND_MANIFOLD:
            operations = copy_table<rimini_manifold_table>(descriptor.table, name);
            require_entry(table<rimini_manifold_table>().create != nullptr, name, "create");
            break;
        case RIMINI_KIND_ALGORITHM:
            operations = copy_table<rimini_algorithm_table>(descriptor.table, name);
            break;
        case RIMINI_KIND_PROBLEM:
            operations = copy_table<rimini_problem_table>(descriptor.table, name);
            data = split_names(table<rimini_problem_table>().data);
            results = split_names(table<rimini_problem_table>().results);
            break;
        case RIMINI_KIND_FLOW:
            operations = copy_table<rimini_flow_table>(descriptor.table, name);
            break;
        case RIMINI_KIND_CHECK:
            operations = copy_table<rimini_check_table>(descriptor.table, name);
            break;
        default:
            fail(RIMINI_ERROR_PLUGIN, name, " is of kind ", kind, ", which this library does not know");
    }
}

}  // namespace rimini::core
