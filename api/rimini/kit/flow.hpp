// Writing a flow as a class.
//
// F is constructed from (const Setup&), and has `static constexpr Index needs` and the method `integrate`, and may have
// `extension`, with the arguments of those entries of rimini_flow_table after `self`.
#pragma once

#include <rimini/kit/objective.hpp>

namespace rimini::kit {

template <class F>
Plugin flow(const About& about) {
    using Self = detail::Hosted<F>;
    static constexpr rimini_flow_table table = [] {
        rimini_flow_table entries{};
        entries.struct_size = sizeof entries;
        entries.needs = F::needs;
        entries.create = [](const rimini_host* host, const rimini_options* options, const rimini_geometry* m,
                            const rimini_function* f, void** self) {
            return guarded(host, [&] {
                *self = new Self(host, Setup{{host, options}, GeometryView(m), Objective(f)});
            });
        };
        entries.destroy = Self::destroy;
        entries.integrate = [](void* self, const double* x0, Index count, const double* times, double* points,
                               double* velocities, double* error) {
            return Self::call(self, [&](F& f) { return f.integrate(x0, count, times, points, velocities, error); });
        };
        if constexpr (requires { &F::extension; }) {
            entries.extension = [](void* self, const char* name) -> const void* {
                return Self::of(self).extension(name);
            };
        }
        return entries;
    }();
    return {RIMINI_KIND_FLOW, about, &table};
}

}  // namespace rimini::kit
