#include "commands/run.hpp"

#include <atomic>
#include <cmath>
#include <csignal>
#include <ctime>
#include <utility>

#include "base/terminal.hpp"
#include "base/world.hpp"
#include "commands/commands.hpp"

namespace rimini::cli {
namespace {

std::atomic<rimini_solver*> running_solver;
std::atomic<int> received_signal;
std::atomic<double> time_of_signal;

double now() {
    timespec time{};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

// A signal often arrives twice, once for the process and once for its group; only a later one means "at once".
void on_signal(int number) {
    if (received_signal == 0) {
        time_of_signal = now();
        received_signal = number;
    } else if (now() > time_of_signal + 1) {
        std::signal(number, SIG_DFL);
        std::raise(number);
    }
    if (rimini_solver* solver = running_solver) rimini_solver_request_stop(solver);
}

// The handler stays afterwards, so that a signal does not cut short the writing of the results.
class Interruptible {
public:
    explicit Interruptible(rimini_solver* solver) {
        running_solver = solver;
        for (const int number : {SIGINT, SIGTERM}) {
            struct sigaction action {};
            action.sa_handler = on_signal;
            action.sa_flags = SA_RESTART;
            sigaction(number, &action, nullptr);
        }
    }
    Interruptible(const Interruptible&) = delete;
    Interruptible& operator=(const Interruptible&) = delete;
    ~Interruptible() { running_solver = nullptr; }
};

struct Progress {
    static constexpr double first_delay = 0.5;
    static constexpr double interval = 0.1;

    static std::int32_t observe(void* user, std::int64_t iteration, std::int64_t /*size*/, const double* /*x*/,
                                double cost, double gradient_norm) {
        Progress& progress = *static_cast<Progress*>(user);
        const double seconds = now() - progress.start;
        if (seconds >= progress.next_time) {
            progress.next_time = seconds + interval;
            show_progress(concat(std::lround(seconds), " s  iteration ", iteration, "  cost ", rounded(cost, 10),
                                 "  gradient ", rounded(gradient_norm, 3), "  ", progress.name));
        }
        return RIMINI_OK;
    }

    std::string name;
    double start = now();
    double next_time = first_delay;
};

}  // namespace

Run::Run(rimini_problem* problem, const std::string& spec, const Arguments& arguments)
    : spec_(spec), solver_(create<rimini_solver>(rimini_solver_create, problem, spec.c_str())) {
    if (!arguments.report.empty()) {
        check(rimini_solver_set(solver_.get(), "history", 1));
    } else if (lower_case(spec).find("monitor") == std::string::npos) {
        // A progress line is not worth an evaluation per iteration.
        check(rimini_solver_set_text(solver_.get(), "monitor", "estimate"));
    }
    for (const auto& [name, value] : arguments.settings) {
        check(rimini_solver_set_text(solver_.get(), name.c_str(), value.c_str()));
    }
    if (!arguments.checkpoint.empty()) {
        check(rimini_solver_set_checkpoint(solver_.get(), arguments.checkpoint.c_str(), arguments.checkpoint_every));
    }
}

void Run::minimize(Point start) {
    point_ = std::move(start);
    Progress progress{name_in(spec_)};
    if (can_show_progress()) check(rimini_solver_set_observer(solver_.get(), Progress::observe, &progress));
    const Interruptible interruptible(solver_.get());
    const std::int32_t status = rimini_solver_run(solver_.get(), point_.data(), std::ssize(point_));
    show_progress("");
    check(status);
}

std::string Run::label() const {
    const std::string chosen = rimini_solver_algorithm(solver_.get());
    return chosen.empty() || chosen == name_in(spec_) ? spec_ : concat(spec_, ": ", chosen);
}

double Run::operator[](const char* name) const {
    double value = 0;
    check(rimini_solver_get(solver_.get(), name, &value));
    return value;
}

Json Run::results() const {
    Json results;
    results.set("algorithm", rimini_solver_algorithm(solver_.get()));
    results.set("spec", spec_);
    results.set("converged", converged());
    results.set("stop_reason", rimini_solver_stop_reason(solver_.get()));
    results.set("message", rimini_solver_message(solver_.get()));
    for (const char* name : {"cost", "gradient_norm", "iterations", "cost_evaluations", "gradient_evaluations",
                             "hessian_evaluations", "seconds"}) {
        results.set(name, (*this)[name]);
    }
    if (world::is_joined()) {
        results.set("ranks", world::ranks());
        for (const char* name : {"rounds", "bytes"}) results.set(name, (*this)[name]);
    }
    return results;
}

std::vector<double> Run::history(const char* name) const {
    std::vector<double> values(check(rimini_solver_history(solver_.get(), name, nullptr, 0)));
    check(rimini_solver_history(solver_.get(), name, values.data(), std::ssize(values)));
    return values;
}

std::vector<double> Run::bounds() const {
    std::vector<double> values(history("cost").size(), std::nan(""));
    // Some bounds begin only at iteration 1; if there is none by then, the theorem does not apply.
    for (std::int64_t k = 0; k < std::ssize(values); ++k) {
        if (rimini_solver_bound(solver_.get(), k, &values[k]) < 0 && k > 0) break;
    }
    return values;
}

bool was_interrupted() { return received_signal != 0; }

int exit_code_of_runs(bool converged) {
    constexpr int shell_offset = 128;
    if (was_interrupted()) return shell_offset + received_signal;
    return converged ? exit_success : exit_not_reached;
}

}  // namespace rimini::cli
