// A solver between runs: creating it, changing it and reading it. solver_run.cpp has the runs.
#include "solver/solver.hpp"

namespace rimini::core {

Solver::Claim::Claim(const Solver& solver, Kind kind) {
    pthread_t owner{};
    if (solver.owner_.compare_exchange_strong(owner, pthread_self())) {
        claimed_ = &solver;
    } else if (pthread_equal(owner, pthread_self()) == 0) {
        fail(RIMINI_ERROR_BUSY, "the solver is in use by another thread; give each thread a solver of its own");
    } else if (kind == changing) {
        fail(RIMINI_ERROR_BUSY, "the solver is in use: its own callbacks may read it, but not run or change it");
    }
}

Solver::Claim::~Claim() {
    if (claimed_ != nullptr) claimed_->owner_ = pthread_t{};
}

// The problem keeps the exact geometry, since stand-ins there would change the cost.
Solver::Engine::Engine(const Recipe& recipe, const Problem& problem, Workspace& workspace)
    : approximate(recipe.approximate_geometry(problem.manifold())),
      loop(recipe.algorithm, approximate ? approximate->view() : workspace.geometry(), workspace.evaluator(),
           workspace.alarm()),
      start(workspace.geometry().point()) {}

Solver::Solver(std::shared_ptr<const Problem> problem, std::string_view spec)
    : problem_(std::move(problem)), recipe_(problem_->manifold().context(), spec) {
    prepare_if_data_is_there();
}

Solver::~Solver() {
    abandon();
    engine_.reset();
    problem_->give_back(std::move(workspace_));
}

void Solver::prepare() {
    if (workspace_ && !workspace_->is_current()) {
        abandon();
        engine_.reset();
        workspace_.reset();
    }
    if (!workspace_) workspace_ = problem_->take_workspace();
    if (!engine_) engine_ = std::make_unique<Engine>(recipe_, *problem_, *workspace_);
}

// Refuses what can be refused now. Data may come later, and a shard's faults wait for the run, which tells every rank.
void Solver::prepare_if_data_is_there() {
    if (!recipe_.settings.approximate_geometry) {
        Algorithm::require_suitable(*recipe_.plugin, problem_->manifold().description().view());
    }
    const Problem::Use use(*problem_);
    const SavedError saved;
    const Status status = guarded([&] { prepare(); });
    const bool may_wait = !workspace_ && (status == RIMINI_ERROR_STATE || problem_->collectives() != nullptr);
    if (status != RIMINI_OK && !may_wait) fail(status);
    saved.restore();
}

void Solver::abandon() noexcept {
    if (Exchange* exchange = workspace_ ? workspace_->exchange() : nullptr) exchange->abandon();
    phase_ = Phase::idle;
}

void Solver::set(std::string_view option, const std::string& value) {
    if (option.empty()) fail(RIMINI_ERROR_SPEC, "the name of the option is empty");
    Recipe changed = recipe_;
    const bool rebuild = changed.set(option, value);
    abandon();
    std::swap(recipe_, changed);
    if (!rebuild) return;
    engine_.reset();
    const Status status = guarded([&] { prepare_if_data_is_there(); });
    if (status == RIMINI_OK) return;
    recipe_ = std::move(changed);
    fail(status);
}

void Solver::set_checkpoint(const char* path, double seconds) {
    if (path != nullptr && (*path == '\0' || !(seconds >= 0))) {
        fail(RIMINI_ERROR_ARGUMENT, "a checkpoint needs a path, and an interval of 0 seconds or more");
    }
    abandon();
    checkpointer_.reset();
    if (path != nullptr) checkpointer_.emplace(path, seconds);
}

double Solver::get(std::string_view name) {
    if (const std::optional<double> figure = figures_.get(name)) return *figure;
    if (!engine_) {
        const Problem::Use use(*problem_);
        prepare();
    }
    const Algorithm& algorithm = engine_->loop.algorithm();
    const auto constant = algorithm.operations().get;
    double value = 0;
    if (constant != nullptr && constant(algorithm.self(), lower_case(name).c_str(), &value) == 1) return value;
    fail(RIMINI_ERROR_ARGUMENT, "neither the solver nor ", algorithm.choice(),
         " with these options has a figure named ", name, suggestion(name, Figures::names()));
}

double Solver::bound(Index iteration) {
    if (iteration < 0) fail(RIMINI_ERROR_ARGUMENT, "the iteration must not be negative, and is ", iteration);
    if (!engine_) {
        const Problem::Use use(*problem_);
        prepare();
    }
    const Algorithm& algorithm = engine_->loop.algorithm();
    if (algorithm.operations().bound == nullptr)
        fail(RIMINI_ERROR_UNSUPPORTED, algorithm.name(), " has no proven bound");
    double bound = 0;
    call_plugin(algorithm.name(),
                [&] { return algorithm.operations().bound(algorithm.self(), iteration, -1, -1, &bound); });
    return bound;
}

const char* Solver::algorithm_name() {
    return engine_ ? engine_->loop.algorithm().choice() : recipe_.plugin->name.c_str();
}

const std::vector<Figures>& Solver::history() const {
    if (history_.empty() && !recipe_.settings.history) {
        fail(RIMINI_ERROR_STATE, "no history was recorded; set history=1 before the run");
    }
    return history_;
}

}  // namespace rimini::core
