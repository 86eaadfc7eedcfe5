// The SPD mean of Kim and Yang's experiment, at a size that takes a second.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "commands/commands.hpp"
#include "commands/compare.hpp"

namespace rimini::cli {
namespace {

constexpr std::int64_t side = 30;
constexpr std::int64_t matrix_count = 50;
constexpr double condition = 1e6;

// Q·diag(λ)·Qᵀ, with the λ in geometric progression and Q a product of random reflections.
std::vector<double> random_spd_matrix(const Manifold& sphere, std::int64_t seed) {
    std::vector<double> matrix(side * side);
    for (std::int64_t i = 0; i < side; ++i) matrix[i * (side + 1)] = std::pow(condition, -1.0 * i / (side - 1));
    std::vector<double> normal(side);
    for (std::int64_t k = 0; k < side; ++k) {
        check(rimini_manifold_random_point(sphere.get(), seed * side + k, normal.data()));
        for (int hand = 0; hand < 2; ++hand) {
            for (auto row = matrix.begin(); row != matrix.end(); row += side) {
                const double along = 2 * std::inner_product(normal.begin(), normal.end(), row, 0.0);
                for (std::int64_t j = 0; j < side; ++j) row[j] -= along * normal[j];
            }
            transpose_each(matrix, side, side, 1);
        }
    }
    return matrix;
}

}  // namespace

int demo(Invocation& invocation) {
    check_outputs(invocation.arguments);
    const Manifold sphere(invocation.context(), concat("sphere(n=", side, ')'));
    std::vector<double> points;
    for (std::int64_t i = 0; i < matrix_count; ++i) {
        const std::vector<double> matrix = random_spd_matrix(sphere, i);
        points.insert(points.end(), matrix.begin(), matrix.end());
    }

    const Manifold spd(invocation.context(), concat("spd(n=", side, ')'));
    const auto problem = create<rimini_problem>(rimini_problem_create_builtin, spd.get(), "frechet_mean");
    set_dense(problem.get(), "points", spd.size(), points, "the generated data");
    Point start(spd.size());
    check(rimini_problem_initial_point(problem.get(), 0, start.data(), spd.size()));

    Json description;
    description.set("problem", "frechet_mean");
    description.set("manifold", spd.spec());
    description.set("points", matrix_count);
    const std::string title = concat("The mean of ", matrix_count, " generated SPD matrices, ", side, 'x', side,
                                     " with condition number ", rounded(condition, 1));
    const std::vector<std::string> specs{
        "rgd(L=10)", "ragd(L=10, mu=1)", "sirnag(L=10, mu=1)", "rnag_sc(L=10, mu=1)", "rnag", "lbfgs", "auto"};
    return compare_algorithms(invocation, problem.get(), start, specs, title, description);
}

}  // namespace rimini::cli
