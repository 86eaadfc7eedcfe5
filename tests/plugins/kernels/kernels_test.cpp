// Each routine against its defining identity, evaluated by plain loops, on every instruction set of this processor.
#include "kernels/kernels.hpp"

#include <dlfcn.h>
#include <doctest/doctest.h>

#include <random>
#include <sstream>
#include <string>

using namespace rimini::kernels;

namespace {

const void* open_module(const std::string& name) {
    void* library = dlopen((MODULE_DIR "/" + name + ".so").c_str(), RTLD_NOW | RTLD_LOCAL);
    REQUIRE(library != nullptr);
    return reinterpret_cast<const void* (*)()>(dlsym(library, "rimini_module_v1"))();
}

bool processor_has(const std::string& isa) {
#if defined(__x86_64__)
    if (isa == "avx512") return __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
    if (isa == "avx2") return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#endif
    return isa == "baseline";
}

template <class Scalar>
std::vector<Dense<Scalar>> instruction_sets() {
    std::vector<Dense<Scalar>> all;
    std::istringstream names(INSTRUCTION_SETS);
    for (std::string isa; names >> isa;) {
        if (!processor_has(isa)) continue;
        const auto* table = static_cast<const Table*>(open_module("kernels_" + isa));
        CHECK(isa == table->instruction_set);
        all.emplace_back(*table, *static_cast<const DecompositionTable*>(open_module("decompositions")));
    }
    REQUIRE(!all.empty());
    return all;
}

template <class Scalar>
Matrix<Scalar> random_matrix(Index rows, Index columns, double scale = 1) {
    static std::mt19937_64 engine(1);
    std::uniform_real_distribution<double> uniform(-scale, scale);
    Matrix<Scalar> a(rows, columns);
    std::generate_n(doubles(a.data), rows * columns * doubles_in<Scalar>, [&] { return uniform(engine); });
    return a;
}

template <class Scalar>
Matrix<Scalar> product(const Operand<Scalar>& a, const Operand<Scalar>& b) {
    Matrix<Scalar> c(a.rows(), b.columns());
    for (Index k = 0; k < a.columns(); ++k) generate(c, [&](Index i, Index j) { return c(i, j) + a(i, k) * b(k, j); });
    return c;
}

template <class Scalar>
Matrix<Scalar> copy(const View<Scalar>& a) {
    Matrix<Scalar> c(a.rows, a.columns);
    assign(c, a);
    return c;
}

template <class Scalar>
double difference(const View<Scalar>& a, const View<Scalar>& b) {
    const Matrix<Scalar> c = copy(a);
    add(c, b, -1);
    return largest_entry(c);
}

template <class Scalar>
double distance_from_orthonormal(const View<Scalar>& q) {
    Matrix<Scalar> identity(q.columns, q.columns);
    set_identity(identity);
    return difference(product<Scalar>(adjoint(q), q), identity);
}

template <class Scalar>
Matrix<Scalar> recompose(const View<Scalar>& u, const std::vector<double>& values, const View<Scalar>& v) {
    const Matrix<Scalar> scaled = copy(u);
    generate(scaled, [&](Index i, Index j) { return u(i, j) * values[j]; });
    return product<Scalar>(scaled, adjoint(v));
}

constexpr Index sizes[] = {1, 2, 3, 8, 9, 17, 35};
constexpr double scales[] = {1, 1e-200, 1e200};

}  // namespace

TYPE_TO_STRING(Complex);

TEST_CASE_TEMPLATE("products match plain loops at every edge of a tile", Scalar, double, Complex) {
    const Index shapes[][3] = {{1, 1, 1},  {3, 3, 3},    {5, 300, 5},  {24, 7, 8}, {25, 130, 11},
                               {50, 9, 1}, {13, 2, 260}, {16, 40, 19}, {4, 0, 3}};
    for (const auto& dense : instruction_sets<Scalar>()) {
        for (const auto& [m, k, n] : shapes) {
            for (int flags = 0; flags < 4; ++flags) {
                const bool left = (flags & 1) != 0, right = (flags & 2) != 0;
                const auto a = random_matrix<Scalar>(left ? k : m, left ? m : k);
                const auto b = random_matrix<Scalar>(right ? n : k, right ? k : n);
                const auto frame = random_matrix<Scalar>(m + 2, n + 1), expected = copy(frame);
                const auto plain = product<Scalar>({a, left}, {b, right});
                assign(expected.block(1, 0, m, n), frame.block(1, 0, m, n), 0.5);
                add(expected.block(1, 0, m, n), plain, -2);
                dense.multiply(frame.block(1, 0, m, n), {a, left}, {b, right}, -2, 0.5);
                CHECK(difference(frame, expected) < 1e-12);

                const Matrix<Scalar> aligned(m, n);
                generate(frame, [](Index, Index) { return std::nan(""); });
                dense.multiply(frame.block(1, 1, m, n), {a, left}, {b, right});
                dense.multiply(aligned, {a, left}, {b, right});
                CHECK(difference(aligned, plain) < 1e-12);
                CHECK(difference(frame.block(1, 1, m, n), aligned) == 0);
            }
        }
    }
}

