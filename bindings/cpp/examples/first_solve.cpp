#include <cstdio>
#include <rimini/rimini.hpp>

int main() try {
    Eigen::Matrix3d a;
    a << 2, 1, 0, 1, 2, 1, 0, 1, 2;

    // The least value of x'Ax on the unit sphere is the smallest eigenvalue of A.
    const auto cost = [&](const auto& x, auto& gradient) {
        gradient = 2 * a * x;
        return x.dot(a * x);
    };
    const auto result = rimini::minimize("sphere(n=3)", cost, Eigen::Vector3d(1, 0, 0));

    std::printf("eigenvalue %.6f after %s\n", result.cost, result.stop_reason.c_str());
    return result.converged ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
