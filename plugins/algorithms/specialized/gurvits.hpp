// Gurvits's alternate normalization, X ← (T*(T(X)⁻¹))⁻¹.
//
// With X = F·Fᵀ, the stored gradient is G = Fᵀ·T*(T(X)⁻¹)·F − I, so the step is X ← F·(I + G)⁻¹·Fᵀ.
#pragma once

#include <rimini/kit/algorithm.hpp>

#include "kernels/kernels.hpp"
#include "manifolds/spd/extension.hpp"
#include "problems/scaling/extension.hpp"

namespace rimini::specialized {

class Gurvits {
public:
    explicit Gurvits(const kit::Setup& setup)
        : geometry_(setup.geometry),
          objective_(setup.objective),
          spd_(layout(setup)),
          dense_(setup.host()),
          gradient_(geometry_.tangent()),
          factor_(spd_.n, spd_.n) {}

    void start(const kit::Point& /*x*/) {}

    kit::Status step(kit::Point& x) {
        const kit::Index n = spd_.n;
        objective_.gradient(x, gradient_);
        const auto lower = kernels::view(gradient_.data(), n, n);
        for (kit::Index j = 0; j < n; ++j) lower(j, j) += 1;
        if (!dense_.cholesky(lower)) return RIMINI_CANNOT_EVALUATE;
        assign(factor_, kernels::view(spd_.factor(x.data()), n, n));
        dense_.solve_right(adjoint(lower), kernels::Triangle::lower, factor_);

        const auto next = kernels::view(x.data(), n, n);
        dense_.multiply_lower(next, factor_, adjoint(factor_));
        mirror_lower(next);
        if (!kit::all_finite(n * n, x.data())) return RIMINI_CANNOT_EVALUATE;
        double defect = 0;
        const kit::Status status = geometry_.operations().project_point(geometry_.raw(), x.data(), &defect);
        return status == RIMINI_ERROR_POINT ? RIMINI_CANNOT_EVALUATE : status;
    }

private:
    static spd::Extension layout(const kit::Setup& setup) {
        if (setup.objective.extension<void>(scaling::extension_name) == nullptr) {
            kit::fail(RIMINI_ERROR_UNSUPPORTED, "it serves only the problem operator_scaling. Use auto for this one");
        }
        return *setup.geometry.extension<spd::Extension>(spd::extension_name);
    }

    kit::GeometryView geometry_;
    kit::Objective objective_;
    spd::Extension spd_;
    kernels::Dense<double> dense_;
    kit::Tangent gradient_;
    kernels::Matrix<double> factor_;
};

}  // namespace rimini::specialized
