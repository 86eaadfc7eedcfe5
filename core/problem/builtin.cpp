#include "problem/builtin.hpp"

namespace rimini::core {
namespace {

std::string known_name(const Plugin& plugin, const Names& names, std::string_view name, const char* what) {
    std::string lower = lower_case(name);
    if (std::find(names.begin(), names.end(), lower) == names.end()) {
        fail(RIMINI_ERROR_ARGUMENT, plugin.name, " has no ", what, " named ", name, suggestion(name, names));
    }
    return lower;
}

void require_indices_in_range(std::string_view plugin, std::string_view name, const rimini_data& data) {
    for (Index i = 0; i < data.count; ++i) {
        if (data.row[i] >= 0 && data.row[i] < data.rows && data.column[i] >= 0 && data.column[i] < data.columns)
            continue;
        fail(RIMINI_ERROR_ARGUMENT, plugin, ": entry ", i, " of ", name, " has the index (", data.row[i], ", ",
             data.column[i], "), which is out of range for ", data.rows, " rows and ", data.columns,
             " columns; indices count from 0");
    }
}

}  // namespace

Builtin::Builtin(const Context& context, const std::string& manifold, std::string_view spec)
    : geometry_(context, manifold) {
    const Spec parsed = parse_spec(spec);
    plugin_ = &context.registry.find(RIMINI_KIND_PROBLEM, parsed.name);
    const rimini_options options(parsed, plugin_->options);
    spec_ = options.identity();
    call_plugin(plugin_->name, [&] {
        return plugin_->table<rimini_problem_table>().create(&context, &options, geometry_.raw(), &self_);
    });
}

Builtin::~Builtin() {
    if (const auto destroy = std::get_if<rimini_problem_table>(&plugin_->operations)->destroy) destroy(self_);
}

void Builtin::set_data(std::string_view name, const rimini_data& data, bool may_be_empty) {
    const std::string key = known_name(*plugin_, plugin_->data, name, "data");
    if (!may_be_empty && (data.rows == 0 || data.columns == 0)) {
        fail(RIMINI_ERROR_ARGUMENT, plugin_->name, ": ", key, " is empty (", data.rows, " by ", data.columns,
             "), which only a shard's data may be");
    }
    if (data.row != nullptr) require_indices_in_range(plugin_->name, key, data);
    call_plugin(plugin_->name,
                [&] { return plugin_->table<rimini_problem_table>().set_data(self_, key.c_str(), &data); });
    amount_ = std::max(amount_, data.count);
}

BuiltinSource::BuiltinSource(const Builtin& problem, const rimini_geometry* geometry)
    : plugin_(problem.plugin()), table_(plugin_.table<rimini_problem_table>()) {
    rimini_problem_info info{};
    info.struct_size = sizeof info;
    call_plugin(plugin_.name, [&] { return table_.open(problem.self(), geometry, &info, &evaluator_); });
    traits.form = (info.flags & RIMINI_PROBLEM_EUCLIDEAN) != 0 ? Form::euclidean : Form::stored;
    traits.hessian = (info.flags & RIMINI_PROBLEM_HESSIAN) != 0 && table_.hessian != nullptr;
    traits.preconditioner = (info.flags & RIMINI_PROBLEM_PRECONDITIONER) != 0 && table_.precondition != nullptr;
    traits.indivisible = (info.flags & RIMINI_PROBLEM_INDIVISIBLE) != 0;
    traits.stateless = false;
    traits.mass = info.mass;
    traits.algorithm = info.algorithm;
}

BuiltinSource::~BuiltinSource() {
    if (table_.close != nullptr) table_.close(evaluator_);
}

namespace {

// Other remarks, such as RIMINI_NOT_UNIQUE from a logarithm, are no concern of an algorithm.
template <class Call>
Status evaluation(const Plugin& plugin, const Call& call) {
    const std::uint32_t before = errors_recorded();
    const Status status = call();
    if (status < 0) fail_in_plugin(plugin.name, status, errors_recorded() != before);
    return status == RIMINI_CANNOT_EVALUATE ? status : RIMINI_OK;
}

}  // namespace

Status BuiltinSource::evaluate(const double* x, double* cost, double* gradient) {
    return evaluation(plugin_, [&] { return table_.evaluate(evaluator_, x, cost, gradient); });
}

Status BuiltinSource::hessian(const double* x, const double* v, double* product) {
    return evaluation(plugin_, [&] { return table_.hessian(evaluator_, x, v, product); });
}

Status BuiltinSource::precondition(const double* x, const double* v, double* product) {
    return evaluation(plugin_, [&] { return table_.precondition(evaluator_, x, v, product); });
}

double BuiltinSource::rounding() { return table_.rounding != nullptr ? table_.rounding(evaluator_) : 0; }

const void* BuiltinSource::extension(const char* name) {
    return table_.extension != nullptr ? table_.extension(evaluator_, name) : nullptr;
}

bool BuiltinSource::initial_point(Index seed, double* coordinates) {
    if (table_.initial_point == nullptr) return false;
    call_plugin(plugin_.name, [&] { return table_.initial_point(evaluator_, seed, coordinates); });
    return true;
}

std::pair<Index, Index> BuiltinSource::result(std::string_view name, const double* x, double* values) {
    const std::string key = known_name(plugin_, plugin_.results, name, "result");
    Index rows = 0;
    Index columns = 0;
    call_plugin(plugin_.name, [&] { return table_.result(evaluator_, key.c_str(), x, &rows, &columns, values); });
    return {rows, columns};
}

}  // namespace rimini::core
