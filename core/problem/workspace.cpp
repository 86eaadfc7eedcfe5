#include "problem/workspace.hpp"

#include "problem/finite_differences.hpp"

namespace rimini::core {

Workspace::Workspace(const Problem& problem)
    : problem_(problem),
      version_(problem.version()),
      geometry_(problem.manifold().context(), problem.manifold().spec()) {
    if (problem.is_reverse()) exchange_.emplace();
    if (problem.builtin() != nullptr) {
        local_ = std::make_unique<BuiltinSource>(*problem.builtin(), geometry_.raw());
    } else if (problem.user_cost().gradient == UserCost::Gradient::finite_difference) {
        local_ = std::make_unique<FiniteDifferences>(problem.user_cost(), geometry(), exchange());
    } else {
        local_ = std::make_unique<UserSource>(problem.user_cost(), geometry(), exchange());
    }
    if (problem.collectives() != nullptr) {
        ranks_.emplace(*problem.collectives()).alarm = &alarm_;
        alarm_.share();
        sharded_.emplace(*local_, geometry(), *ranks_);
    }
    evaluator_.emplace(geometry(), source(), alarm_);
}

Counts Workspace::counts() const {
    Counts counts = evaluator_->counts;
    if (sharded_) {
        counts.costs += sharded_->local_costs;
        counts.gradients += sharded_->local_gradients;
    }
    return counts;
}

void Workspace::join() {
    alarm_.start(kit::infinity, nullptr);
    evaluator_->reset();
    if (!ranks_) return;
    ranks_->rounds = ranks_->bytes = 0;
    ranks_->failed_together = false;
    const Traits& traits = source().traits;
    ranks_->require_same("the manifold and its size", geometry_.identity());
    ranks_->require_same(
        "the problem", text(problem_.spec(), traits.hessian ? ", a Hessian" : "",
                            traits.preconditioner ? ", a preconditioner" : "", traits.penalty ? ", a penalty" : "",
                            ", gradients of form ", static_cast<int>(traits.form), " in ", traits.calls_per_gradient,
                            " calls, and the default ", traits.algorithm != nullptr ? traits.algorithm : "algorithm"));
    if (traits.indivisible && ranks_->count() > 1) {
        ranks_->failed_together = true;
        fail(RIMINI_ERROR_UNSUPPORTED, problem_.spec(),
             " is not a sum over its data, so ranks cannot share it. Solve it in one process");
    }
    // Each rank repeats the algorithm's arithmetic, and must come to the same decisions.
    ranks_->require_same("the instruction set, which RIMINI_ISA can fix",
                         name_of(problem_.manifold().context().instruction_set));
    const Builtin* builtin = problem_.builtin();
    const bool has_data = builtin != nullptr && !builtin->plugin().data.empty();
    sharded_->weigh(has_data ? static_cast<double>(builtin->amount_of_data()) : 1);
}

void Workspace::import_shared(const char* what, const double* coordinates, double* x) {
    if (!ranks_) return import_point(geometry(), what, coordinates, x);
    ranks_->together([&] {
        if (ranks_->rank() == 0) import_point(geometry(), what, coordinates, x);
    });
    ranks_->broadcast(0, x, geometry_.info().point_size);
}

}  // namespace rimini::core
