// Writing an algorithm as a class, and running one inside another.
//
// A is constructed from (const Setup&), and has `void start(const Point& x)` and `step(Point& x)`, which returns void
// or a Status. It may have:
//   static constexpr Index needs, flags;           double stationarity(const Point& x);
//   std::optional<double> get(std::string_view);   const char* choice();
//   double bound(Index k, double gap, double distance);
//   LimitingFlow flow();  with  void scale_time(double factor);
//   double potential(const Point& x, double gap, const Point& minimizer);
#pragma once

#include <rimini/kit/objective.hpp>

namespace rimini::kit {

inline constexpr Index exact_geometry = RIMINI_HAS_EXP | RIMINI_HAS_LOG | RIMINI_HAS_TRANSPORT;

struct LimitingFlow {
    std::string spec;
    double time_per_step;
};

namespace detail {

template <class A>
struct RunningAlgorithm {
    explicit RunningAlgorithm(const Setup& setup) : algorithm(setup), geometry(setup.geometry) {}

    A algorithm;
    GeometryView geometry;
    std::string flow_spec;
};

template <class A>
constexpr void add_theory(rimini_algorithm_table& table) {
    using Running = RunningAlgorithm<A>;
    using Self = Hosted<Running>;
    if constexpr (requires { &A::bound; }) {
        table.bound = [](void* self, Index k, double gap, double distance, double* bound) {
            return Self::call(self, [&](Running& r) { *bound = r.algorithm.bound(k, gap, distance); });
        };
    }
    if constexpr (requires { &A::flow; }) {
        table.flow = [](void* self, const char** spec, double* time_per_step) {
            return Self::call(self, [&](Running& r) {
                const LimitingFlow flow = r.algorithm.flow();
                r.flow_spec = flow.spec;
                *spec = r.flow_spec.c_str();
                *time_per_step = flow.time_per_step;
            });
        };
        table.scale_time = [](void* self, double factor) {
            return Self::call(self, [&](Running& r) { r.algorithm.scale_time(factor); });
        };
    }
    if constexpr (requires { &A::potential; }) {
        table.potential = [](void* self, const double* x, double gap, const double* minimizer, double* value) {
            return Self::call(self, [&](Running& r) {
                *value = r.algorithm.potential(r.geometry.point_at(x), gap, r.geometry.point_at(minimizer));
            });
        };
    }
}

template <class A>
constexpr rimini_algorithm_table algorithm_table() {
    using Running = RunningAlgorithm<A>;
    using Self = Hosted<Running>;
    rimini_algorithm_table table{};
    table.struct_size = sizeof table;
    if constexpr (requires { A::needs; }) table.needs = A::needs;
    if constexpr (requires { A::flags; }) table.flags = A::flags;
    table.create = [](const rimini_host* host, const rimini_options* options, const rimini_geometry* m,
                      const rimini_function* f, void** self) {
        return guarded(host, [&] { *self = new Self(host, Setup{{host, options}, GeometryView(m), Objective(f)}); });
    };
    table.destroy = Self::destroy;
    table.start = [](void* self, const double* x) {
        return Self::call(self, [&](Running& r) { return r.algorithm.start(r.geometry.point_at(x)); });
    };
    table.step = [](void* self, double* x) {
        return Self::call(self, [&](Running& r) {
            Point point(x, r.geometry.info().point_size);
            return r.algorithm.step(point);
        });
    };
    if constexpr (requires { &A::stationarity; }) {
        table.stationarity = [](void* self, const double* x, double* norm) {
            return Self::call(self, [&](Running& r) { *norm = r.algorithm.stationarity(r.geometry.point_at(x)); });
        };
    }
    if constexpr (requires { &A::get; }) {
        table.get = [](void* self, const char* name, double* value) -> std::int32_t {
            std::optional<double> found;
            Self::call(self, [&](Running& r) { found = r.algorithm.get(name); });
            if (found) *value = *found;
            return found ? 1 : 0;
        };
    }
    if constexpr (requires { &A::choice; }) {
        table.choice = [](void* self) -> const char* { return Self::of(self).algorithm.choice(); };
    }
    add_theory<A>(table);
    return table;
}

}  // namespace detail

template <class A>
Plugin algorithm(const About& about) {
    static constexpr rimini_algorithm_table table = detail::algorithm_table<A>();
    return {RIMINI_KIND_ALGORITHM, about, &table};
}

// Another algorithm, by its spec, stepped by this one. It has no stopping rule, and remembers no evaluations.
class InnerAlgorithm {
public:
    InnerAlgorithm(const std::string& spec, const GeometryView& geometry, const Objective& objective)
        : algorithm_(geometry.host().create<rimini_algorithm>(geometry.host().raw()->create_algorithm, spec.c_str(),
                                                              geometry.raw(), objective.raw())) {}

    [[nodiscard]] const char* name() const { return algorithm_->name; }
    [[nodiscard]] void* self() const { return algorithm_->self; }
    [[nodiscard]] const rimini_algorithm_table& operations() const { return *algorithm_->operations; }

    void start(const Point& x) const { require(operations().start(self(), x.data())); }
    // After RIMINI_NO_PROGRESS or RIMINI_CANNOT_EVALUATE, x may be spoiled.
    [[nodiscard]] Status step(Point& x) const { return check(operations().step(self(), x.data())); }

    [[nodiscard]] std::optional<double> get(const char* constant) const {
        double value = 0;
        const bool found = operations().get != nullptr && operations().get(self(), constant, &value) == 1;
        return found ? std::optional(value) : std::nullopt;
    }

private:
    Owned<rimini_algorithm> algorithm_;
};

// A whole minimization by the host's loop. The spec takes stopping options.
class Minimizer {
public:
    Minimizer(const std::string& spec, const GeometryView& geometry, const Objective& objective)
        : minimizer_(geometry.host().create<rimini_minimizer>(geometry.host().raw()->create_minimizer, spec.c_str(),
                                                              geometry.raw(), objective.raw())) {}

    // Whether it converged. Either way x is the last good iterate.
    bool run(Point& x) const {
        std::int32_t converged = 0;
        check(minimizer_->run(minimizer_->self, x.data(), &converged));
        return converged != 0;
    }

private:
    Owned<rimini_minimizer> minimizer_;
};

}  // namespace rimini::kit
