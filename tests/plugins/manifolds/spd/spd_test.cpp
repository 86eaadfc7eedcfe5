// Closed forms and hard cases of spd and hpd. Their geometric identities are the conformance suite's.
#include "support/harness.hpp"

using namespace harness;

namespace {

const std::string metrics[] = {"affine_invariant", "log_euclidean", "bures_wasserstein"};
const Vector identity = {1, 0, 0, 1};

Manifold spd(const std::string& metric, int n = 2) {
    return Manifold("spd(n=" + std::to_string(n) + ", metric=" + metric + ")");
}

Vector times(double factor, Vector x) {
    for (double& entry : x) entry *= factor;
    return x;
}

double relative_error(double value, double exact) { return std::abs(value / exact - 1); }

}  // namespace

TEST_CASE("the affine-invariant metric is right for matrices that do not commute") {
    const Manifold m("spd(n=2)");
    const Vector x = {1, 0, 0, 4}, v = {0, 1, 1, 0};
    CHECK(relative_error(m.inner(x, v, v), 0.5) < 1e-15);
    CHECK(relative_error(m.distance(x, {2, 1, 1, 2}), 1.30284828758557) < 1e-14);
    const double c = std::cosh(0.5), s = std::sinh(0.5);
    CHECK(difference(m.exp(x, v), {c, 2 * s, 2 * s, 4 * c}) < 4e-15);
}

TEST_CASE("transport from the identity to Y is the congruence by the root of Y") {
    // The root is [[2, 1], [1, 2]].
    CHECK(difference(Manifold("spd(n=2)").transport(identity, {5, 4, 4, 5}, {1, 0, 0, 0}), {4, 2, 2, 1}) < 1e-14);
}

TEST_CASE("the other metrics have their closed-form distances") {
    const Vector x = {1, 0, 0, 4}, y = {2, 1, 1, 2};
    // log Y has ln(3)/2 in every entry.
    const double half = std::log(3.0) / 2;
    const double flat = std::sqrt(3 * half * half + std::pow(half - std::log(4.0), 2));
    CHECK(relative_error(spd("log_euclidean").distance(x, y), flat) < 1e-14);
    // For n = 2, tr √(XY) = √(tr XY + 2√det XY).
    const double transport_cost = std::sqrt(5 + 4 - 2 * std::sqrt(10 + 2 * std::sqrt(12.0)));
    CHECK(relative_error(spd("bures_wasserstein").distance(x, y), transport_cost) < 1e-14);
}

TEST_CASE("bures_wasserstein declares that it has no transport, and its geodesics end at the boundary") {
    const Manifold m = spd("bures_wasserstein");
    CHECK(m["has_transport"] == 0);
    Vector y(4);
    CHECK(rimini_manifold_exp(m, identity.data(), times(-3, identity).data(), y.data()) < 0);
}

TEST_CASE("a Hermitian matrix is as far from the identity as its eigenvalues say") {
    // [[2, i], [-i, 2]] has the eigenvalues 1 and 3.
    const Vector one = {1, 0, 0, 0, 0, 0, 1, 0}, x = {2, 0, 0, -1, 0, 1, 2, 0};
    const Manifold m("hpd(n=2)");
    CHECK(m["dimension"] == 4);
    CHECK(difference(m.log(one, x), times(std::log(3.0) / 2, {1, 0, 0, -1, 0, 1, 1, 0})) < 1e-15);
    const Vector only_symmetric = {2, 0, 0, 1, 0, 1, 2, 0};
    CHECK(rimini_manifold_check_point(m, only_symmetric.data()) == RIMINI_ERROR_POINT);
}

TEST_CASE("short distances keep their digits, and coincident points have none") {
    const double step = 0x1p-40;
    const Vector x = {2, 1, 1, 2}, y = times(1 + step, x);
    const double exact[] = {std::sqrt(2.0) * std::log1p(step), std::sqrt(2.0) * std::log1p(step),
                            2 * step / (1 + std::sqrt(1 + step))};
    for (int k = 0; k < 3; ++k) {
        CAPTURE(metrics[k]);
        const Manifold m = spd(metrics[k]);
        CHECK(relative_error(m.distance(x, y), exact[k]) < 1e-14);
        CHECK(m.distance(x, x) == 0);
        CHECK(m.log(x, x) == Vector(4));
    }
}

