#include "problem/problem.hpp"

#include "problem/workspace.hpp"

namespace rimini::core {

Problem::Use::Use(const Problem& problem) : problem_(problem) {
    for (int users = problem.users_;;) {
        if (users < 0) fail(RIMINI_ERROR_BUSY, "the problem is being changed by another thread");
        if (problem.users_.compare_exchange_weak(users, users + 1)) return;
    }
}

Problem::Change::Change(Problem& problem) : problem_(problem) {
    int users = 0;
    if (!problem.users_.compare_exchange_strong(users, -1)) {
        fail(RIMINI_ERROR_BUSY, "the problem is in use, and cannot be changed while it is being evaluated");
    }
    ++problem.version_;
    delete problem.spare_.exchange(nullptr);
}

Problem::Problem(std::shared_ptr<const Manifold> manifold, const UserCost& cost)
    : manifold_(std::move(manifold)), cost_(cost) {}

Problem::Problem(std::shared_ptr<const Manifold> manifold, std::string_view spec) : manifold_(std::move(manifold)) {
    builtin_.emplace(manifold_->context(), manifold_->spec(), spec);
}

Problem::~Problem() {
    delete spare_.load();
    release_collectives();
}

void Problem::set_data(const char* name, const rimini_data& data) {
    if (!builtin_) fail(RIMINI_ERROR_UNSUPPORTED, "only a built-in problem takes data, and this one is a user's cost");
    const Change change(*this);
    builtin_->set_data(name, data, collectives_.has_value());
    std::erase_if(refusals_, [&](const Refusal& refusal) { return same_name(refusal.name, name); });
}

void Problem::note_refusal(const char* name, Status status) {
    if (status == RIMINI_ERROR_BUSY || !builtin_ || name == nullptr) return;
    const Change change(*this);
    const Names& known = builtin_->plugin().data;
    if (collectives_ && std::find(known.begin(), known.end(), lower_case(name)) != known.end()) {
        refusals_.push_back({name, status, last_error()});
    }
}

void Problem::require_no_refusal() const {
    if (!refusals_.empty()) fail(refusals_.back().status, refusals_.back().message);
}

void Problem::set_collectives(const rimini_collectives& collectives) {
    if (collectives.sum == nullptr) fail(RIMINI_ERROR_ARGUMENT, "the collectives have no sum");
    if (collectives.rank < 0 || collectives.rank >= collectives.ranks) {
        fail(RIMINI_ERROR_ARGUMENT, "rank ", collectives.rank, " is not one of ", collectives.ranks, " ranks");
    }
    const Change change(*this);
    release_collectives();
    collectives_ = collectives;
}

void Problem::release_collectives() noexcept {
    if (collectives_ && collectives_->release != nullptr) collectives_->release(collectives_->self);
}

std::unique_ptr<Workspace> Problem::take_workspace() const {
    std::unique_ptr<Workspace> spare(spare_.exchange(nullptr));
    if (spare && spare->is_current()) return spare;
    spare.reset();
    return std::make_unique<Workspace>(*this);
}

void Problem::give_back(std::unique_ptr<Workspace> workspace) const noexcept {
    if (workspace && workspace->is_current()) delete spare_.exchange(workspace.release());
}

}  // namespace rimini::core
