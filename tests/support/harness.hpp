// The C API with owning handles, for tests. A call that should work throws the library's sentence if it does not.
#pragma once

#include <doctest/doctest.h>
#include <rimini/rimini.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace harness {

using Vector = std::vector<double>;

inline int32_t ok(int32_t status) {
    if (status < 0) throw std::runtime_error(rimini_last_error());
    return status;
}

inline bool contains(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

// Whether a call failed with a sentence that has `part` in it.
inline bool refused(int64_t status, const std::string& part) {
    const bool as_expected = status < 0 && contains(rimini_last_error(), part);
    if (!as_expected) MESSAGE("status ", status, ", last error: ", std::string(rimini_last_error()));
    return as_expected;
}

inline int64_t length(const Vector& v) { return static_cast<int64_t>(v.size()); }

// The largest difference of two arrays; NaN if either has one.
inline double difference(const Vector& a, const Vector& b) {
    if (a.size() != b.size()) throw std::runtime_error("the arrays differ in length");
    double largest = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        if (std::isnan(a[i] - b[i])) return a[i] - b[i];
        largest = std::max(largest, std::abs(a[i] - b[i]));
    }
    return largest;
}

template <class T, void (*destroy)(T*)>
class Handle {
public:
    operator T*() const { return handle_.get(); }

protected:
    template <class Create, class... Arguments>
    void create(Create call, Arguments... arguments) {
        T* handle = nullptr;
        ok(call(arguments..., &handle));
        handle_.reset(handle, destroy);
    }

private:
    std::shared_ptr<T> handle_;
};

struct Context : Handle<rimini_context, rimini_context_destroy> {
    explicit Context(const char* options = nullptr) { create(rimini_context_create, options); }
};

inline const Context& shared_context() {
    static const Context context;
    return context;
}

struct Report : Handle<rimini_report, rimini_report_destroy> {
    // For example: Report(rimini_manifold_check, manifold, nullptr)
    template <class Call, class First, class... Arguments>
    Report(Call call, const First& first, Arguments... arguments) {
        create(call, first, arguments...);
    }

    double operator[](const std::string& name) const {
        double value = 0;
        ok(rimini_report_get(*this, name.c_str(), &value));
        return value;
    }
    [[nodiscard]] std::string json() const { return rimini_report_json(*this); }
};

struct Manifold : Handle<rimini_manifold, rimini_manifold_destroy> {
    explicit Manifold(const std::string& spec, const Context& context = shared_context()) {
        create(rimini_manifold_create, context, spec.c_str());
    }

    [[nodiscard]] int64_t size() const { return rimini_manifold_size(*this); }
    double operator[](const char* name) const {
        double value = 0;
        ok(rimini_manifold_get(*this, name, &value));
        return value;
    }

    // Calls an operation whose arguments are input arrays and then an output array.
    template <class Call, class... Inputs>
    [[nodiscard]] Vector apply(Call call, const Inputs&... inputs) const {
        Vector out(size());
        ok(call(*this, inputs.data()..., out.data()));
        return out;
    }

    [[nodiscard]] Vector exp(const Vector& x, const Vector& v) const { return apply(rimini_manifold_exp, x, v); }
    [[nodiscard]] Vector log(const Vector& x, const Vector& y) const { return apply(rimini_manifold_log, x, y); }
    [[nodiscard]] Vector transport(const Vector& x, const Vector& y, const Vector& v) const {
        return apply(rimini_manifold_transport, x, y, v);
    }
    [[nodiscard]] double distance(const Vector& x, const Vector& y) const {
        return apply(rimini_manifold_distance, x, y)[0];
    }
    [[nodiscard]] double inner(const Vector& x, const Vector& u, const Vector& v) const {
        return apply(rimini_manifold_inner, x, u, v)[0];
    }
    [[nodiscard]] Vector random_point(int64_t seed) const {
        Vector x(size());
        ok(rimini_manifold_random_point(*this, seed, x.data()));
        return x;
    }
};

struct Problem : Handle<rimini_problem, rimini_problem_destroy> {
    // Returns the cost, and writes the Euclidean gradient. That is never NULL here.
    using Cost = std::function<double(const double* x, double* gradient)>;

    Problem(const Manifold& manifold, const char* spec) : size(manifold.size()) {
        create(rimini_problem_create_builtin, manifold, spec);
    }

    Problem(const Manifold& manifold, rimini_objective objective, void* user) : size(manifold.size()) {
        create(rimini_problem_create, manifold, objective, user);
    }

    Problem(const Manifold& manifold, Cost cost)
        : size(manifold.size()), cost_(std::make_shared<Cost>(std::move(cost))) {
        const rimini_objective call = [](void* user, int64_t n, const double* x, double* value, double* gradient) {
            Vector unwanted(gradient == nullptr ? n : 0);
            *value = (*static_cast<Cost*>(user))(x, gradient == nullptr ? unwanted.data() : gradient);
            return 0;
        };
        create(rimini_problem_create, manifold, call, cost_.get());
    }

    void set_dense(const char* name, int64_t rows, const Vector& values) const {
        ok(rimini_problem_set_dense(*this, name, rows, length(values) / rows, values.data()));
    }
    [[nodiscard]] Vector initial_point(int64_t seed = 0) const {
        Vector x(size);
        ok(rimini_problem_initial_point(*this, seed, x.data(), size));
        return x;
    }
    [[nodiscard]] double cost(const Vector& x) const {
        double value = 0;
        ok(rimini_problem_evaluate(*this, x.data(), length(x), &value, nullptr));
        return value;
    }
    [[nodiscard]] Vector result(const char* name, const Vector& x) const {
        int64_t rows = 0;
        int64_t columns = 0;
        ok(rimini_problem_result_shape(*this, name, &rows, &columns));
        Vector values(rows * columns);
        ok(rimini_problem_result(*this, name, x.data(), length(x), values.data(), length(values)));
        return values;
    }

    int64_t size;

private:
    std::shared_ptr<Cost> cost_;
};

struct Solver : Handle<rimini_solver, rimini_solver_destroy> {
    explicit Solver(const Problem& problem, const std::string& spec = "auto") : problem_(problem) {
        create(rimini_solver_create, problem, spec.c_str());
    }

    void set(const char* option, double value) const { ok(rimini_solver_set(*this, option, value)); }
    Vector run(Vector x) const {
        ok(rimini_solver_run(*this, x.data(), length(x)));
        return x;
    }
    double operator[](const char* name) const {
        double value = 0;
        ok(rimini_solver_get(*this, name, &value));
        return value;
    }
    [[nodiscard]] std::string stop_reason() const { return rimini_solver_stop_reason(*this); }
    [[nodiscard]] std::string message() const { return rimini_solver_message(*this); }
    [[nodiscard]] Vector history(const char* name) const {
        Vector values(ok(static_cast<int32_t>(rimini_solver_history(*this, name, nullptr, 0))));
        rimini_solver_history(*this, name, values.data(), length(values));
        return values;
    }

private:
    Problem problem_;
};

}  // namespace harness
