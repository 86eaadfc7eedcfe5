#include <cstdio>
#include <rimini/rimini.hpp>

int main() try {
    const std::vector<Eigen::Matrix2d> covariances{Eigen::Matrix2d{{2, 1}, {1, 2}}, Eigen::Matrix2d{{1, 0}, {0, 3}}};

    const rimini::Manifold<Eigen::Matrix2d> spd("spd(n=2)");
    rimini::Problem problem(spd, "frechet_mean");
    problem.set_data("points", covariances);
    const Eigen::Matrix2d mean = rimini::minimize(problem).x;

    std::printf("mean %.6f %.6f %.6f\n", mean(0, 0), mean(0, 1), mean(1, 1));
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
