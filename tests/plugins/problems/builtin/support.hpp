// What the tests of the built-in problems share: seeded data, sparse matrices, and contexts of every kind.
#pragma once

#include <cstdlib>
#include <cstring>

#include "support/harness.hpp"

namespace harness {

inline Vector normal_numbers(int64_t count, int64_t seed) {
    return Manifold("euclidean(n=" + std::to_string(count) + ")").random_point(seed);
}

inline std::string sized(const std::string& name, int64_t n, int64_t p = 0) {
    return name + "(n=" + std::to_string(n) + (p > 0 ? ", p=" + std::to_string(p) : "") + ")";
}

inline Vector times(double factor, Vector v) {
    for (double& value : v) value *= factor;
    return v;
}

// Of column-major matrices; a has `rows` rows.
inline Vector product(const Vector& a, int64_t rows, const Vector& b) {
    const int64_t depth = length(a) / rows, columns = length(b) / depth;
    Vector c(rows * columns);
    for (int64_t j = 0; j < columns; ++j) {
        for (int64_t k = 0; k < depth; ++k) {
            for (int64_t i = 0; i < rows; ++i) c[i + j * rows] += a[i + k * rows] * b[k + j * depth];
        }
    }
    return c;
}

inline Vector transposed(const Vector& a, int64_t rows) {
    Vector t(a.size());
    for (int64_t k = 0; k < length(a); ++k) t[k / rows + k % rows * (length(a) / rows)] = a[k];
    return t;
}

struct Sparse {
    Sparse(int64_t height, int64_t width) : rows(height), columns(width) {}

    void add(int64_t i, int64_t j, double value) {
        row.push_back(i);
        column.push_back(j);
        values.push_back(value);
    }
    int32_t give(const Problem& problem, const char* name) const {
        return rimini_problem_set_sparse(problem, name, rows, columns, length(values), row.data(), column.data(),
                                         values.data());
    }

    int64_t rows, columns;
    std::vector<int64_t> row, column;
    Vector values;
};

inline Vector gradient_at(const Problem& problem, const Vector& x) {
    double cost = 0;
    Vector gradient(x.size());
    ok(rimini_problem_evaluate(problem, x.data(), length(x), &cost, gradient.data()));
    return gradient;
}

inline Vector solved(const Problem& problem, const std::string& spec, const Vector& start) {
    const Solver solver(problem, spec);
    Vector x = solver.run(start);
    CHECK_MESSAGE(solver["converged"] == 1, spec, ": ", solver.message());
    return x;
}

inline void check_derivatives(const Problem& problem, const Vector& x, bool with_hessian = true) {
    const Report gradient(rimini_problem_check_gradient, problem, nullptr, x.data());
    CHECK_MESSAGE(gradient["passed"] == 1, gradient.json());
    if (!with_hessian) return;
    const Report hessian(rimini_problem_check_hessian, problem, nullptr, x.data());
    CHECK_MESSAGE(hessian["passed"] == 1, hessian.json());
}

// One context for each instruction set that was built and that the processor has.
inline std::vector<Context> contexts_by_instruction_set() {
    const char* given = std::getenv("RIMINI_ISA");
    const std::string before = given != nullptr ? given : "";
    std::vector<Context> contexts;
    for (const char* name : {"baseline", "avx2", "avx512"}) {
        setenv("RIMINI_ISA", name, 1);
        rimini_context* probe = nullptr;
        if (rimini_context_create(nullptr, &probe) == RIMINI_OK) contexts.emplace_back();
        rimini_context_destroy(probe);
    }
    before.empty() ? unsetenv("RIMINI_ISA") : setenv("RIMINI_ISA", before.c_str(), 1);
    REQUIRE(!contexts.empty());
    return contexts;
}

inline void check_same_bits_on_any_threads(const std::function<Vector(const Context&)>& compute) {
    const Vector alone = compute(shared_context());
    for (const char* options : {"threads=2", "threads=5"}) CHECK(difference(compute(Context(options)), alone) == 0);
}

}  // namespace harness