TEST_CASE_TEMPLATE("Cholesky factors reproduce the matrix and solve from both sides", Scalar, double, Complex) {
    for (const auto& dense : instruction_sets<Scalar>()) {
        for (const Index n : sizes) {
            const auto root = random_matrix<Scalar>(n, 3 * n), a = product<Scalar>(root, adjoint(root));
            const Matrix<Scalar> lower = copy(a), upper(n, n);
            REQUIRE(dense.cholesky(lower));
            CHECK(difference(product<Scalar>(lower, adjoint(lower)), a) < 1e-12);
            assign(upper, adjoint(lower));
            for (int flags = 0; flags < 4; ++flags) {
                const Triangle stored = (flags & 1) != 0 ? Triangle::upper : Triangle::lower;
                const Operand<Scalar> t(stored == Triangle::upper ? upper : lower, (flags & 2) != 0);
                const auto b = random_matrix<Scalar>(n, 5), x = copy(b), c = random_matrix<Scalar>(11, n), y = copy(c);
                dense.solve_left(t, stored, x);
                dense.solve_right(t, stored, y);
                CHECK(difference(product<Scalar>(t, x), b) < 1e-13);
                CHECK(difference(product<Scalar>(y, t), c) < 1e-13);
            }
            a(n - 1, n - 1) = -1;
            CHECK_FALSE(dense.cholesky(a));
        }
    }
}

TEST_CASE_TEMPLATE("eigenvectors are orthonormal at any scale, for equal eigenvalues and split blocks", Scalar, double,
                   Complex) {
    for (const auto& dense : instruction_sets<Scalar>()) {
        for (const Index n : sizes) {
            HermitianEigen<Scalar> eigen(dense, n);
            for (const double scale : scales) {
                for (int kind = 0; kind < 5; ++kind) {
                    const auto a = random_matrix<Scalar>(n, n, scale);
                    generate(a, [&](Index i, Index j) -> Scalar {
                        if (kind == 1) return i == j ? scale : 0;
                        if (kind == 2) return scale;
                        if (kind == 3) return a(i, j) * std::pow(1e-4, static_cast<double>(i + j));
                        return kind == 4 && i / 3 != j / 3 ? 0 : a(i, j);
                    });
                    symmetrize(a);
                    REQUIRE(eigen.compute(a));
                    CHECK(std::is_sorted(eigen.values.begin(), eigen.values.end()));
                    CHECK(distance_from_orthonormal(eigen.vectors) < 1e-14);
                    CHECK(difference(recompose(eigen.vectors, eigen.values, eigen.vectors), a) < 1e-13 * scale);
                }
            }
        }
    }
}

TEST_CASE("eigenvalues are right and eigenvectors orthonormal at every gap between two of them") {
    for (const auto& dense : instruction_sets<double>()) {
        for (const Index n : {12, 35}) {
            const auto basis = random_matrix<double>(n, n);
            REQUIRE(Qr<double>(dense, n).compute_in_place(basis));
            HermitianEigen<double> eigen(dense, n);
            for (const double shift : {-0.5, 0.0, 100.0}) {
                for (int digits = 2; digits <= 16; ++digits) {
                    std::vector<double> values(n);
                    for (Index i = 0; i < n; ++i) values[i] = shift + static_cast<double>(i) / n;
                    values[6] = values[5] + std::pow(10.0, -digits);
                    const auto a = recompose(basis, values, basis);
                    const double tolerance = 1e-14 * (1 + std::abs(shift));
                    REQUIRE(eigen.compute(a));
                    CHECK(difference(view(eigen.values.data(), n, 1), view(values.data(), n, 1)) < tolerance);
                    CHECK(distance_from_orthonormal(eigen.vectors) < 1e-14);
                    CHECK(difference(recompose(eigen.vectors, eigen.values, eigen.vectors), a) < tolerance);
                }
            }
        }
    }
}

