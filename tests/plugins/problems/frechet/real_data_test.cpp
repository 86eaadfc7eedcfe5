// Means of public data sets, against answers computed with NumPy and SciPy.
#include <fstream>
#include <numbers>

#include "instruction_sets.hpp"

using namespace harness;

namespace {

std::ifstream open_data(const std::string& name) {
    const char* folder = std::getenv("RIMINI_DATA_DIR");
    REQUIRE(folder != nullptr);
    std::ifstream file(folder + ("/" + name), std::ios::binary);
    REQUIRE(file.good());
    return file;
}

// The numbers of an .npy file of doubles are its last bytes.
Vector last_doubles(const std::string& name, int64_t count) {
    Vector values(count);
    const auto bytes = static_cast<std::streamsize>(count * sizeof(double));
    REQUIRE(open_data(name).seekg(-bytes, std::ios::end).read(reinterpret_cast<char*>(values.data()), bytes).good());
    return values;
}

struct Answer {
    Vector x;
    double cost, passes;
};

Answer mean_of(const std::string& spec, const Vector& points, const Context& context) {
    const Problem problem(Manifold(spec, context), "frechet_mean");
    problem.set_dense("points", problem.size, points);
    const Solver solver(problem);
    const Vector x = solver.run(problem.initial_point());
    CHECK(solver["converged"] == 1);
    return {x, solver["cost"], solver["gradient_evaluations"]};
}

void check_covariances(const std::string& name, int64_t count, int64_t n, double cost, double trace) {
    const Vector points = last_doubles(name, count * n * n);
    for (const auto& isa : on_every_instruction_set("threads=2")) {
        CAPTURE(isa.first);
        const Answer mean = mean_of("spd(n=" + std::to_string(n) + ")", points, isa.second);
        double sum = 0;
        for (int64_t i = 0; i < n; ++i) sum += mean.x[i * (n + 1)];
        CHECK(std::abs(mean.cost / cost - 1) < 1e-10);
        CHECK(std::abs(sum / trace - 1) < 1e-8);
        CHECK(mean.passes <= 6);
    }
}

}  // namespace

TEST_CASE("EEG covariances with eigenvalues near 1e-27 have the known mean") {
    check_covariances("spd/eeg-erp.npy", 216, 32, 12.8077851219, 6.25413294014e-26);
}

TEST_CASE("connectomes have the known mean") {
    check_covariances("spd/connectomes.npy", 86, 28, 31.673746675, 10.404700362);
}

TEST_CASE("earthquakes all over the globe have the known mean") {
    const auto place = [](double latitude, double longitude) {
        const double a = latitude * std::numbers::pi / 180, b = longitude * std::numbers::pi / 180;
        return Vector{std::cos(a) * std::cos(b), std::cos(a) * std::sin(b), std::sin(a)};
    };
    std::ifstream file = open_data("sphere/earthquakes-23k.csv");
    std::string line;
    std::getline(file, line);
    Vector points;
    while (std::getline(file, line)) {
        char* rest = nullptr;
        const double latitude = std::strtod(line.c_str() + line.find(',') + 1, &rest);
        for (const double entry : place(latitude, std::strtod(rest + 1, nullptr))) points.push_back(entry);
    }
    REQUIRE(points.size() == 3 * 23412UL);
    for (const auto& isa : on_every_instruction_set("threads=2")) {
        CAPTURE(isa.first);
        const Answer mean = mean_of("sphere(n=3)", points, isa.second);
        CHECK(std::abs(mean.cost - 0.763531322899) < 1e-11);
        CHECK(difference(mean.x, place(0.8802603, 168.2877623)) < 1e-7);
    }
}
