// Writing a problem as two classes: P holds the data, and P::Evaluator the scratch space of one solve.
//
// P is constructed from (const Options&, const GeometryView&). It may have `static constexpr const char* data` with
// `void set_data(std::string_view name, const rimini_data&)`, and `static constexpr const char* results`.
// P::Evaluator is constructed from (const P&, const GeometryView&, rimini_problem_info&), and fills in the info. Its
// methods are named as the entries of rimini_problem_table from `evaluate` on, and take their arguments after the
// evaluator.
#pragma once

#include <rimini/kit/declare.hpp>
#include <rimini/kit/geometry.hpp>

namespace rimini::kit {

// Refuses data with a NaN or an infinity, naming its place.
inline void require_finite(std::string_view name, const rimini_data& data) {
    if (all_finite(data.count, data.values)) return;
    const Index i =
        std::find_if(data.values, data.values + data.count, [](double v) { return !std::isfinite(v); }) - data.values;
    const bool dense = data.row == nullptr;
    fail(RIMINI_ERROR_ARGUMENT, name, " has a value that is not finite (", std::isnan(data.values[i]) ? "NaN" : "inf",
         ") in row ", dense ? i % data.rows : data.row[i], " of column ", dense ? i / data.rows : data.column[i],
         ", counting from 0");
}

namespace detail {

template <class E, auto method, class... Arguments>
Status evaluator_entry(void* self, Arguments... arguments) {
    return Hosted<E>::call(self, [&](E& evaluator) { return (declarer(method, evaluator).*method)(arguments...); });
}

template <class P>
constexpr rimini_problem_table problem_table() {
    using E = typename P::Evaluator;
    rimini_problem_table table{};
    table.struct_size = sizeof table;
    table.create = [](const rimini_host* host, const rimini_options* options, const rimini_geometry* m, void** self) {
        return guarded(host, [&] { *self = new Hosted<P>(host, Options(host, options), GeometryView(m)); });
    };
    table.destroy = Hosted<P>::destroy;
    if constexpr (requires { &P::set_data; }) {
        table.data = P::data;
        table.set_data = [](void* self, const char* name, const rimini_data* data) {
            return Hosted<P>::call(self, [&](P& problem) { problem.set_data(name, *data); });
        };
    }
    table.open = [](void* self, const rimini_geometry* m, rimini_problem_info* info, void** evaluator) {
        return Hosted<P>::call(
            self, [&](const P& problem) { *evaluator = new Hosted<E>(m->host, problem, GeometryView(m), *info); });
    };
    table.close = Hosted<E>::destroy;
    table.evaluate = evaluator_entry<E, &E::evaluate>;
    if constexpr (requires { &E::hessian; }) table.hessian = evaluator_entry<E, &E::hessian>;
    if constexpr (requires { &E::precondition; }) table.precondition = evaluator_entry<E, &E::precondition>;
    if constexpr (requires { &E::initial_point; }) table.initial_point = evaluator_entry<E, &E::initial_point>;
    if constexpr (requires { &E::result; }) {
        table.results = P::results;
        table.result = evaluator_entry<E, &E::result>;
    }
    if constexpr (requires { &E::rounding; }) {
        table.rounding = [](void* self) -> double { return Hosted<E>::of(self).rounding(); };
    }
    if constexpr (requires { &E::extension; }) {
        table.extension = [](void* self, const char* name) -> const void* {
            return Hosted<E>::of(self).extension(name);
        };
    }
    return table;
}

}  // namespace detail

template <class P>
Plugin problem(const About& about) {
    static constexpr rimini_problem_table table = detail::problem_table<P>();
    return {RIMINI_KIND_PROBLEM, about, &table};
}

}  // namespace rimini::kit
