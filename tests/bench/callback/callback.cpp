// Both sides of callback-10: the same compiled cost, minimized from many starts by a solver that is set up once.
#include <ceres/gradient_problem.h>
#include <ceres/gradient_problem_solver.h>
#include <ceres/sphere_manifold.h>
#include <rimini/rimini.h>

#include <cstdint>

namespace {

constexpr int n = 10;

struct Rayleigh {
    const double* matrix;
    std::int64_t evaluations = 0;

    void evaluate(const double* x, double* cost, double* gradient) {
        ++evaluations;
        double product[n] = {};
        for (int j = 0; j < n; ++j) {
            for (int i = 0; i < n; ++i) product[i] -= matrix[i + j * n] * x[j];
        }
        double sum = 0;
        for (int i = 0; i < n; ++i) sum += product[i] * x[i];
        *cost = sum / 2;
        if (gradient != nullptr) std::copy_n(product, n, gradient);
    }
};

struct ForCeres final : ceres::FirstOrderFunction {
    explicit ForCeres(Rayleigh* cost) : rayleigh(cost) {}
    bool Evaluate(const double* x, double* cost, double* gradient) const override {
        rayleigh->evaluate(x, cost, gradient);
        return true;
    }
    [[nodiscard]] int NumParameters() const override { return n; }

    Rayleigh* rayleigh;
};

int32_t for_rimini(void* user, int64_t /*size*/, const double* x, double* cost, double* gradient) {
    static_cast<Rayleigh*>(user)->evaluate(x, cost, gradient);
    return RIMINI_OK;
}

}  // namespace

// Each solves from `count` starts in place, and returns how often the cost was evaluated, or -1.

extern "C" std::int64_t solve_with_ceres(const double* matrix, double tolerance, std::int64_t count, double* points) {
    Rayleigh rayleigh{matrix};
    const ceres::GradientProblem problem(new ForCeres(&rayleigh), new ceres::SphereManifold<n>());
    ceres::GradientProblemSolver::Options options;
    options.logging_type = ceres::SILENT;
    options.max_num_iterations = 1000;
    options.function_tolerance = options.parameter_tolerance = 0;
    // Ceres tests the largest entry of a step that is a quarter of the gradient, so this asks no more of it.
    options.gradient_tolerance = tolerance / 4;
    ceres::GradientProblemSolver::Summary summary;
    for (std::int64_t k = 0; k < count; ++k) ceres::Solve(options, problem, points + k * n, &summary);
    return rayleigh.evaluations;
}

extern "C" std::int64_t solve_with_rimini(rimini_context* context, const double* matrix, double tolerance,
                                          std::int64_t count, double* points) {
    Rayleigh rayleigh{matrix};
    rimini_manifold* sphere = nullptr;
    rimini_problem* problem = nullptr;
    rimini_solver* solver = nullptr;
    bool fine = rimini_manifold_create(context, "sphere(n=10)", &sphere) == RIMINI_OK &&
                rimini_problem_create(sphere, for_rimini, &rayleigh, &problem) == RIMINI_OK &&
                rimini_solver_create(problem, nullptr, &solver) == RIMINI_OK &&
                rimini_solver_set(solver, "gradient_tolerance", tolerance) == RIMINI_OK;
    for (std::int64_t k = 0; k < count && fine; ++k) fine = rimini_solver_run(solver, points + k * n, n) == RIMINI_OK;
    rimini_solver_destroy(solver);
    rimini_problem_destroy(problem);
    rimini_manifold_destroy(sphere);
    return fine ? rayleigh.evaluations : -1;
}
