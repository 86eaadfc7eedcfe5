// f(X) = log det T(X) − log det X, with T(X) = Σ Aᵢ·X·Aᵢᵀ.
//
// With X = F·Fᵀ and T(X) = Rᵀ·R, all else follows from Cᵢ = R⁻ᵀ·Aᵢ·F, for which Σ Cᵢ·Cᵢᵀ = I. In the stored form of
// spd the gradient is G = Σ Cᵢᵀ·Cᵢ − I, and the Hessian is S ↦ S + sym(G·S) − Σ Cᵢᵀ·(Σ Cⱼ·S·Cⱼᵀ)·Cᵢ.
#include <rimini/kit/problem.hpp>

#include "manifolds/spd/extension.hpp"
#include "problems/scaling/extension.hpp"
#include "problems/scaling/scalable.hpp"

namespace rimini::scaling {
namespace {

using namespace kit;
using kernels::view;

class OperatorScaling {
public:
    static constexpr const char* data = "operators";
    static constexpr const char* results = "scaled_operators, capacity, distance";
    class Evaluator;

    OperatorScaling(const Options& /*options*/, const GeometryView& geometry)
        : geometry_(geometry), spd_(geometry.extension<spd::Extension>(spd::extension_name)) {
        if (spd_ == nullptr || spd_->is_complex || !spd_->is_affine_invariant) {
            fail(RIMINI_ERROR_UNSUPPORTED, "the manifold must be spd with its default metric, not ", geometry.spec());
        }
    }

    void set_data(std::string_view name, const rimini_data& given) {
        const Index n = spd_->n;
        if (given.row != nullptr || given.rows != n * n || given.columns == 0) {
            fail(RIMINI_ERROR_ARGUMENT, "operators is a ", given.row != nullptr ? "sparse " : "", given.rows, " by ",
                 given.columns, " matrix, but ", geometry_.spec(), " needs a dense one with ", n * n,
                 " rows and one operator per column");
        }
        require_finite(name, given);
        Matrix stack(given.columns * n, n);
        for (Index i = 0; i < given.columns; ++i) assign(member(stack, i), view(given.values + i * n * n, n, n));
        if (!ScalabilityTest(geometry_.host(), stack).passes()) {
            fail(RIMINI_ERROR_ARGUMENT,
                 "the operators cannot be scaled: to within rounding they all map some subspace into a smaller one, so "
                 "their capacity is 0. Remove that subspace, or add an operator of full rank");
        }
        operators_ = std::move(stack);
    }

private:
    [[nodiscard]] View operators() const {
        if (operators_.data == nullptr) {
            fail(RIMINI_ERROR_STATE, "the data \"operators\" has not been given. Set it with rimini_problem_set_dense");
        }
        return operators_;
    }

    GeometryView geometry_;
    const spd::Extension* spd_;
    Matrix operators_;
};

class OperatorScaling::Evaluator {
public:
    Evaluator(const OperatorScaling& problem, const GeometryView& geometry, rimini_problem_info& info)
        : host_(geometry.host()),
          dense_(host_),
          spd_(*problem.spd_),
          n_(spd_.n),
          operators_(problem.operators()),
          scaled_(operators_.rows, n_),
          transposes_(operators_.rows, n_),
          gradient_(n_, n_),
          image_(n_, n_),
          work_(n_, n_),
          qr_(dense_, n_),
          square_qr_(dense_, n_) {
        info.flags = RIMINI_PROBLEM_HESSIAN | RIMINI_PROBLEM_INDIVISIBLE;
    }

    Status evaluate(const double* x, double* cost, double* gradient) {
        const auto factor = view(spd_.factor(x), n_, n_);
        bool factored[2] = {};
        for_each(2, [&](Index task) {
            if (task == 0) {
                dense_.multiply(scaled_, operators_, factor);
                transpose_members(transposes_, scaled_);
                factored[0] = qr_.compute_in_place(transposes_);
            } else {
                assign(work_, adjoint(factor));
                factored[1] = square_qr_.compute_in_place(work_);
            }
        });
        if (!factored[0] || !factored[1]) return RIMINI_CANNOT_EVALUATE;
        *cost = 0;
        for (Index j = 0; j < n_; ++j) *cost += 2 * std::log(qr_.r(j, j) / square_qr_.r(j, j));
        if (!std::isfinite(*cost)) return RIMINI_CANNOT_EVALUATE;
        if (gradient == nullptr) return RIMINI_OK;

        transpose_members(scaled_, transposes_);
        excess(dense_, scaled_, transposes_, gradient_);
        std::copy_n(gradient_.data, n_ * n_, gradient);
        return RIMINI_OK;
    }

    void hessian(const double* /*x*/, const double* v, double* product) {
        const auto s = view(v, n_, n_);
        const View out = view(product, n_, n_);
        for_each_panel([&](Index first, Index width) { sandwich(scaled_, s, transposes_, first, width, image_); });
        mirror_lower(image_);
        for_each_panel([&](Index first, Index width) {
            sandwich(transposes_, image_, scaled_, first, width, out);
            const Index height = n_ - first;
            const View panel = out.block(first, first, height, width);
            dense_.multiply(panel, gradient_.block(first, 0, height, n_), s.block(0, first, n_, width), 0.5, -1);
            dense_.multiply(panel, s.block(first, 0, height, n_), gradient_.block(0, first, n_, width), 0.5, 1);
            add(panel, s.block(first, first, height, width));
        });
        mirror_lower(out);
    }