TEST_CASE_TEMPLATE("QR and SVD give orthonormal factors at any scale and rank", Scalar, double, Complex) {
    for (const auto& dense : instruction_sets<Scalar>()) {
        for (const Index p : {1, 2, 9}) {
            for (const Index n : {p, 3 * p + 1}) {
                Qr<Scalar> qr(dense, p);
                Svd<Scalar> svd(dense, n, p);
                for (const double scale : {1.0, 1e-200, 1e200, 0.0}) {
                    const auto a = random_matrix<Scalar>(n, p, scale);
                    if (scale < 1) assign(a.column(p / 2), a.column(0));
                    const auto q = copy(a);
                    REQUIRE(qr.compute_in_place(q));
                    CHECK(distance_from_orthonormal(q) < 1e-14);
                    CHECK(difference(product<Scalar>(q, qr.r), a) <= 1e-14 * scale);
                    for (Index i = 0; i < p; ++i) CHECK(qr.r(i, i) == Scalar(std::abs(qr.r(i, i))));
                    REQUIRE(svd.compute(a));
                    CHECK(distance_from_orthonormal(svd.u) + distance_from_orthonormal(svd.v) < 1e-13);
                    CHECK(difference(recompose(svd.u, svd.values, svd.v), a) <= 1e-13 * scale);
                }
            }
        }
    }
}

TEST_CASE("a singular value of 1e-9 survives beside one of 1") {
    const double entries[] = {0.6, 0.8, 0, -0.8e-9, 0.6e-9, 0};
    Svd<double> svd(instruction_sets<double>().back(), 3, 2);
    REQUIRE(svd.compute(view(entries, 3, 2)));
    CHECK(std::abs(svd.values[1] - 1e-9) < 1e-23);
}

TEST_CASE_TEMPLATE("LU solves, and the Schur form has its determinant", Scalar, double, Complex) {
    const auto dense = instruction_sets<Scalar>().back();
    for (const Index n : sizes) {
        const auto a = random_matrix<Scalar>(n, n), b = random_matrix<Scalar>(n, 3), x = copy(b);
        Lu<Scalar> lu(dense, n);
        REQUIRE(lu.compute(a));
        lu.solve(x);
        CHECK(difference(product<Scalar>(a, x), b) < 1e-11);

        Schur schur(dense, n);
        REQUIRE(schur.compute(a));
        const Matrix<Complex> widened(n, n);
        generate(widened, View<Scalar>(a));
        CHECK(distance_from_orthonormal(schur.u) < 1e-13);
        CHECK(difference(product<Complex>(schur.u, schur.t), product<Complex>(widened, schur.u)) < 1e-12);
        Complex determinant = 1;
        for (Index i = 0; i < n; ++i) determinant *= schur.t(i, i);
        CHECK(std::abs(determinant / Complex(lu.determinant()) - 1.0) < 1e-10);
    }
}

TEST_CASE_TEMPLATE("the exponential agrees with the spectral one", Scalar, double, Complex) {
    const auto dense = instruction_sets<Scalar>().back();
    HermitianEigen<Scalar> eigen(dense, 6);
    Exponential<Scalar> exponential(dense, 6);
    for (const double scale : {0.0, 1e-9, 0.01, 0.3, 10.0}) {
        const Matrix<Scalar> a = random_matrix<Scalar>(6, 6, scale), expected(6, 6);
        symmetrize(a);
        REQUIRE(eigen.compute(a));
        eigen.apply([](double value) { return std::exp(value); }, expected);
        REQUIRE(exponential.compute(a, a));
        CHECK(difference(a, expected) < 1e-14 * (1 + scale) * largest_entry(expected));
    }
}

TEST_CASE_TEMPLATE("every decomposition refuses entries that are not finite", Scalar, double, Complex) {
    for (const auto& dense : instruction_sets<Scalar>()) {
        for (const double bad : {std::nan(""), HUGE_VAL}) {
            const Matrix<Scalar> a(3, 3);
            set_identity(a);
            a(2, 0) = bad;
            CHECK_FALSE(dense.cholesky(copy(a)));
            CHECK_FALSE(HermitianEigen<Scalar>(dense, 3).compute(a));
            CHECK_FALSE(Qr<Scalar>(dense, 3).compute_in_place(copy(a)));
            CHECK_FALSE(Svd<Scalar>(dense, 3, 3).compute(a));
            CHECK_FALSE(Lu<Scalar>(dense, 3).compute(a));
            CHECK_FALSE(Schur(dense, 3).compute(a));
            CHECK_FALSE(Exponential<Scalar>(dense, 3).compute(a, copy(a)));
        }
    }
}
