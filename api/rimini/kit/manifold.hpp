// Writing a manifold as a class.
//
// M is constructed from (const Options&, rimini_manifold_info&), and fills in the info. Its methods are named as the
// entries of rimini_manifold_table, take their arguments after the geometry, and return void or a Status. A method
// `void adjust(rimini_manifold_table&)` may clear the entries that this instance lacks.
#pragma once

#include <rimini/kit/arrays.hpp>
#include <rimini/kit/declare.hpp>

namespace rimini::kit {

namespace detail {

template <class M, auto method, class... Arguments>
Status manifold_entry(const rimini_geometry* m, Arguments... arguments) {
    return guarded(m->host, [&] { return (declarer(method, *static_cast<M*>(m->self)).*method)(arguments...); });
}

template <class M>
constexpr rimini_manifold_table manifold_operations() {
    rimini_manifold_table table{};
    table.struct_size = sizeof table;
    table.destroy = [](void* self) { delete static_cast<M*>(self); };
#define RIMINI_KIT_ENTRY(name) \
    if constexpr (requires { &M::name; }) table.name = manifold_entry<M, &M::name>
    RIMINI_KIT_ENTRY(project_point);
    RIMINI_KIT_ENTRY(project_tangent);
    RIMINI_KIT_ENTRY(prepare_retraction);
    RIMINI_KIT_ENTRY(retract);
    RIMINI_KIT_ENTRY(carry_retraction);
    RIMINI_KIT_ENTRY(prepare_geodesic);
    RIMINI_KIT_ENTRY(exp);
    RIMINI_KIT_ENTRY(carry_geodesic);
    RIMINI_KIT_ENTRY(log);
    RIMINI_KIT_ENTRY(transport);
    RIMINI_KIT_ENTRY(distance);
    RIMINI_KIT_ENTRY(inverse_retract);
    RIMINI_KIT_ENTRY(vector_transport);
    RIMINI_KIT_ENTRY(inner);
    RIMINI_KIT_ENTRY(to_ambient);
    RIMINI_KIT_ENTRY(clean_tangent);
    RIMINI_KIT_ENTRY(convert_gradient);
    RIMINI_KIT_ENTRY(convert_hessian);
    RIMINI_KIT_ENTRY(random_point);
#undef RIMINI_KIT_ENTRY
    if constexpr (requires { &M::extension; }) {
        table.extension = [](const rimini_geometry* m, const char* name) -> const void* {
            return static_cast<M*>(m->self)->extension(name);
        };
    }
    return table;
}

}  // namespace detail

// Constructs an M, and makes its methods the instance's operations.
template <class M>
void* make_manifold(const Options& options, rimini_manifold_info& info) {
    auto manifold = std::make_unique<M>(options, info);
    rimini_manifold_table table = detail::manifold_operations<M>();
    if constexpr (requires { &M::adjust; }) manifold->adjust(table);
    table.struct_size = std::min(table.struct_size, info.operations->struct_size);
    std::memcpy(info.operations, &table, static_cast<std::size_t>(table.struct_size));
    return manifold.release();
}

// A name that stands for several classes, chosen by an option, gives its own `make` that calls make_manifold.
template <class M, void* (*make)(const Options&, rimini_manifold_info&) = make_manifold<M>>
Plugin manifold(const About& about) {
    static constexpr rimini_manifold_table table = [] {
        rimini_manifold_table operations = detail::manifold_operations<M>();
        operations.create = [](const rimini_host* host, const rimini_options* options, rimini_manifold_info* info,
                               void** self) {
            return guarded(host, [&] { *self = make(Options(host, options), *info); });
        };
        return operations;
    }();
    return {RIMINI_KIND_MANIFOLD, about, &table};
}

}  // namespace rimini::kit
