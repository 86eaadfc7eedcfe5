// The flat metric in which the matrix logarithm is an isometry. A point block is X, U and λ, then log X. A tangent is
// stored as the derivative of log X along it. Hazard: divided differences at equal or close eigenvalues.
#pragma once

#include "manifolds/spd/cone.hpp"

namespace rimini::spd {

// (a − b)/(log a − log b), the divided difference of exp at log a and log b.
inline double logarithmic_mean(double a, double b) {
    const double low = std::min(a, b), high = std::max(a, b), excess = (high - low) / low;
    if (excess == 0) return low;
    return (high - low) / (std::isfinite(excess) ? std::log1p(excess) : std::log(high) - std::log(low));
}

template <class Scalar>
class LogEuclidean : public SpectralCone<Scalar> {
    using Base = SpectralCone<Scalar>;
    using Base::matrix, Base::congruence, Base::compose, Base::weigh, Base::basis, Base::eigenvalues;
    using Base::n_, Base::size_, Base::dense_, Base::eigen_, Base::first_, Base::second_;

public:
    LogEuclidean(const kit::Options& options, rimini_manifold_info& info)
        : Base(options, info), point_size_(3 * size_ + n_), means_(n_, n_), logs_(n_) {
        info.point_size = point_size_;
    }

    void project_point(double* x, double* defect) {
        *defect = this->admit_and_diagonalize(x);
        compose(logarithm(x), basis(x), [&](Index i) { return std::log(eigenvalues(x)[i]); });
    }

    void random_point(double* x) {
        double defect = 0;
        this->make_definite(x);
        project_point(x, &defect);
    }

    void project_tangent(const double* x, const double* ambient, double* v) {
        const double* lambda = eigenvalues(x);
        in_eigenbasis(x, ambient, v, [&](Index i, Index j) { return 1 / logarithmic_mean(lambda[i], lambda[j]); });
    }

    void to_ambient(const double* x, const double* v, double* ambient) {
        const double* lambda = eigenvalues(x);
        in_eigenbasis(x, v, ambient, [&](Index i, Index j) { return logarithmic_mean(lambda[i], lambda[j]); });
    }

    // The derivative of exp is its own adjoint.
    void convert_gradient(const double* x, const double* euclidean, double* gradient) {
        to_ambient(x, euclidean, gradient);
    }

    // The first derivative of exp along H, plus its second derivative along v and G.
    void convert_hessian(const double* x, const double* euclidean_gradient, const double* v,
                         const double* euclidean_product, double* product) {
        const double* lambda = eigenvalues(x);
        for (Index i = 0; i < n_; ++i) logs_[i] = std::log(lambda[i]);
        generate(means_, [&](Index i, Index j) { return logarithmic_mean(lambda[i], lambda[j]); });
        const View<Scalar> out = matrix(product);
        congruence(first_, adjoint(basis(x)), matrix(euclidean_gradient));
        congruence(second_, adjoint(basis(x)), matrix(v));
        congruence(out, adjoint(basis(x)), matrix(euclidean_product));
        generate(out, [&](Index i, Index j) {
            Scalar sum = 0;
            for (Index k = 0; k < n_; ++k) sum += second_difference(i, j, k) * second_(i, k) * first_(k, j);
            return means_(i, j) * out(i, j) + 2.0 * sum;
        });
        congruence(out, basis(x), out);
    }

    Status exp(const double* x, const double* d, double t, double* y) {
        assign(logarithm(y), logarithm(x));
        add(logarithm(y), matrix(d), t);
        if (!eigen_.compute(logarithm(y))) return RIMINI_CANNOT_EVALUATE;
        assign(matrix(y, 1), eigen_.vectors);
        double* lambda = y + 2 * size_;
        for (Index i = 0; i < n_; ++i) lambda[i] = std::exp(eigen_.values[i]);
        compose(matrix(y), basis(y), [&](Index i) { return lambda[i]; });
        return lambda[0] > 0 && is_definite(dense_, matrix(y), first_) ? RIMINI_OK : RIMINI_CANNOT_EVALUATE;
    }

    void log(const double* x, Index count, const double* points, double* tangents) {
        for (Index k = 0; k < count; ++k) {
            const double* y = points + k * point_size_;
            const View<Scalar> v = matrix(tangents, k);
            assign(v, logarithm(y));
            add(v, logarithm(x), -1);
            if (this->norm(v) < 1e-2) log_of_close_point(x, y, v);
        }
    }

    void transport(const double* /*x*/, const double* /*y*/, Index /*count*/, double* /*tangents*/) const {}
    void vector_transport(const double* /*x*/, const double* /*y*/, Index /*count*/, double* /*tangents*/) const {}

private:
    auto logarithm(auto* x) const { return matrix(x + n_, 2); }

    template <class Factor>
    void in_eigenbasis(const double* x, const double* from, double* to, Factor factor) {
        congruence(first_, adjoint(basis(x)), matrix(from));
        weigh(first_, factor);
        congruence(matrix(to), basis(x), first_);
    }

    // Between the two eigenbases, log Y − log X is Y − X times divided differences, exactly and without cancellation.
    void log_of_close_point(const double* x, const double* y, const View<Scalar>& v) {
        this->subtract(first_, y, x);
        dense_.multiply(second_, adjoint(basis(y)), first_);
        dense_.multiply(first_, second_, basis(x));
        weigh(first_, [&](Index i, Index j) { return 1 / logarithmic_mean(eigenvalues(y)[i], eigenvalues(x)[j]); });
        dense_.multiply(second_, basis(y), first_);
        dense_.multiply(v, second_, adjoint(basis(x)));
        symmetrize(v);
    }

    // The second divided difference of exp at three of logs_; by its series about their mean where they are close.
    double second_difference(Index i, Index j, Index k) const {
        const Index low = std::min({i, j, k}), high = std::max({i, j, k}), middle = i + j + k - low - high;
        const double spread = logs_[high] - logs_[low];
        if (spread > 2e-3) return (means_(high, middle) - means_(middle, low)) / spread;
        const double mean = (logs_[i] + logs_[j] + logs_[k]) / 3;
        const double a = logs_[i] - mean, b = logs_[j] - mean, c = logs_[k] - mean;
        return std::exp(mean) * (0.5 + (a * a + b * b + c * c) / 48 + a * b * c / 120);
    }

    Index point_size_;
    kernels::Matrix<double> means_;
    std::vector<double> logs_;
};

}  // namespace rimini::spd
