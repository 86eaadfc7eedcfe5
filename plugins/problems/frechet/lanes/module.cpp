#include "problems/frechet/lanes/spd.hpp"
#include "problems/frechet/lanes/sphere.hpp"

namespace rimini::frechet {
namespace {

// Two and three rows have closed forms, and loops over them would cost more than their arithmetic.
template <class Body>
auto with_size(Index n, double* work, const Body& body) {
    if (n == 2) return body(SpdLanes(Fixed<2>(), work));
    if (n == 3) return body(SpdLanes(Fixed<3>(), work));
    return body(SpdLanes(n, work));
}

bool admit(Index n, const Given& given, double shrinkage, double margin, double* stored, double* work) {
    return with_size(n, work, [&](const auto& spd) { return spd.admit(given, shrinkage, margin, stored); });
}

void sum_shapes(Index n, const Run& run, double* sums, double* work) {
    with_size(n, work, [&](const auto& spd) { spd.sum_shapes(run, sums); });
}

bool sum_logs(Index n, const Run& run, const double* inverse_factor, bool with_gradient, const CarefulSpectrum& careful,
              double* sums, double* work) {
    return with_size(n, work,
                     [&](const auto& spd) { return spd.sum_logs(run, inverse_factor, with_gradient, careful, sums); });
}

void sum_curvature(Index n, const Run& run, const double* tangent, double* sums, double* work) {
    with_size(n, work, [&](const auto& spd) { spd.sum_curvature(run, tangent, sums); });
}

constexpr LaneTable table = {lanes,
                             {admit, sum_shapes, sum_logs, sum_curvature},
                             {sphere::admit, sphere::sum_points, sphere::sum_logs, sphere::sum_curvature}};

}  // namespace
}  // namespace rimini::frechet

extern "C" __attribute__((visibility("default"))) const void* rimini_module_v1() { return &rimini::frechet::table; }
