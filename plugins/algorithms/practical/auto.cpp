// The default, which only chooses another algorithm.
#include <rimini/kit/algorithm.hpp>

#include "algorithms.hpp"

namespace rimini::practical {
namespace {

using namespace kit;

std::string choose(const Objective& objective) {
    if (objective.has_penalty()) return "proximal_gradient";
    const char* suggested = objective.raw()->algorithm;
    if (suggested != nullptr && std::string_view(suggested) != "auto") return suggested;
    return objective.has_hessian() ? "trust_regions" : "lbfgs";
}

class Automatic {
public:
    static constexpr Index flags = RIMINI_ALGORITHM_PENALTY;

    explicit Automatic(const Setup& setup) : chosen_(choose(setup.objective), setup.geometry, setup.objective) {}

    void start(const Point& x) const { chosen_.start(x); }
    Status step(Point& x) const { return chosen_.step(x); }
    [[nodiscard]] const char* choice() const { return chosen_.name(); }
    [[nodiscard]] std::optional<double> get(std::string_view name) const {
        return chosen_.get(std::string(name).c_str());
    }
    [[nodiscard]] double stationarity(const Point& x) const {
        double norm = -1;
        if (const auto measure = chosen_.operations().stationarity) require(measure(chosen_.self(), x.data(), &norm));
        return norm;
    }

private:
    InnerAlgorithm chosen_;
};

}  // namespace

Plugin automatic() {
    return algorithm<Automatic>({"auto",
                                 "The default: proximal_gradient with a penalty, else a built-in problem's own choice, "
                                 "else trust_regions with a Hessian, and otherwise lbfgs.",
                                 nullptr,
                                 {}});
}

}  // namespace rimini::practical
