// Matrices with p < n orthonormal columns, with the metric of the space around them (not the canonical metric).
// The exact operations work in a frame of at most 2p columns, as reduced.hpp describes, so they take O(np²) time.
#pragma once

#include "manifolds/matrix/bases.hpp"
#include "manifolds/matrix/shooting.hpp"

namespace rimini::manifolds {

template <class Scalar>
class Stiefel : public Bases<Scalar> {
    using Base = Bases<Scalar>;
    using Base::dense_, Base::n_, Base::p_, Base::size_, Base::square_, Base::tall, Base::tall_;

public:
    Stiefel(const Options& options, rimini_manifold_info& info)
        : Base(options.host(), shape_of(options), info),
          host_(options.host()),
          m_(std::min(n_, 2 * p_)),
          frame_(n_, m_),
          generator_(m_, m_),
          outer_(m_, m_),
          inner_(p_, p_),
          qr_(dense_, m_),
          outer_exponential_(dense_, m_),
          inner_exponential_(dense_, p_) {
        for (auto* reduced : {&velocity_, &start_, &state_, &term_, &next_}) *reduced = Matrix<Scalar>(m_, p_);
        if (p_ <= 64) shooting();
        info.diameter = pi * std::sqrt(static_cast<double>(p_));
        info.curvature_min = p_ == 1 ? 1 : -0.5;
        info.curvature_max = 1;
    }

    Status exp(const double* x, const double* d, double t, double* y) {
        read_velocity(x, d, t);
        exponentiate();
        dense_.multiply(state_, outer_.block(0, 0, m_, p_), adjoint(inner_));
        dense_.multiply(tall(y), frame_, state_);
        return Base::settle(y);
    }

    void carry_geodesic(const double* x, const double* d, double t, const double* y, Index count, double* tangents) {
        read_velocity(x, d, t);
        carry_along_velocity(y, count, tangents);
    }

    Status log(const double* x, Index count, const double* points, double* tangents) {
        Status status = RIMINI_OK;
        for (Index j = 0; j < count; ++j) {
            status = std::max(status, find_velocity(x, points + j * size_));
            dense_.multiply(tall(tangents + j * size_), frame_, velocity_);
        }
        return status;
    }

    Status transport(const double* x, const double* y, Index count, double* tangents) {
        const Status status = find_velocity(x, y);
        carry_along_velocity(y, count, tangents);
        return status;
    }

private:
    // The time of a transport grows with the length of the geodesic.
    static constexpr double longest_transport = 1e4;

    // Its storage is large, so with many columns it is made only once a log is asked for.
    Shooting& shooting() {
        if (!shooting_) shooting_.emplace(host_, m_, p_, std::is_same_v<Scalar, double>);
        return *shooting_;
    }

    // Makes a frame that begins with X and spans V too, and writes factor·V in it to velocity_.
    void reduce(const double* x, const double* v, double factor) {
        std::copy_n(x, size_, doubles(frame_.data));
        std::copy_n(v, size_ / p_ * (m_ - p_), doubles(frame_.data) + size_);
        computed(qr_.compute_in_place(frame_));
        dense_.multiply(velocity_, adjoint(frame_), tall(v), factor);
    }

    void read_velocity(const double* x, const double* d, double t) {
        reduce(x, d, t);
        symmetrize(top_of(velocity_), -1);
    }

    Status find_velocity(const double* x, const double* y) {
        Base::combine(y, -1, x);
        reduce(x, doubles(tall_.data), 1);
        Shooting& solver = shooting();
        generate(solver.offset, [&](Index i, Index j) { return velocity_(i, j); });
        const Status status = solver.solve();
        generate(velocity_, [&](Index i, Index j) { return narrow<Scalar>(solver.velocity(i, j)); });
        return status;
    }

    // outer_ = exp(K) and inner_ = exp(A)
    void exponentiate() {
        fill_generator(generator_, velocity_);
        computed(outer_exponential_.compute(generator_, outer_) &&
                 inner_exponential_.compute(top_of(velocity_), inner_));
    }

    // The part of a tangent outside the frame stays. The rest is exp(tK)·W(t)·exp(−tA), where W solves a linear
    // equation with constant coefficients (Nguyen and Sommer, 2024).
    void carry_along_velocity(const double* y, Index count, double* tangents) {
        const double length = frobenius_norm(velocity_);
        computed(length <= longest_transport);
        exponentiate();
        const int substeps = 1 + static_cast<int>(2 * length);
        for (double* v = tangents; v < tangents + count * size_; v += size_) {
            dense_.multiply(start_, adjoint(frame_), tall(v));
            assign(state_, start_);
            for (int k = 0; k < substeps; ++k) advance_state(1.0 / substeps);
            dense_.multiply(next_, outer_, state_);
            dense_.multiply(start_, next_, adjoint(inner_), 1, -1);
            dense_.multiply(tall(v), frame_, start_, 1, 1);
            Base::clean_tangent(y, v);
        }
    }

    // The Taylor series of W' = WA − KW − E·herm(DᴴW). With h‖D‖ ≤ 1/2, term k is below 2.1^k/k! of the first.
    void advance_state(double h) {
        const double negligible = 0.1 * epsilon * largest_entry(state_);
        assign(term_, state_);
        for (int k = 1; k <= 30 && largest_entry(term_) > negligible; ++k) {
            dense_.multiply(next_, term_, top_of(velocity_));
            dense_.multiply(next_, generator_, term_, -1, 1);
            dense_.multiply(square_, adjoint(velocity_), term_);
            symmetrize(square_);
            add(top_of(next_), square_, -1);
            assign(term_, next_, h / k);
            add(state_, term_);
        }
    }

    Host host_;
    Index m_;
    Matrix<Scalar> frame_, generator_, outer_, inner_;
    Matrix<Scalar> velocity_, start_, state_, term_, next_;
    Qr<Scalar> qr_;
    Exponential<Scalar> outer_exponential_, inner_exponential_;
    std::optional<Shooting> shooting_;
};

}  // namespace rimini::manifolds
