// The sums of the affine-invariant mean over a run of matrices P = L·Lᴴ, in two ways: one matrix at a time, and one
// matrix per vector lane. With X = A·Aᴴ and M = A⁻¹·L, a pass decomposes each M·Mᴴ = U·diag(λ)·Uᴴ.
#pragma once

#include "kernels/buffer.hpp"
#include "manifolds/spd/membership.hpp"
#include "manifolds/spd/spectrum.hpp"
#include "problems/frechet/lanes/table.hpp"
#include "problems/frechet/mean.hpp"
#include "problems/frechet/spd_formulas.hpp"

namespace rimini::frechet {

// One thread's scratch space. Sums are a Hermitian matrix, followed by the numbers that each method names.
class SpdWorker {
public:
    virtual ~SpdWorker() = default;
    // Stores the factors. False unless all the matrices are clearly valid.
    virtual bool admit(const Given& given, double shrinkage, double* stored) = 0;
    // Σ w·P/s, then Σ w·log s, with s = det(P)^(1/n).
    virtual void sum_shapes(const Run& run, double* sums) = 0;
    // Σ w·U·diag(log λ)·Uᴴ, then Σ w·‖log λ‖² and Σ (w·logarithm_error)². False where λ is out of range.
    virtual bool sum_logs(const Run& run, const double* inverse_factor, bool with_gradient, double* sums) = 0;
    // Σ w·U·(E ∘ Uᴴ·S·U)·Uᴴ, where E holds the curvature_excess of each pair: the Hessian less the identity.
    virtual void sum_curvature(const Run& run, const double* tangent, double* sums) = 0;
};

// U and then one triangle of E, filled up to whole cache lines.
inline Index one_by_one_cache_size(const spd::Extension& shape) {
    return (shape.size() + shape.n * (shape.n - 1) / 2 + 7) / 8 * 8;
}

// Stores L in full.
template <class Scalar>
class OneByOne final : public SpdWorker {
public:
    OneByOne(const kit::Host& host, const spd::Extension& shape)
        : shape_(shape), n_(shape.n), dense_(host), spectrum_(dense_, n_), half_(n_, n_), core_(n_, n_), logs_(n_) {}

    bool admit(const Given& given, double shrinkage, double* stored) override {
        bool clear = true;
        for (Index k = 0; k < given.count; ++k) {
            std::copy_n(given.first + k * given.stride, shape_.size(), kernels::doubles(core_.data));
            shrink(shape_, shrinkage, kernels::doubles(core_.data));
            clear &= kit::all_finite(shape_.size(), kernels::doubles(core_.data));
            clear &= spd::asymmetry(core_, logs_.data()) < clear_defect;
            symmetrize(core_);
            clear &= spd::is_definite(dense_, core_, half_);
            assign(matrix(stored, k), core_);
            clear &= dense_.cholesky(matrix(stored, k));
        }
        return clear;
    }

    void sum_shapes(const Run& run, double* sums) override {
        std::fill_n(sums, shape_.size() + 1, 0.0);
        for (Index k = 0; k < run.count; ++k) {
            const auto factor = matrix(run.stored, k);
            double log_root = 0;
            for (Index i = 0; i < n_; ++i) log_root += std::log(std::real(factor(i, i))) / n_;
            assign(half_, factor, std::sqrt(run.weights[k]) * std::exp(-log_root));
            dense_.multiply_lower(matrix(sums), half_, adjoint(half_), 1, 1);
            sums[shape_.size()] += 2 * run.weights[k] * log_root;
        }
        mirror_lower(matrix(sums));
    }

