#include "calls/call.hpp"
#include "solver/solver.hpp"

using namespace rimini::core;

namespace {

template <class Body>
Status with_solver(const rimini_solver* solver, Solver::Claim::Kind kind, const Body& body) noexcept {
    return api_call([&] {
        const std::shared_ptr<Solver> object = object_of(solver, "solver");
        const Solver::Claim claim(*object, kind);
        return body(*object);
    });
}

template <class Body>
Status changing(rimini_solver* solver, const Body& body) noexcept {
    return with_solver(solver, Solver::Claim::changing, body);
}

template <class Body>
Status reading(const rimini_solver* solver, const Body& body) noexcept {
    return with_solver(solver, Solver::Claim::reading, body);
}

template <class Read>
const char* text_of(const rimini_solver* solver, const Read& read) noexcept {
    const char* found = "";
    reading(solver, [&](Solver& s) { found = read(s); });
    return found;
}

}  // namespace

int32_t rimini_solver_create(rimini_problem* problem, const char* spec, rimini_solver** out) {
    return create_handle(
        out, [&] { return std::make_shared<Solver>(object_of(problem, "problem"), spec != nullptr ? spec : "auto"); });
}

void rimini_solver_destroy(rimini_solver* solver) { destroy_handle(solver); }

int32_t rimini_solver_set(rimini_solver* solver, const char* option, double value) {
    return changing(solver, [&](Solver& s) { s.set(not_null(option, "option"), text(rimini::kit::Exact{value})); });
}

int32_t rimini_solver_set_text(rimini_solver* solver, const char* option, const char* value) {
    return changing(
        solver, [&](Solver& s) { s.set(not_null(option, "option"), to_text(parse_spec(not_null(value, "value")))); });
}

int32_t rimini_solver_set_observer(rimini_solver* solver, rimini_observer observer, void* user) {
    return changing(solver, [&](Solver& s) { s.set_observer({observer, user}); });
}

int32_t rimini_solver_set_checkpoint(rimini_solver* solver, const char* path, double seconds) {
    return changing(solver, [&](Solver& s) { s.set_checkpoint(path, seconds); });
}

void rimini_solver_request_stop(rimini_solver* solver) {
    if (solver != nullptr) solver->object->request_stop();
}

int32_t rimini_solver_run(rimini_solver* solver, double* x, int64_t size) {
    return changing(solver, [&](Solver& s) { s.run(x, size); });
}

int32_t rimini_solver_start(rimini_solver* solver, const double* x, int64_t size) {
    return changing(solver, [&](Solver& s) { s.start(x, size); });
}

int32_t rimini_solver_step(rimini_solver* solver, double* x, int64_t size) {
    return changing(solver, [&](Solver& s) { return s.step(x, size); });
}

int32_t rimini_solver_ask(rimini_solver* solver, int32_t* request, double* x, int64_t size) {
    return changing(solver, [&](Solver& s) {
        *not_null(request, "request") = RIMINI_REQUEST_DONE;  // so that a loop which ignores errors still ends
        *request = s.ask(x, size);
    });
}

int32_t rimini_solver_direction(const rimini_solver* solver, double* v, int64_t size) {
    return reading(solver, [&](const Solver& s) {
        const double* direction = s.open_request().direction;
        if (direction == nullptr) fail(RIMINI_ERROR_STATE, "only a request for a product has a direction");
        s.problem().manifold().require_array(v, size, "v");
        std::copy_n(direction, size, v);
    });
}

int32_t rimini_solver_tell(rimini_solver* solver, int32_t status, double cost, const double* values, int64_t size) {
    return changing(solver, [&](Solver& s) { s.tell(status, cost, values, size); });
}

int32_t rimini_solver_get(const rimini_solver* solver, const char* name, double* value) {
    return reading(solver, [&](Solver& s) { *not_null(value, "value") = s.get(not_null(name, "name")); });
}

const char* rimini_solver_stop_reason(const rimini_solver* solver) {
    return text_of(solver, [](const Solver& s) { return name_of(s.figures().stop); });
}

const char* rimini_solver_message(const rimini_solver* solver) {
    return text_of(solver, [](const Solver& s) { return s.message(); });
}

const char* rimini_solver_algorithm(const rimini_solver* solver) {
    return text_of(solver, [](Solver& s) { return s.algorithm_name(); });
}

int32_t rimini_solver_bound(const rimini_solver* solver, int64_t iteration, double* bound) {
    return reading(solver, [&](Solver& s) { *not_null(bound, "bound") = s.bound(iteration); });
}

int64_t rimini_solver_history(const rimini_solver* solver, const char* name, double* values, int64_t capacity) {
    Index count = 0;
    const Status status = reading(solver, [&](const Solver& s) {
        const Names& known = Figures::names();
        if (std::find(known.begin(), known.end(), lower_case(not_null(name, "name"))) == known.end()) {
            fail(RIMINI_ERROR_ARGUMENT, "the history has no figure named ", name, suggestion(name, known));
        }
        const std::vector<Figures>& history = s.history();
        count = copy_list(
            std::ssize(history), [&](Index i) { return history[i].get(name).value_or(0); }, values, capacity);
    });
    return status < 0 ? status : count;
}
