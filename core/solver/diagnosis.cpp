#include "solver/diagnosis.hpp"

namespace rimini::core {
namespace {

constexpr double growth = 16;
constexpr int most_probes = 64;
// A minimizer this near, relative to the point, is found as well as a step can find it.
constexpr double negligible_length = 1e-10;

// Like a linear or a quadratic function of the length, as noise never is twice in a row.
bool grows_regularly(double earlier, double later) {
    return earlier != 0 && later / earlier >= growth / 2 && later / earlier <= 2 * growth * growth;
}

}  // namespace

Diagnosis::Diagnosis(const kit::GeometryView& geometry, Evaluator& evaluator)
    : geometry_(geometry),
      evaluator_(evaluator),
      ray_(geometry, kit::Curve::retraction),
      downhill_(geometry.tangent()),
      ambient_(geometry.info().size),
      probe_(geometry.point()) {}

double Diagnosis::length_scale(const Sample& sample) {
    if (sample.gradient_norm == 0) return 0;
    for (Index i = 0; i < downhill_.size(); ++i) downhill_[i] = -sample.gradient[i] / sample.gradient_norm;
    geometry_.to_ambient(sample.point, downhill_, ambient_.data());
    return kit::norm(ambient_.size(), sample.point.data()) / kit::norm(ambient_.size(), ambient_.data());
}

Cause Diagnosis::examine(const kit::Point& x) {
    const Sample& here = evaluator_.sample(x.data(), true);
    if (!here.usable) return Cause::cannot_evaluate;
    const double cost = here.cost;
    const double slope = here.gradient_norm;
    if (slope <= here.rounding) return Cause::rounding;
    const double scale = length_scale(here);
    const double longest = geometry_.info().diameter > 0 ? geometry_.info().diameter / 2 : std::max(scale, 1.0);
    ray_.aim(x, downhill_);

    double earlier_change = 0;
    int regular = 0;
    double length = scale > 0 ? growth * kit::epsilon * scale : 1e-30;
    for (int probes = 0; probes < most_probes && length <= longest; ++probes, length *= growth) {
        if (!ray_.try_point(length, probe_)) return Cause::cannot_evaluate;
        const Sample& there = evaluator_.sample(probe_.data(), true);
        if (!there.usable) return Cause::cannot_evaluate;
        if (there.gradient_norm >= growth * slope) return Cause::rounding;
        const double change = there.cost - cost;
        regular = grows_regularly(earlier_change, change) ? regular + 1 : 0;
        if (regular >= 2 && length > negligible_length * scale) {
            return change > 0 ? Cause::cost_disagrees : Cause::descent_remains;
        }
        earlier_change = change;
    }
    // The cost is flat. That is rounding only if the gradient promises no visible change either.
    const bool promises_nothing = slope * longest <= 1e3 * kit::epsilon * std::abs(cost);
    return promises_nothing ? Cause::rounding : Cause::cost_disagrees;
}

}  // namespace rimini::core