TEST_CASE("equal and nearly equal eigenvalues give the limit of the divided difference") {
    const Manifold m = spd("log_euclidean");
    const Vector v = {0, 1, 1, 0};
    CHECK(relative_error(m.inner({100, 0, 0, 100 + 1e-13}, v, v), 2e-4) < 1e-14);
    CHECK(relative_error(m.inner(identity, v, v), 2) < 1e-15);
    // tr X is tr exp(S), whose Hessian at S = 0 is the identity.
    CHECK(difference(m.apply(rimini_manifold_convert_hessian, identity, identity, v, Vector(4)), v) < 1e-15);
}

TEST_CASE("spd(n=1) is the positive numbers") {
    CHECK(relative_error(Manifold("spd(n=1)").distance({2}, {8}), std::log(4.0)) < 1e-15);
}

TEST_CASE("no test of a point depends on its scale") {
    const Manifold m("spd(n=2)");
    for (const double scale : {1e-300, 1e-27, 1e26, 1e300}) {
        CAPTURE(scale);
        CHECK(relative_error(m.distance(times(scale, {1, 0, 0, 4}), times(scale, {2, 1, 1, 2})), 1.30284828758557) <
              1e-14);
        CHECK(refused(rimini_manifold_check_point(m, times(scale, {2, 2, 2, 2}).data()), "not positive definite"));
    }
    CHECK(relative_error(m.distance(times(1e-300, identity), times(1e300, identity)),
                         std::sqrt(2.0) * 600 * std::log(10.0)) < 1e-14);
}

TEST_CASE("small eigenvalues survive between distant points") {
    // The eigenvalues are 2^40 and 1, and the entries exact.
    const Vector y = {0x1p39 + 0.5, 0x1p39 - 0.5, 0x1p39 - 0.5, 0x1p39 + 0.5};
    const Manifold m("spd(n=2)");
    CHECK(relative_error(m.distance(identity, y), 40 * std::log(2.0)) < 1e-9);
    CHECK(relative_error(m.distance({1e-12, 0, 0, 1e12}, {1e12, 0, 0, 1e-12}), std::sqrt(2.0) * std::log(1e24)) <
          1e-14);
}

TEST_CASE("rounding may break symmetry and nothing else may, and outputs are exactly symmetric") {
    const Vector nearly = {2, 1 + 1e-15, 1, 2}, triangular = {2, 0, 1, 2};
    for (const std::string& metric : metrics) {
        CAPTURE(metric);
        CHECK(rimini_manifold_check_point(spd(metric), nearly.data()) == RIMINI_OK);
        CHECK(rimini_manifold_check_point(spd(metric), triangular.data()) == RIMINI_ERROR_POINT);
        const Manifold m = spd(metric, 3);
        const Vector x = m.random_point(1), v = m.log(x, m.random_point(2));
        for (const Vector& out : {x, v, m.exp(x, v)}) CHECK((out[1] == out[3] && out[2] == out[6] && out[5] == out[7]));
    }
}

TEST_CASE("the gradient of the trace is Riemannian") {
    const Manifold m("spd(n=2)");
    CHECK(difference(m.apply(rimini_manifold_convert_gradient, Vector{2, 0, 0, 3}, identity), {4, 0, 0, 9}) < 1e-14);
}

TEST_CASE("every metric passes the conformance suite, real and complex") {
    for (const std::string start : {"spd(n=1", "spd(n=4", "spd(n=11", "hpd(n=3"}) {
        for (const std::string& metric : metrics) {
            const Report report(rimini_manifold_check,
                                Manifold(std::string(start).append(", metric=").append(metric) + ")"), nullptr);
            INFO(start, " ", metric, " ", report.json());
            CHECK(report["passed"] == 1);
        }
    }
}
