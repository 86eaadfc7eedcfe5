// The checks of a problem's gradient and Hessian.
//
// The verdict compares each derivative with central differences, within their measured uncertainty, which holds at any
// scale and at stationary points too. The slope of the Taylor error is reported beside it.
#include <rimini/kit/check.hpp>

#include "differences.hpp"

namespace {

using namespace rimini::derivatives;

struct Comparison {
    double claimed = 0;
    Derivative measured;
    double slope = 0;

    [[nodiscard]] double size() const { return std::max(std::abs(claimed), std::abs(measured.value)); }
    [[nodiscard]] double error() const { return std::abs(claimed - measured.value); }
    // Above 1 is a failure.
    [[nodiscard]] double excess() const {
        return error() > 0 ? error() / (10 * measured.uncertainty + 1e-7 * size()) : 0;
    }
};

class Examination {
public:
    Examination(const Options& options, const rimini_subject& subject)
        : geometry_(subject.geometry),
          objective_(subject.function),
          seed_(options.integer("seed") * 1024),
          x_(geometry_.point()),
          y_(x_),
          gradient_(geometry_.tangent()),
          ambient_(geometry_.info().size) {
        subject.x != nullptr ? x_.assign(subject.x) : geometry_.random_point(seed_, x_.data());
        cost_ = objective_.try_gradient(x_, gradient_);
        if (cost_ == infinity) fail(RIMINI_ERROR_CALLBACK, "the cost or gradient is not finite at the point to check");
    }

    Comparison along_gradient() {
        const Tangent v = random_direction();
        Comparison result{geometry_.inner(x_, gradient_, v), {}, 0};
        const std::vector<Rung> costs = cost_ladder(v);
        result.measured = best_difference(costs, cost_rounding());
        result.slope = taylor_slope(costs, result.claimed, 0, cost_noise(result.measured));
        return result;
    }

    // <Hv, w> is the rate of change of <g, w> while w is carried along v. Any w also tests the symmetry of H.
    Comparison along_hessian() {
        if (!objective_.has_hessian()) {
            fail(RIMINI_ERROR_UNSUPPORTED, "the problem has no Hessian, or its manifold cannot convert one");
        }
        const Tangent v = random_direction();
        const Tangent w = random_direction();
        Tangent product = geometry_.tangent();
        objective_.hessian(x_, v, product);
        Comparison result{geometry_.inner(x_, product, w), {}, 0};

        Ray ray(geometry_, geometry_.has(RIMINI_HAS_EXP | RIMINI_HAS_TRANSPORT) ? Curve::geodesic : Curve::retraction);
        ray.aim(x_, v);
        Tangent gradient = geometry_.tangent();
        Tangent carried = geometry_.tangent();
        const std::vector<Rung> rates = sample_ladder(longest(), geometry_.inner(x_, gradient_, w), [&](double t) {
            if (!ray.try_point(t, y_) || objective_.try_gradient(y_, gradient) == infinity) return infinity;
            carried = w;
            ray.carry(t, y_, carried);
            return geometry_.inner(y_, gradient, carried);
        });
        const double rounding = geometry_.norm(x_, gradient_) + geometry_.norm(x_, product) * longest();
        result.measured = best_difference(rates, 4 * epsilon * (rounding + std::abs(cost_) / longest()));

        const std::vector<Rung> costs = cost_ladder(v);
        result.slope = taylor_slope(costs, geometry_.inner(x_, gradient_, v), geometry_.inner(x_, product, v),
                                    cost_noise(best_difference(costs, cost_rounding())));
        return result;
    }

    [[nodiscard]] bool has_directions() const { return geometry_.info().dimension > 0; }

private:
    Tangent random_direction() {
        Tangent v = geometry_.tangent();
        geometry_.host().random_normal(++seed_, ambient_.size(), ambient_.data());
        geometry_.project(x_, ambient_.data(), v);
        v *= 1 / geometry_.norm(x_, v);
        return v;
    }

    [[nodiscard]] double longest() const {
        const bool unbounded = geometry_.has(RIMINI_HAS_AMBIENT_METRIC) && geometry_.info().diameter == 0;
        return unbounded ? std::max(1.0, largest_magnitude(ambient_.size(), x_.data())) : 1;
    }

    std::vector<Rung> cost_ladder(const Tangent& v) {
        Ray ray(geometry_, geometry_.has(RIMINI_HAS_EXP) ? Curve::geodesic : Curve::retraction);
        ray.aim(x_, v);
        return sample_ladder(longest(), cost_,
                             [&](double t) { return ray.try_point(t, y_) ? objective_.try_cost(y_) : infinity; });
    }

    [[nodiscard]] double cost_rounding() const {
        return 2 * epsilon * (std::abs(cost_) + geometry_.norm(x_, gradient_) * longest());
    }

    [[nodiscard]] double cost_noise(const Derivative& slope) const {
        return std::max(cost_rounding(), slope.uncertainty * slope.length / 10);
    }

    GeometryView geometry_;
    Objective objective_;
    Index seed_;
    Point x_;
    Point y_;
    Tangent gradient_;
    Block ambient_;
    double cost_ = 0;
};

Comparison worst_of(Comparison (Examination::*compare)(), const Options& options, const rimini_subject& subject) {
    Examination examination(options, subject);
    Comparison worst{0, {}, infinity};
    for (Index i = 0; i < options.integer("directions") && examination.has_directions(); ++i) {
        const Comparison comparison = (examination.*compare)();
        if (comparison.measured.uncertainty == infinity) {
            fail(RIMINI_ERROR_NUMERICAL, "the cost cannot be evaluated on both sides of the point to check");
        }
        if (i == 0 || comparison.excess() > worst.excess()) worst = comparison;
    }
    return worst;
}

void judge(const char* what, const Comparison& worst, double expected_slope, const Findings& findings) {
    const bool passed = worst.excess() <= 1;
    findings.flag("passed", passed);
    findings.number("slope", worst.slope);
    findings.number("expected_slope", expected_slope);
    findings.number("relative_error", worst.error() > 0 ? worst.error() / worst.size() : 0);
    findings.text("message", passed ? text("the ", what, " agrees with finite differences")
                                    : text("the ", what, " is wrong: along a random direction it gives ", worst.claimed,
                                           ", and finite differences give ", worst.measured.value));
}

void check_gradient(const Options& options, const rimini_subject& subject, const Findings& findings) {
    judge("gradient", worst_of(&Examination::along_gradient, options, subject), 2, findings);
}

void check_hessian(const Options& options, const rimini_subject& subject, const Findings& findings) {
    const Comparison hessian = worst_of(&Examination::along_hessian, options, subject);
    if (hessian.excess() > 1) {
        // The Hessian is compared with differences of the gradient, so the fault may lie there.
        const Comparison gradient = worst_of(&Examination::along_gradient, options, subject);
        if (gradient.excess() > 1) return judge("gradient", gradient, 3, findings);
    }
    judge("Hessian", hessian, 3, findings);
}

const std::vector<Option>& options() {
    static const auto& both = *new std::vector<Option>{
        integer("directions", "How many random directions to test.", 1, 500).by_default("3"),
        integer("seed", "Chooses the directions, and the point if none is given.", 0).by_default("0")};
    return both;
}

}  // namespace

RIMINI_EXPORT(checker<check_gradient>({"gradient_check", "Tests a gradient against differences of the cost.", nullptr,
                                       options()}),
              checker<check_hessian>({"hessian_check", "Tests a Hessian against differences of the gradient.", nullptr,
                                      options()}))
