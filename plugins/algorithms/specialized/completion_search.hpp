// Preconditioned quasi-Newton steps for matrix completion, with as few passes over tall matrices as can be.
//
// Ratings have few entries per row, so an evaluation costs less than `lbfgs` spends on transports and copies. The cost
// depends on the span alone and the polar factor turns the basis least, so here the pairs stay as they are, and a step
// is only ever shortened. `lbfgs` takes over if that fails, and from the start on other costs.
#pragma once

#include <array>
#include <rimini/kit/algorithm.hpp>

#include "algorithms/specialized/reach.hpp"
#include "kernels/kernels.hpp"
#include "problems/completion/extension.hpp"

namespace rimini::specialized {

class CompletionSearch {
    using Vector = std::vector<double>;

public:
    explicit CompletionSearch(const kit::Setup& setup)
        : geometry_(setup.geometry),
          objective_(setup.objective),
          problem_(reach<completion::Extension>(objective_, completion::extension_name)),
          shard_(shard_of(objective_)),
          fallback_(problem_ != nullptr ? "lbfgs(memory=3)" : "lbfgs", geometry_, objective_),
          dense_(setup.host()),
          n_(problem_ != nullptr ? geometry_.info().rows : 0),
          p_(problem_ != nullptr ? geometry_.info().columns : 0),
          gram_(p_, p_),
          eigen_(dense_, p_) {
        for (Vector* v : {&gradient_, &trial_, &work_}) v->resize(n_ * p_);
        for (Pair& pair : pairs_) pair.s = pair.y = work_;
    }

    [[nodiscard]] const char* choice() const { return problem_ != nullptr ? "completion_search" : fallback_.name(); }

    void start(const kit::Point& x) {
        searching_ = problem_ != nullptr;
        if (!searching_) return fallback_.start(x);
        cost_ = evaluate(x.data(), gradient_);
        count_ = 0;
        scaling_ = 1;
        problem_->prepare(shard_);
    }

    kit::Status step(kit::Point& x) {
        if (searching_) {
            choose_step();
            if (take_step(x)) return RIMINI_OK;
            searching_ = false;
            fallback_.start(x);
        }
        return fallback_.step(x);
    }

private:
    struct Pair {
        Vector s, y;
        double curvature = 0, alpha = 0;
    };

    // More pairs save no evaluations.
    static constexpr int memory = 2;

    [[nodiscard]] double dot(const Vector& u, const Vector& v) const { return dense_.dot(n_ * p_, u.data(), v.data()); }
    void add(double factor, const Vector& u, Vector& v) const { dense_.axpy(n_ * p_, factor, u.data(), v.data()); }

    double evaluate(const double* x, Vector& gradient) const {
        kit::Tangent output(gradient.data(), n_ * p_);
        return objective_.try_gradient(geometry_.point_at(x), output);
    }

    // The two-loop recursion. The pairs are in order of age, and the one after them is being made.
    void choose_step() {
        Vector& s = pairs_[memory].s;
        work_ = gradient_;
        for (int k = 0; k < count_; ++k) {
            pairs_[k].alpha = dot(pairs_[k].s, work_) / pairs_[k].curvature;
            add(-pairs_[k].alpha, pairs_[k].y, work_);
        }
        problem_->apply(-scaling_, work_.data(), s.data());
        for (int k = count_ - 1; k >= 0; --k) {
            add(-pairs_[k].alpha - dot(pairs_[k].y, s) / pairs_[k].curvature, pairs_[k].s, s);
        }
    }

    // The polar factor of x + s, unless that is too far for its Gram matrix to give it precisely.
    bool place_trial(const kit::Point& x, const Vector& s) {
        std::transform(s.begin(), s.end(), x.data(), work_.begin(), std::plus());
        const auto sum = kernels::view(work_.data(), n_, p_);
        dense_.multiply(gram_, adjoint(sum), sum);
        if (!eigen_.compute(gram_) || !(eigen_.values.back() < 4 * eigen_.values.front())) return false;
        eigen_.apply([](double value) { return 1 / std::sqrt(value); }, gram_);
        dense_.multiply(kernels::view(trial_.data(), n_, p_), sum, gram_);
        return true;
    }

    bool take_step(kit::Point& x) {
        Pair& next = pairs_[memory];
        double slope = dot(gradient_, next.s);
        for (int trials = 0; trials < 12 && slope < 0; ++trials) {
            const double cost = place_trial(x, next.s) ? evaluate(trial_.data(), next.y) : kit::infinity;
            // Where rounding hides the change of the cost, the slopes judge the step.
            const bool hidden = std::abs(cost - cost_) <= 64 * kit::epsilon * cost_;
            if (hidden ? dot(next.y, next.s) <= -0.8 * slope : cost - cost_ <= 1e-4 * slope) {
                cost_ = cost;
                x.assign(trial_.data());
                remember(next);
                return true;
            }
            const double shrink = hidden ? 0.5 : std::clamp(slope / (2 * (slope - (cost - cost_))), 0.2, 0.5);
            kit::scale(n_ * p_, shrink, next.s.data());
            slope *= shrink;
        }
        return false;
    }

    // The new gradient arrives in next.y.
    void remember(Pair& next) {
        std::swap(gradient_, next.y);
        std::transform(gradient_.begin(), gradient_.end(), next.y.begin(), next.y.begin(), std::minus());
        problem_->prepare(shard_);
        next.curvature = dot(next.s, next.y);
        problem_->apply(1, next.y.data(), work_.data());
        const double scaling = next.curvature / dot(next.y, work_);
        if (!(scaling > 0 && std::isfinite(scaling))) {
            scaling_ *= 2;  // the cost bends down along the step, so a longer one would have done better
            return;
        }
        scaling_ = scaling;
        std::rotate(pairs_.begin(), pairs_.begin() + memory, pairs_.end());
        count_ = std::min(count_ + 1, memory);
    }

    kit::GeometryView geometry_;
    kit::Objective objective_;
    completion::Extension* problem_;
    const rimini_shard* shard_;
    kit::InnerAlgorithm fallback_;
    kernels::Dense<double> dense_;
    kit::Index n_, p_;
    kernels::Matrix<double> gram_;
    kernels::HermitianEigen<double> eigen_;
    Vector gradient_, trial_, work_;
    std::array<Pair, memory + 1> pairs_;
    int count_ = 0;
    double cost_ = 0;
    double scaling_ = 1;
    bool searching_ = false;
};

}  // namespace rimini::specialized