    bool sum_logs(const Run& run, const double* inverse_factor, bool with_gradient, double* sums) override {
        std::fill_n(sums, shape_.size() + 2, 0.0);
        for (Index k = 0; k < run.count; ++k) {
            const double weight = run.weights[k];
            if (weight == 0) continue;
            dense_.multiply_by_lower(half_, matrix(inverse_factor), matrix(run.stored, k));
            if (!spectrum_.compute(half_)) return false;
            const std::vector<double>& values = spectrum_.values;
            for (Index i = 0; i < n_; ++i) logs_[i] = spectrum_.log_value(i);
            sums[shape_.size()] += weight * kit::dot(n_, logs_.data(), logs_.data());
            sums[shape_.size() + 1] += std::pow(weight * logarithm_error(std::sqrt(values.back() / values[0])), 2);
            if (!with_gradient) continue;

            assign(matrix(cache(run, k)), spectrum_.vectors);
            double* excess = cache(run, k) + shape_.size();
            for (Index j = 0; j < n_; ++j) {
                assign(half_.column(j), spectrum_.vectors.column(j), logs_[j]);
                for (Index i = j + 1; i < n_; ++i)
                    *excess++ = curvature_excess(values[i], values[j], logs_[i], logs_[j]);
            }
            dense_.multiply_lower(matrix(sums), half_, adjoint(spectrum_.vectors), weight, 1);
        }
        mirror_lower(matrix(sums));
        return true;
    }

    // With C the lower triangle of E ∘ Uᴴ·S·U, the term is the Hermitian part of 2·U·C·Uᴴ.
    void sum_curvature(const Run& run, const double* tangent, double* sums) override {
        set_zero(matrix(sums));
        for (Index k = 0; k < run.count; ++k) {
            if (run.weights[k] == 0) continue;
            const auto u = matrix(cache(run, k));
            const double* excess = cache(run, k) + shape_.size();
            dense_.multiply(half_, matrix(tangent), u);
            dense_.multiply_lower(core_, adjoint(u), half_);
            for (Index j = 0; j < n_; ++j) {
                std::fill_n(core_.column(j).data, j + 1, 0.0);
                for (Index i = j + 1; i < n_; ++i) core_(i, j) *= *excess++;
            }
            dense_.multiply_by_lower(half_, u, core_);
            dense_.multiply(matrix(sums), half_, adjoint(u), 2 * run.weights[k], 1);
        }
        symmetrize(matrix(sums));
    }

private:
    auto matrix(auto* data, Index k = 0) const { return kernels::view<Scalar>(data + k * shape_.size(), n_, n_); }
    double* cache(const Run& run, Index k) const { return run.cache + k * one_by_one_cache_size(shape_); }

    spd::Extension shape_;
    Index n_;
    kernels::Dense<Scalar> dense_;
    spd::GramSpectrum<Scalar> spectrum_;
    kernels::Matrix<Scalar> half_, core_;
    std::vector<double> logs_;
};

class InLanes final : public SpdWorker {
public:
    InLanes(const kit::Host& host, const LaneTable& table, Index n)
        : routines_(table.spd),
          n_(n),
          work_(spd_work_size(n) * table.lanes),
          spectrum_(kernels::Dense<double>(host), n) {}

    bool admit(const Given& given, double shrinkage, double* stored) override {
        // Twice the margin, so that rounding cannot let through what the manifold would refuse.
        return routines_.admit(n_, given, shrinkage, 2 * spd::definite_margin(n_), stored, work_.data());
    }

    void sum_shapes(const Run& run, double* sums) override { routines_.sum_shapes(n_, run, sums, work_.data()); }

    bool sum_logs(const Run& run, const double* inverse_factor, bool with_gradient, double* sums) override {
        return routines_.sum_logs(n_, run, inverse_factor, with_gradient, {&spectrum_, with_care}, sums, work_.data());
    }

    void sum_curvature(const Run& run, const double* tangent, double* sums) override {
        routines_.sum_curvature(n_, run, tangent, sums, work_.data());
    }

private:
    static bool with_care(void* self, double* m, double* values) {
        auto& spectrum = *static_cast<spd::GramSpectrum<double>*>(self);
        const Index n = spectrum.vectors.rows;
        if (!spectrum.compute(kernels::view(m, n, n))) return false;
        assign(kernels::view(m, n, n), spectrum.vectors);
        for (Index i = 0; i < n; ++i) values[i] = spectrum.values[i] * spectrum.scale * spectrum.scale;
        return true;
    }

    const SpdRoutines& routines_;
    Index n_;
    kernels::Buffer work_;
    spd::GramSpectrum<double> spectrum_;
};

}  // namespace rimini::frechet
