// An orthonormal basis V with its image B·V, and the p best vectors in its span (Rayleigh and Ritz).
//
// It grows by the residuals of those vectors. When it is full, it shrinks to a few of the best vectors and the p of
// the step before, which keeps nearly the rate of a basis that never restarts (the method known as GD+k).
#pragma once

#include <rimini/kit/arrays.hpp>

#include "kernels/kernels.hpp"
#include "problems/rayleigh/extension.hpp"

namespace rimini::specialized {

using kit::Index;

class SearchSpace {
    using View = kernels::View<double>;
    using Matrix = kernels::Matrix<double>;

public:
    SearchSpace(const kit::Host& host, rayleigh::Extension& problem, Index n, Index p)
        : problem_(problem),
          dense_(host),
          n_(n),
          p_(p),
          capacity_(std::min(n, 4 * p + 8)),
          kept_(capacity_ < n ? 2 * p + p / 2 + 3 : p),
          basis_(n, capacity_),
          image_(n, capacity_),
          spare_(n, kept_),
          projected_(capacity_, capacity_),
          ritz_vectors_(capacity_, capacity_),
          best_(capacity_, p),
          previous_(capacity_, p),
          mixing_(capacity_, kept_),
          small_(capacity_, kept_),
          qr_(dense_, kept_),
          ritz_values_(capacity_),
          lengths_(p),
          work_(kernels::eigen_work_size(capacity_)) {}

    void reset(const double* x) {
        std::copy_n(x, n_ * p_, basis_.data);
        size_ = 0;
        norm_ = 0;
        admit(p_);
        set_identity(best_);
        std::fill(ritz_values_.begin(), ritz_values_.end(), 0.0);
    }

    // Writes the best vectors and their image.
    void best(double* x, double* image) const {
        const View coefficients = best_.block(0, 0, size_, p_);
        dense_.multiply(kernels::view(x, n_, p_), leading(basis_, size_), coefficients);
        dense_.multiply(kernels::view(image, n_, p_), leading(image_, size_), coefficients);
    }

    // Takes what `best` wrote. False if the residuals are lost in rounding; the space must then be reset.
    [[nodiscard]] bool improve(const double* x, const double* image) {
        if (size_ + p_ > capacity_ && capacity_ < n_) restart();
        const Index added = append_residuals(x, image);
        if (added == 0) return false;
        admit(added);
        return choose_best();
    }

private:
    static View leading(const View& a, Index columns) { return a.block(0, 0, a.rows, columns); }

    // Multiplies the next columns of the basis, and extends the lower triangle of −Vᵀ·B·V.
    void admit(Index count) {
        const Index first = size_;
        size_ += count;
        problem_.multiply(count, &basis_(0, first), &image_(0, first));
        for (Index j = first; j < size_; ++j) norm_ = std::max(norm_, length(image_.column(j)));
        const View overlaps = small_.block(0, 0, size_, count);
        dense_.multiply(overlaps, adjoint(leading(basis_, size_)), image_.block(0, first, n_, count), -1);
        assign(projected_.block(first, 0, count, size_), adjoint(overlaps));
    }

    // With the sign turned, the best come first.
    [[nodiscard]] bool choose_best() {
        const View vectors = ritz_vectors_.block(0, 0, size_, size_);
        if (!dense_.routines().eigen(projected_.block(0, 0, size_, size_), ritz_values_.data(), vectors,
                                     work_.data())) {
            return false;
        }
        std::swap(best_, previous_);
        set_zero(best_);
        for (Index j = 0; j < p_; ++j) {
            const bool flipped = dense_.dot(size_, &vectors(0, j), &previous_(0, j)) < 0;
            assign(best_.block(0, j, size_, 1), vectors.column(j), flipped ? -1 : 1);
        }
        return true;
    }

    // Leaves orthonormal columns after the basis, and returns their number.
    Index append_residuals(const double* x, const double* image) {
        const View residuals = leading(spare_, p_);
        std::copy_n(image, n_ * p_, residuals.data);
        for (Index j = 0; j < p_; ++j) {
            dense_.axpy(n_, ritz_values_[j], x + j * n_, &residuals(0, j));
            lengths_[j] = length(residuals.column(j));
        }
        project_out(0, size_, residuals);
        Index added = 0;
        for (Index j = 0; j < p_ && size_ + added < capacity_; ++j) {
            const View residual = residuals.column(j);
            project_out(size_, added, residual);
            double remaining = length(residual);
            if (remaining < 0.5 * lengths_[j]) {
                project_out(0, size_ + added, residual);
                remaining = length(residual);
            }
            if (remaining > 16 * kit::epsilon * norm_ && std::isfinite(1 / remaining)) {
                assign(basis_.column(size_ + added++), residual, 1 / remaining);
            }
        }
        return added;
    }

    void project_out(Index first, Index count, const View& vectors) {
        if (count == 0) return;
        const View columns = basis_.block(0, first, n_, count), overlaps = small_.block(0, 0, count, vectors.columns);
        dense_.multiply(overlaps, adjoint(columns), vectors);
        dense_.multiply(vectors, columns, overlaps, -1, 1);
    }

    void restart() {
        const View mixing = mixing_.block(0, 0, size_, kept_);
        const Index ritz_count = kept_ - p_;
        assign(leading(mixing, ritz_count), ritz_vectors_.block(0, 0, size_, ritz_count));
        assign(leading(mixing, p_), best_.block(0, 0, size_, p_));
        assign(mixing.block(0, ritz_count, size_, p_), previous_.block(0, 0, size_, p_));
        if (!qr_.compute_in_place(mixing)) kit::fail(RIMINI_CANNOT_EVALUATE);
        for (const Matrix* vectors : {&basis_, &image_}) {
            dense_.multiply(spare_, leading(*vectors, size_), mixing);
            std::copy_n(spare_.data, n_ * kept_, vectors->data);
        }
        const View projected = projected_.block(0, 0, size_, size_), half_done = small_.block(0, 0, size_, kept_);
        mirror_lower(projected);
        dense_.multiply(half_done, projected, mixing);
        dense_.multiply(projected_.block(0, 0, kept_, kept_), adjoint(mixing), half_done);
        size_ = kept_;
        set_identity(best_);
    }

    [[nodiscard]] double length(const View& vector) const { return kit::norm(n_, vector.data); }

    rayleigh::Extension& problem_;
    kernels::Dense<double> dense_;
    Index n_;
    Index p_;
    Index capacity_;
    Index kept_;  // by a restart
    Index size_ = 0;
    double norm_ = 0;  // of B, as far as it has shown
    Matrix basis_, image_, spare_;
    Matrix projected_, ritz_vectors_;
    Matrix best_, previous_;  // coefficients in the basis, filled up with zeros
    Matrix mixing_, small_;
    kernels::Qr<double> qr_;
    std::vector<double> ritz_values_, lengths_, work_;
};

}  // namespace rimini::specialized
