// Whether operators can be scaled: that is, whether they map no subspace into a smaller one (Gurvits 2004).
//
// One invertible combination of them proves that they can, and nearly every input has one. For the rest, alternate
// normalization decides. It either comes within 1/(n + 1) of double stochasticity, which is a proof too, or it
// stretches the operators without end.
#pragma once

#include <rimini/kit/arrays.hpp>

#include "problems/scaling/stack.hpp"

namespace rimini::scaling {

class ScalabilityTest {
public:
    ScalabilityTest(const kit::Host& host, const View& operators)
        : host_(host),
          dense_(host),
          n_(operators.columns),
          stack_(operators.rows, n_),
          transposes_(operators.rows, n_),
          square_(n_, n_),
          qr_(dense_, n_) {
        transpose_members(transposes_, operators);
        equalize_columns(transposes_);
        transpose_members(stack_, transposes_);
        equalize_columns(stack_);
    }

    [[nodiscard]] bool passes() { return has_invertible_combination() || normalization_succeeds(); }

private:
    // Beyond this, rounding errors could turn operators that cannot be scaled into ones that can.
    static constexpr double largest_condition = 1e12;

    // Units of rows and columns then play no part.
    static void equalize_columns(const View& a) {
        for (Index j = 0; j < a.columns; ++j) {
            assign(a.column(j), a.column(j), 1 / kernels::binary_scale(largest_entry(a.column(j))));
        }
    }

    bool has_invertible_combination() {
        const Index count = operator_count(stack_);
        std::vector<double> random(count + n_);
        host_.random_normal(0, count + n_, random.data());
        for (Index i = 0; i < count; ++i) add(square_, member(stack_, i), random[i]);
        if (!qr_.compute_in_place(square_)) return false;
        const View probe = kernels::view(random.data() + count, n_, 1);
        dense_.solve_left(qr_.r, kernels::Triangle::upper, probe);
        return largest_entry(probe) * largest_entry(qr_.r) < largest_condition;
    }

    bool normalization_succeeds() {
        // The factors are triangular, so the diagonal of their product shows how far each side has been stretched.
        std::vector<double> left(n_, 1.0), right(n_, 1.0);
        // A subspace that shrinks multiplies the stretch by at least 1 + 4/n in each round.
        for (Index round = 0; round < 20 * n_ + 100; ++round) {
            const double stretch = normalize(stack_, transposes_, right);
            if (!(stretch * normalize(transposes_, stack_, left) < largest_condition)) return false;
            excess(dense_, stack_, transposes_, square_);
            if (dense_.dot(n_ * n_, square_.data, square_.data) < 0.5 / static_cast<double>(n_ + 1)) break;
        }
        return true;
    }

    double normalize(const View& stack, const View& transposes, std::vector<double>& diagonal) {
        if (!qr_.compute_in_place(stack)) return kit::infinity;
        transpose_members(transposes, stack);
        for (Index j = 0; j < n_; ++j) diagonal[j] *= qr_.r(j, j);
        const auto [least, most] = std::minmax_element(diagonal.begin(), diagonal.end());
        return *most / *least;
    }

    kit::Host host_;
    Dense dense_;
    Index n_;
    Matrix stack_, transposes_, square_;
    kernels::Qr<double> qr_;
};

}  // namespace rimini::scaling