    // That of a product of orthonormal matrices, which no point can get below.
    [[nodiscard]] double rounding() const { return 2 * epsilon * static_cast<double>(n_); }

    void initial_point(Index /*seed*/, double* coordinates) const { set_identity(view(coordinates, n_, n_)); }

    void result(std::string_view name, const double* x, Index* rows, Index* columns, double* values) {
        const bool matrices = name == "scaled_operators";
        *rows = matrices ? n_ * n_ : 1;
        *columns = matrices ? operator_count(operators_) : 1;
        if (values == nullptr) return;

        double cost = 0;
        if (evaluate(x, &cost, image_.data) != RIMINI_OK) fail_singular();
        if (matrices) {
            write_scaled_operators(x, values);
        } else {
            *values = name == "capacity" ? std::exp(cost) : dense_.dot(n_ * n_, gradient_.data, gradient_.data);
        }
    }

    const void* extension(std::string_view name) const { return name == extension_name ? this : nullptr; }

private:
    [[noreturn]] static void fail_singular() {
        fail(RIMINI_ERROR_NUMERICAL, "T(X) overflows or is singular at this point. Take one nearer to the identity");
    }

    template <class Task>
    void for_each(Index count, const Task& task) const {
        constexpr Index least_for_threads = 200000;
        if (operators_.rows * n_ * n_ >= least_for_threads) {
            host_.parallel_for(count, [&](Index k, int /*worker*/) { task(k); });
        } else {
            for (Index k = 0; k < count; ++k) task(k);
        }
    }

    // An even number of panels of about equal work, which falls from 2 in the first column to 1 in the last.
    template <class Task>
    void for_each_panel(const Task& task) const {
        const Index panels = n_ < 32 ? 1 : 2 * std::max<Index>(1, n_ / 96);
        const auto start = [&](Index k) -> Index {
            return k == panels ? n_ : 8 * std::llround(n_ * (2 - std::sqrt(4 - 3.0 * k / panels)) / 8);
        };
        for_each(panels, [&](Index k) { task(start(k), start(k + 1) - start(k)); });
    }

    // Some columns of Σ leftᵢ·middle·rightᵢ, from the diagonal down.
    void sandwich(const View& left, const kernels::View<const double>& middle, const View& right, Index first,
                  Index width, const View& out) const {
        const View half = work_.block(0, first, n_, width);
        for (Index i = 0; i < operator_count(left); ++i) {
            dense_.multiply(half, middle, member(right, i).block(0, first, n_, width));
            dense_.multiply(out.block(first, first, n_ - first, width), member(left, i).block(first, 0, n_ - first, n_),
                            half, 1, i == 0 ? 0 : 1);
        }
    }

    // T(X)^(−1/2)·Aᵢ·X^(1/2) is Cᵢ between the orthogonal polar factors of Rᵀ and Fᵀ.
    void write_scaled_operators(const double* x, double* values) {
        const Matrix left = polar_factor(adjoint(qr_.r)), right = polar_factor(adjoint(view(spd_.factor(x), n_, n_)));
        for (Index i = 0; i < operator_count(operators_); ++i) {
            dense_.multiply(work_, left, member(scaled_, i));
            dense_.multiply(view(values + i * n_ * n_, n_, n_), work_, right);
        }
    }

    // Newton's iteration Z ← (Z + Z⁻ᵀ)/2, with both terms scaled to the norm of an orthogonal matrix. It takes about
    // ten steps at any condition, which is far less work than an SVD.
    Matrix polar_factor(const kernels::Operand<double>& a) {
        Matrix z(n_, n_);
        assign(z, a);
        const double root_n = std::sqrt(static_cast<double>(n_));
        const auto unit_scale = [&](const View& m) { return root_n / norm(n_ * n_, m.data); };
        for (int step = 0; step < 100; ++step) {
            assign(z, z, unit_scale(z));
            assign(work_, z);
            if (!square_qr_.compute_in_place(work_)) break;
            dense_.solve_right(adjoint(square_qr_.r), kernels::Triangle::upper, work_);
            assign(work_, work_, unit_scale(work_));
            add(work_, z, -1);
            add(z, work_, 0.5);
            if (norm(n_ * n_, work_.data) < 1e-8) return z;
        }
        fail_singular();
    }

    Host host_;
    Dense dense_;
    spd::Extension spd_;
    Index n_;
    View operators_;
    Matrix scaled_, transposes_;  // the Cᵢ
    Matrix gradient_, image_, work_;
    kernels::Qr<double> qr_, square_qr_;
};

}  // namespace
}  // namespace rimini::scaling

using namespace rimini::scaling;

RIMINI_EXPORT(problem<OperatorScaling>(
    {"operator_scaling",
     "Makes square operators doubly stochastic by multiplying them all from the left and from the right, on spd.",
     nullptr,
     {}}))
