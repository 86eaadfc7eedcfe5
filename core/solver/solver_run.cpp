// The three ways to run a solver: at once, in single steps, and by reverse communication.
#include "solver/solver.hpp"

namespace rimini::core {

// Checks the call and takes the start. Nothing is evaluated yet.
void Solver::admit(const double* x, Index size, bool stepwise) {
    abandon();
    stop_requested_ = false;
    begun_ = false;
    stepwise_ = stepwise;
    figures_ = {};
    history_.clear();
    message_[0] = '\0';
    on_every_rank(*problem_, [&] {
        problem_->manifold().require_array(x, size, "x");
        prepare();
    });
    const Settings& settings = recipe_.settings;
    workspace_->join();
    watched_ = settings.exact_monitor && (stepwise || settings.history || observer_.exists());
    if (Ranks* ranks = workspace_->ranks()) {
        const auto exact = [](std::optional<double> value) { return value ? text(kit::Exact{*value}) : "none"; };
        ranks->require_same(
            "the solver",
            text(to_text(recipe_.algorithm), " with the limits ", exact(settings.gradient_tolerance), ", ",
                 exact(settings.relative_tolerance), ", ", exact(settings.cost_target), ", ",
                 exact(settings.max_iterations), ", ", exact(settings.max_evaluations),
                 settings.approximate_geometry ? ", approximate" : "", checkpointer_ ? ", a checkpoint" : ""));
        // One rank alone may show progress, and its evaluations need the others.
        double watchers = watched_ ? 1 : 0;
        ranks->sum(RIMINI_OK, &watchers, 1);
        watched_ = watchers > 0;
    }
    workspace_->import_shared("the start", x, engine_->start.data());
    workspace_->alarm().start(settings.time_limit, &stop_requested_);
    workspace_->evaluator().reset(settings.max_evaluations);
}

// Runs a stretch of the loop, and concludes the run if it ends there, by a stop reason or an error.
template <class Body>
void Solver::drive(const Body& body) {
    phase_ = Phase::stepping;
    Status status = guarded(body);
    const Loop& loop = engine_->loop;
    if (status == RIMINI_OK && loop.running()) return;
    phase_ = Phase::idle;
    const Exchange* exchange = workspace_->exchange();
    if (exchange != nullptr && exchange->abandoned()) return;

    if (Ranks* ranks = workspace_->ranks(); ranks != nullptr && !ranks->failed_together) {
        status = guarded([&] {
            ranks->sum(status == RIMINI_ERROR_INTERRUPTED ? RIMINI_OK : status, nullptr, 0);
            kit::check(status);
        });
    }
    update_figures(begun_ ? loop.reading() : nullptr);
    if (status == RIMINI_ERROR_INTERRUPTED) fail(RIMINI_ERROR_CALLBACK, "a callback stopped the run before it began");
    if (status != RIMINI_OK) fail(status);
    phase_ = Phase::ended;
    figures_.stop = loop.stop();
    describe(figures_, loop.advice(), message_);
    // The advice belongs where a caller looks first when something went wrong.
    if (figures_.stop == Stop::stalled) record_error(RIMINI_OK, message_.data());
}

// Runs something that only this rank does. Its error must wait for the next sum, where the other ranks will be.
template <class Body>
void Solver::attend(const Body& body) {
    const Status status = guarded(body);
    if (status == RIMINI_OK) return;
    Ranks* ranks = workspace_->ranks();
    if (ranks != nullptr && status != RIMINI_ERROR_INTERRUPTED) return ranks->defer(status);
    engine_->loop.abort();
    fail(status);
}

void Solver::begin() {
    Loop& loop = engine_->loop;
    const std::optional<Loop::Past> past =
        checkpointer_ ? checkpointer_->resume(*problem_, *workspace_, loop, engine_->start) : std::nullopt;
    loop.begin(recipe_.settings, engine_->start.data(), past ? &*past : nullptr);
    begun_ = true;
    notify();
}

void Solver::advance() {
    Loop& loop = engine_->loop;
    const Index before = loop.iteration();
    loop.step();
    if (loop.iteration() > before) return notify();
    if (checkpointer_) attend([&] { checkpointer_->save_if_due(*problem_, *workspace_, loop); });
}

// Tells the history, the observer and the checkpoint of an iterate.
void Solver::notify() {
    Loop& loop = engine_->loop;
    if (loop.reading() == nullptr) return;
    const Reading reading = watched_ ? loop.monitor() : *loop.reading();
    if (stepwise_ || observer_.exists() || recipe_.settings.history) update_figures(&reading);
    attend([&] {
        if (recipe_.settings.history) history_.push_back(figures_);
        if (observer_.exists()) {
            const Status status = call_user("observer", workspace_->exchange(), [&] {
                return observer_.function(observer_.user, loop.iteration(), problem_->manifold().size(),
                                          loop.x().data(), reading.cost, reading.gradient_norm);
            });
            if (status == RIMINI_STOP) workspace_->alarm().ring();
        }
    });
    loop.heed_alarm();
    if (checkpointer_) attend([&] { checkpointer_->save_if_due(*problem_, *workspace_, loop); });
}

void Solver::update_figures(const Reading* reading) {
    figures_.iterations = begun_ ? engine_->loop.iteration() : 0;
    figures_.reading = reading != nullptr ? std::optional(*reading) : std::nullopt;
    figures_.counts = workspace_->counts();
    figures_.seconds = workspace_->alarm().seconds() + (checkpointer_ ? checkpointer_->earlier_seconds() : 0);
    if (const Ranks* ranks = workspace_->ranks()) {
        figures_.rounds = ranks->rounds;
        figures_.bytes = ranks->bytes;
    }
}

void Solver::copy_point(double* x) const {
    if (begun_) std::copy_n(engine_->loop.x().data(), problem_->manifold().size(), x);
}

void Solver::run(double* x, Index size) {
    if (problem_->is_reverse()) {
        fail(RIMINI_ERROR_STATE,
             "this problem is evaluated by reverse communication: call rimini_solver_start, then "
             "rimini_solver_ask and rimini_solver_tell in turn");
    }
    const Problem::Use use(*problem_);
    admit(x, size, false);
    const Status status = guarded([&] { drive([&] { run_to_end(); }); });
    phase_ = Phase::idle;
    if (status == RIMINI_OK || figures_.iterations > 0) copy_point(x);
    kit::check(status);
}

void Solver::run_to_end() {
    begin();
    while (engine_->loop.running()) advance();
}

void Solver::start(const double* x, Index size) {
    const Problem::Use use(*problem_);
    admit(x, size, !problem_->is_reverse());
    if (stepwise_) return drive([&] { begin(); });
    phase_ = Phase::stepping;
    reverse_status_ = RIMINI_OK;
    const Exchange::Job whole_run = [](void* self) noexcept {
        auto& solver = *static_cast<Solver*>(self);
        solver.reverse_status_ = guarded([&] { solver.drive([&] { solver.run_to_end(); }); });
    };
    workspace_->exchange()->begin(whole_run, this);
}

void Solver::require_under_way(const double* x, Index size) const {
    problem_->manifold().require_array(x, size, "x");
    if (phase_ == Phase::idle) fail(RIMINI_ERROR_STATE, "no run is under way; call rimini_solver_start first");
    if (!workspace_->is_current()) {
        fail(RIMINI_ERROR_STATE, "the problem was changed during the run; call rimini_solver_start again");
    }
}

Status Solver::step(double* x, Index size) {
    if (problem_->is_reverse()) {
        fail(RIMINI_ERROR_STATE, "a problem that is evaluated by reverse communication goes on by rimini_solver_ask");
    }
    const Problem::Use use(*problem_);
    require_under_way(x, size);
    const Status status = phase_ == Phase::ended ? RIMINI_OK : guarded([&] { drive([&] { advance(); }); });
    copy_point(x);
    kit::check(status);
    return phase_ == Phase::ended ? RIMINI_FINISHED : RIMINI_OK;
}

std::int32_t Solver::ask(double* x, Index size) {
    if (!problem_->is_reverse()) {
        fail(RIMINI_ERROR_STATE, "reverse communication needs a problem from rimini_problem_create_reverse");
    }
    const Problem::Use use(*problem_);
    require_under_way(x, size);
    const Exchange::Request& request = workspace_->exchange()->next_request();
    if (request.kind != RIMINI_REQUEST_DONE) {
        std::copy_n(request.x, size, x);
        return request.kind;
    }
    // The caller's array holds the last trial point by now, so even a run that never began writes to it.
    std::copy_n((begun_ ? engine_->loop.x() : engine_->start).data(), size, x);
    kit::check(reverse_status_);
    return RIMINI_REQUEST_DONE;
}

const Exchange::Request& Solver::open_request() const {
    const Exchange* exchange = phase_ == Phase::stepping ? workspace_->exchange() : nullptr;
    const Exchange::Request* request = exchange != nullptr ? exchange->open_request() : nullptr;
    if (request == nullptr) fail(RIMINI_ERROR_STATE, "no request is open; call rimini_solver_ask first");
    return *request;
}

void Solver::tell(Status status, double cost, const double* values, Index size) {
    const Exchange::Request& request = open_request();
    // With any other status the caller's variables may still hold an earlier answer.
    if (request.values != nullptr && status == RIMINI_OK) {
        problem_->manifold().require_array(values, size, "values");
        std::copy_n(values, size, request.values);
    }
    if (request.cost != nullptr && status == RIMINI_OK) *request.cost = cost;
    workspace_->exchange()->answer(status);
}

}  // namespace rimini::core
