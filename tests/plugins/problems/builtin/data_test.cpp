// The known answers of public data, computed with NumPy and SciPy.
#include <fstream>
#include <map>

#include "plugins/problems/builtin/support.hpp"

using namespace harness;

namespace {

std::ifstream open_data(const std::string& name) {
    const char* folder = std::getenv("RIMINI_DATA_DIR");
    std::ifstream file(std::string(folder != nullptr ? folder : ".") + "/" + name);
    if (!file) throw std::runtime_error("cannot read " + name + " in RIMINI_DATA_DIR");
    return file;
}

// From a Matrix Market file that holds one triangle.
Sparse read_symmetric(const std::string& name) {
    std::ifstream file = open_data("sparse/" + name + ".mtx");
    std::string line;
    std::getline(file, line);
    const bool is_pattern = contains(line, "pattern");
    while (file.peek() == '%') std::getline(file, line);
    int64_t i = 0, j = 0, count = 0;
    file >> i >> j >> count;
    Sparse a(i, j);
    for (double value = 1; file >> i >> j && (is_pattern || file >> value);) {
        a.add(i - 1, j - 1, value);
        if (i != j) a.add(j - 1, i - 1, value);
    }
    return a;
}

void check_largest(const std::string& manifold, const Sparse& a, const Vector& known) {
    const Problem problem(Manifold(manifold), "rayleigh");
    ok(a.give(problem, "matrix"));
    const Vector found = problem.result("eigenvalues", solved(problem, "auto", problem.initial_point()));
    for (int64_t k = 0; k < length(found); ++k) CHECK(std::abs(found[k] / known[k] - 1) < 1e-10);
}

}  // namespace

TEST_CASE("auto finds the largest eigenvalue, and the three largest, of SuiteSparse matrices") {
    const std::map<std::string, Vector> largest{{"1138_bus", {30148.794422, 30010.4900367, 30001.3038714}},
                                                {"bcsstk08", {76570338662.8, 44164057454.5, 27115071793.3}},
                                                {"bcsstk09", {67603036.4456, 67202978.7321, 67202978.7321}},
                                                {"hangGlider_2", {5042.84907821, 4311.51635332, 3835.17154087}},
                                                {"ca-GrQc", {45.6166621763, 38.1219644888, 34.007159137}},
                                                {"bcspwr10", {6.81535609627, 6.77117189075, 6.34039568692}},
                                                {"crack", {6.44944303383, 6.44238035687, 6.43695831225}},
                                                {"G1", {48.7874941742, 13.3577148493, 13.1678719079}}};
    for (const auto& entry : largest) {
        INFO(entry.first);
        const Sparse a = read_symmetric(entry.first);
        check_largest(sized("sphere", a.rows), a, entry.second);
        check_largest(sized("grassmann", a.rows, 3), a, entry.second);
    }
}

TEST_CASE("a fit of rank 5 predicts every tenth MovieLens rating to within 0.92") {
    std::ifstream file = open_data("ratings/ml-latest-small/ratings.csv");
    Sparse training(9724, 610), held_out(9724, 610);
    std::map<int64_t, int64_t> films;
    std::string line;
    std::getline(file, line);
    double sum = 0;
    for (int64_t k = 1; std::getline(file, line); ++k) {
        char* next = line.data();
        const int64_t user = std::strtoll(next, &next, 10), film = std::strtoll(next + 1, &next, 10);
        const double rating = std::strtod(next + 1, nullptr);
        (k % 10 == 0 ? held_out : training).add(films.emplace(film, films.size()).first->second, user - 1, rating);
        if (k % 10 != 0) sum += rating;
    }
    for (Sparse* part : {&training, &held_out}) {
        for (double& rating : part->values) rating -= sum / length(training.values);
    }

    const Problem problem(Manifold("grassmann(n=9724, p=5)"), "matrix_completion(lambda=0.1)");
    ok(training.give(problem, "entries"));
    ok(held_out.give(problem, "queries"));
    const Vector u = solved(problem, "auto(relative_tolerance=1e-4)", problem.initial_point());
    const Vector predictions = problem.result("predictions", u);
    double squares = 0;
    for (int64_t k = 0; k < length(predictions); ++k) squares += std::pow(predictions[k] - held_out.values[k], 2);
    CHECK(std::sqrt(squares / length(held_out.values)) <= 0.92);
    CHECK(problem.cost(u) <= 1.005 * 23021.2);
}
