#include "solver/results.hpp"

namespace rimini::core {
namespace {

struct StopText {
    const char* name;
    const char* sentence;
};

constexpr StopText stop_texts[] = {
    {"", ""},
    {"gradient_tolerance", "converged: the gradient is within its tolerance"},
    {"cost_target", "converged: the cost has reached its target"},
    {"precision_limit", "converged: rounding prevents any further progress"},
    {"max_iterations", "not converged: max_iterations was reached"},
    {"max_evaluations", "not converged: max_evaluations was reached"},
    {"time_limit", "not converged: the time_limit was reached"},
    {"stopped_by_user", "not converged: the user stopped the run"},
    {"stalled", "stalled: "},
};

}  // namespace

const Names& Figures::names() {
    static const Names& all = *new Names(split_names(
        "cost, gradient_norm, converged, iterations, cost_evaluations, gradient_evaluations, hessian_evaluations, "
        "monitor_evaluations, seconds, rounds, bytes"));
    return all;
}

std::optional<double> Figures::get(std::string_view name) const {
    const bool is_cost = same_name(name, "cost");
    if (is_cost || same_name(name, "gradient_norm")) {
        if (!reading) fail(RIMINI_ERROR_STATE, "the solver has no ", name, ": no run has evaluated a point yet");
        return is_cost ? reading->cost : reading->gradient_norm;
    }
    if (same_name(name, "seconds")) return seconds;
    const std::pair<const char*, Index> whole_numbers[] = {{"converged", is_converged(stop) ? 1 : 0},
                                                           {"iterations", iterations},
                                                           {"cost_evaluations", counts.costs},
                                                           {"gradient_evaluations", counts.gradients},
                                                           {"hessian_evaluations", counts.hessians},
                                                           {"monitor_evaluations", counts.monitors},
                                                           {"rounds", rounds},
                                                           {"bytes", bytes}};
    for (const auto& [key, value] : whole_numbers) {
        if (same_name(name, key)) return static_cast<double>(value);
    }
    return std::nullopt;
}

const char* name_of(Stop stop) { return stop_texts[static_cast<int>(stop)].name; }

void describe(const Figures& figures, const char* advice, std::span<char> sentence) {
    std::size_t length = 0;
    for (const std::string_view part : {stop_texts[static_cast<int>(figures.stop)].sentence, advice}) {
        length += part.copy(sentence.data() + length, sentence.size() - 1 - length);
    }
    sentence[length] = '\0';
}

}  // namespace rimini::core
