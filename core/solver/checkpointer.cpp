#include "solver/checkpointer.hpp"

#include <rimini/kit/objective.hpp>

namespace rimini::core {
namespace {

bool owns_file(Workspace& workspace) { return workspace.ranks() == nullptr || workspace.ranks()->rank() == 0; }

}  // namespace

bool Checkpointer::load(const Problem& problem, Workspace& workspace) {
    state_.manifold = problem.manifold().description().identity();
    state_.problem = problem.spec();
    state_.numbers.assign(Checkpoint::figure_count + problem.manifold().size(), 0.0);
    double found = 0;
    const Status status = guarded([&] {
        std::optional<Checkpoint> saved = owns_file(workspace) ? read_checkpoint(path_) : std::nullopt;
        if (!saved) return;
        if (saved->manifold != state_.manifold || saved->problem != state_.problem ||
            saved->numbers.size() != state_.numbers.size()) {
            fail(RIMINI_ERROR_FILE, "the checkpoint ", path_, " is for another problem: ", saved->problem, " on ",
                 saved->manifold, ", not ", state_.problem, " on ", state_.manifold);
        }
        state_.numbers = std::move(saved->numbers);
        found = 1;
    });
    Ranks* ranks = workspace.ranks();
    kit::check(ranks != nullptr ? ranks->sum(status, &found, 1) : status);
    if (ranks != nullptr && found > 0) ranks->broadcast(0, state_.numbers.data(), std::ssize(state_.numbers));
    return found > 0;
}

// The cost at the saved point stands for the data, however that is split over ranks, and for a user's function.
void Checkpointer::require_same_cost(Workspace& workspace, Loop& loop, const kit::Point& x) const {
    const Sample& sample = workspace.evaluator().sample(x.data(), true, Evaluator::Purpose::conclusion);
    const double saved = state_.numbers[Checkpoint::cost];
    if (sample.usable) {
        const double slope = std::max(sample.gradient_norm, state_.numbers[Checkpoint::gradient_norm]);
        const double rounding = 1e-10 * std::abs(saved) + 1e-14 * std::abs(state_.numbers[Checkpoint::first_cost]) +
                                1e-12 * slope * loop.diagnosis().length_scale(sample);
        const double cost = sample.cost + kit::Objective(workspace.evaluator().function()).penalty(x);
        if (std::abs(cost - saved) <= rounding) return;
    }
    fail(RIMINI_ERROR_FILE, "the checkpoint ", path_,
         " is for another problem or other data: the cost at its point was ", kit::Exact{saved}, ", and is now ",
         sample.usable ? text(kit::Exact{sample.cost}) : "undefined");
}

std::optional<Loop::Past> Checkpointer::resume(const Problem& problem, Workspace& workspace, Loop& loop,
                                               kit::Point& x) {
    next_save_ = earlier_seconds_ = 0;
    if (!load(problem, workspace)) return std::nullopt;
    const std::vector<double>& saved = state_.numbers;
    import_point(workspace.geometry(), "the checkpoint's point", saved.data() + Checkpoint::figure_count, x.data());
    require_same_cost(workspace, loop, x);

    const auto count = [&](Checkpoint::Figure figure) { return static_cast<Index>(saved[figure]); };
    Counts& counts = workspace.evaluator().counts;
    counts.costs += count(Checkpoint::cost_evaluations);
    counts.gradients += count(Checkpoint::gradient_evaluations);
    counts.hessians += count(Checkpoint::hessian_evaluations);
    counts.monitors += count(Checkpoint::monitor_evaluations);
    if (Ranks* ranks = workspace.ranks()) {
        ranks->rounds += count(Checkpoint::rounds);
        ranks->bytes += count(Checkpoint::bytes);
    }
    earlier_seconds_ = saved[Checkpoint::seconds];
    return Loop::Past{count(Checkpoint::iterations),
                      {saved[Checkpoint::first_cost], saved[Checkpoint::first_gradient_norm], 0}};
}

void Checkpointer::save_if_due(const Problem& problem, Workspace& workspace, const Loop& loop) {
    const double now = workspace.alarm().seconds();
    if (!owns_file(workspace) || !loop.has_good_point() || (loop.running() && now < next_save_)) return;
    const Counts counts = workspace.counts();
    const Ranks* ranks = workspace.ranks();
    const Reading& reading = loop.running() ? loop.good_reading() : *loop.reading();
    const kit::Point& point = loop.running() ? loop.good_point() : loop.x();
    const auto real = [](Index count) { return static_cast<double>(count); };
    state_.numbers = {real(loop.iteration()),
                      real(counts.costs),
                      real(counts.gradients),
                      real(counts.hessians),
                      real(counts.monitors),
                      real(ranks != nullptr ? ranks->rounds : 0),
                      real(ranks != nullptr ? ranks->bytes : 0),
                      earlier_seconds_ + now,
                      loop.first_reading().cost,
                      loop.first_reading().gradient_norm,
                      reading.cost,
                      reading.gradient_norm};
    state_.numbers.insert(state_.numbers.end(), point.data(), point.data() + problem.manifold().size());
    write_checkpoint(path_, state_);
    next_save_ = workspace.alarm().seconds() + interval_;
}

}  // namespace rimini::core
