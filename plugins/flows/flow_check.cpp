// Runs a method at its step and at halved ones, and measures how fast its iterates approach a flow.
#include "manifolds/resolution.hpp"
#include "theory.hpp"

namespace rimini::flows {
namespace {

// A method that tends to the flow has an order of 1 or more, and one that tends elsewhere an order of 0.
constexpr double least_consistent_order = 0.75;

// Until the gradient has fallen to a tenth of its peak: long enough for friction to show, on any scale.
Index natural_steps(const rimini_subject& subject) {
    constexpr Index fewest = 20;
    constexpr Index most = 1000;
    const GeometryView geometry(subject.geometry);
    Method method(subject, 1);
    Tangent gradient = geometry.tangent();
    double peak = 0;
    for (Index k = 0; k < most; ++k) {
        if (!method.reach(k) || Objective(subject.function).try_gradient(method.x(), gradient) == infinity) {
            return fewest;
        }
        const double slope = geometry.norm(method.x(), gradient);
        peak = std::max(peak, slope);
        if (slope <= peak / 10) return std::max(k, fewest);
    }
    return most;
}

Index steps_to_cover(const Options& options, const rimini_subject& subject, double step) {
    const double time = options.given("time") ? options.number("time") : step * natural_steps(subject);
    const double steps = std::floor(time / step * (1 + 1e-9));
    if (steps < 1) {
        fail(RIMINI_ERROR_ARGUMENT, "time = ", time, " is less than the ", step,
             " that one step covers; ask for a longer time, or give the method a shorter step");
    }
    const double finest = std::ldexp(steps, static_cast<int>(options.integer("refinements")));
    if (finest > options.number("max_steps")) {
        fail(RIMINI_ERROR_NUMERICAL, "the finest run would take ", finest, " steps to reach time = ", time,
             ", which is over the work limit: the problem is too stiff. Ask for a shorter time or fewer refinements, "
             "or raise max_steps");
    }
    return static_cast<Index>(steps);
}

// Every step if there are few. Else the first ones, where the fastest modes act, and an even spread of the rest.
std::vector<Index> sampled_steps(Index steps, Index samples) {
    const Index leading = steps <= samples ? steps : samples / 2;
    const Index spread = steps <= samples ? 0 : samples - leading;
    std::vector<Index> sampled;
    for (Index k = 0; k <= leading; ++k) sampled.push_back(k);
    for (Index i = 1; i <= spread; ++i) sampled.push_back(leading + (steps - leading) * i / spread);
    return sampled;
}

// The flow's spec with the integrator's options of the check added.
std::string with_integrator_options(std::string spec, const Options& options) {
    for (const char* name : {"tolerance", "max_evaluations"}) {
        if (!options.given(name)) continue;
        spec.erase(spec.find_last_not_of(' ') + 1);
        if (!spec.ends_with(')')) spec += "()";
        spec.erase(spec.find_last_not_of(' ', spec.size() - 2) + 1);
        spec += text(spec.ends_with('(') ? "" : ", ", name, "=", Exact{options.number(name)}, ")");
    }
    return spec;
}

// Whether x is next to a stationary point, or its gradient is noise: a move far too short to matter changes the slope.
bool is_nearly_at_rest(const Objective& objective, const GeometryView& geometry, const Point& x, double blur) {
    Tangent gradient = geometry.tangent();
    Point beside = geometry.point();
    objective.gradient(x, gradient);
    const double slope = geometry.norm(x, gradient);
    if (slope == 0) return true;
    gradient *= -1 / slope;
    Ray ray(geometry, Curve::geodesic);
    ray.aim(x, gradient);
    if (!ray.try_point(1e6 * blur, beside) || objective.try_gradient(beside, gradient) == infinity) return false;
    return std::abs(geometry.norm(beside, gradient) - slope) > 1e-3 * slope;
}

class Refinement {
public:
    Refinement(const rimini_subject& subject, const SampledFlow& flow, double blur, const Findings& findings)
        : subject_(subject),
          flow_(flow),
          findings_(findings),
          geometry_(flow.geometry()),
          blur_(blur),
          nearly_at_rest_(is_nearly_at_rest(Objective(subject.function), geometry_, flow.point(0), blur)),
          iterates_(flow.count(), geometry_.point()) {}

    [[nodiscard]] Index runs() const { return static_cast<Index>(distances_.size()); }
    [[nodiscard]] double steps_of_next_run() const { return std::ldexp(flow_.steps.back(), static_cast<int>(runs())); }

    void run_next() {
        const Index division = Index{1} << runs();
        Method method(subject_, division);
        const double step = flow_.time_per_step / static_cast<double>(division);
        if (std::abs(method.time_per_step() - step) > 1e-9 * step) {
            fail(RIMINI_ERROR_PLUGIN, method.name(), " declares a time per step of ", method.time_per_step(),
                 " after scale_time, where it should be ", step);
        }
        std::vector<double> curve(flow_.count(), infinity);
        change_ = runs() > 0 && distances_.back() < infinity ? 0 : infinity;
        for (Index i = 0; i < flow_.count() && method.reach(flow_.steps[i] * division); ++i) {
            curve[i] = distance(flow_.point(i), method.x());
            if (change_ < infinity) change_ = std::max(change_, distance(iterates_[i], method.x()));
            iterates_[i] = method.x();
        }
        const double largest = *std::max_element(curve.begin(), curve.end());
        const std::string run = text("runs.", runs(), ".");
        findings_.number(run + "step", step);
        findings_.number(run + "max_distance", largest);
        findings_.series(run + "distances", curve);

        // Where the finer run is on the flow as far as can be told, the ratio is one of rounding errors.
        floor_ = 10 * flow_.error + blur_ * steps_of_next_run();
        exact_ = largest <= floor_;
        if (runs() > 0) {
            const double ratio = distances_.back() / largest;
            orders_.push_back(ratio > 0 && ratio < infinity && distances_.back() > floor_ ? std::log2(ratio) : 0);
        }
        steps_.push_back(step);
        distances_.push_back(largest);
    }

    // Whether a further halving could not change the verdict: the order is closing in on a whole number, or the runs
    // agree with each other far better than with the flow.
    [[nodiscard]] bool settled() const {
        if (exact_ || stationary()) return true;
        if (orders_.size() < 2) return false;
        const double order = orders_.back();
        if (order < 0.25) return distances_.back() < infinity && distances_.back() > 8 * change_;
        const double whole = std::max(std::round(order), 1.0);
        return std::abs(order - whole) <= std::min(0.1, 0.75 * std::abs(orders_[orders_.size() - 2] - whole) + 0.002);
    }

    void conclude(const std::string& algorithm, const std::string& flow) const {
        const double order = stationary() ? 0 : orders_.back();
        const bool consistent = stationary() || exact_ || order >= least_consistent_order;
        if (consistent && !nearly_at_rest_) require_visible_path();
        findings_.flag("consistent", consistent);
        findings_.number("order", order);
        findings_.number("max_distance", distances_.front());
        findings_.flag("settled", settled());
        findings_.flag("stationary", stationary());
        findings_.series("steps", steps_);
        findings_.series("max_distances", distances_);
        findings_.series("orders", orders_);
        findings_.text("message", text(algorithm, consistent ? " is consistent with " : " is not consistent with ",
                                       flow, ": ", evidence()));
    }

private:
    // Rounding alone decides where such a start goes, if it is unstable.
    [[nodiscard]] bool stationary() const {
        return nearly_at_rest_ && geometry_.distance(flow_.point(0), flow_.point(1)) <= 4 * blur_;
    }

    // Any two flows agree where they have not yet left the start, or have both reached the minimizer.
    void require_visible_path() const {
        const double first = distance(flow_.point(0), flow_.point(1));
        double later = 0;
        for (Index i = 2; i < flow_.count(); ++i) later = std::max(later, distance(flow_.point(1), flow_.point(i)));
        if (first + later <= 100 * floor_) {
            fail(RIMINI_ERROR_ARGUMENT, "by time = ", flow_.times.back(), " the flow has moved only ", first + later,
                 ", which is too near rounding for a verdict; ask for a longer time, or give the method a longer step");
        }
        if (flow_.count() > 2 && later <= 1e-6 * first) {
            fail(RIMINI_ERROR_ARGUMENT, "the flow comes to rest within the ", flow_.time_per_step,
                 " that one step covers, so its path cannot be compared; give the method a shorter step");
        }
    }

    [[nodiscard]] double distance(const Point& x, const Point& y) const {
        try {
            const double length = geometry_.distance(x, y);
            return std::isnan(length) ? infinity : length;
        } catch (const Error& error) {
            if (!is_breakdown(error)) throw;
            return infinity;
        }
    }

    [[nodiscard]] std::string evidence() const {
        if (stationary()) return "the start is stationary up to rounding, so no order can be measured";
        if (exact_) return text("at the step ", steps_.back(), " it is on the flow to the accuracy of the integrator");
        const auto at = [&](std::size_t run) {
            return distances_[run] < infinity ? text(distances_[run], " at the step ", steps_[run])
                                              : text("unbounded at the step ", steps_[run], ", where it breaks down");
        };
        return text("its distance is ", at(0), ", and ", at(steps_.size() - 1), " (order ",
                    std::round(100 * orders_.back()) / 100, ")",
                    settled() ? "" : ". The order has not settled: ask for more refinements or a shorter time");
    }

    const rimini_subject& subject_;
    const SampledFlow& flow_;
    const Findings& findings_;
    GeometryView geometry_;
    double blur_;
    bool nearly_at_rest_;
    std::vector<Point> iterates_;  // of the latest run
    double change_ = infinity;     // their largest distance from those of the run before
    double floor_ = 0;
    bool exact_ = false;
    std::vector<double> steps_;
    std::vector<double> distances_;
    std::vector<double> orders_;
};

void run(const Options& options, const rimini_subject& subject, const Findings& findings) {
    // A method that steps along retractions is still compared with the true flow, by true distances.
    const GeometryView given(subject.geometry);
    const auto exact = given.has(RIMINI_HAS_STAND_INS) ? given.host().create_geometry(given.spec()) : nullptr;
    const GeometryView geometry = exact ? GeometryView(exact.get()) : given;
    if (!geometry.has(RIMINI_HAS_EXP | RIMINI_HAS_LOG)) {
        fail(RIMINI_ERROR_UNSUPPORTED, "a flow check measures geodesic distances, and ", geometry.spec(), " has no ",
             geometry.has(RIMINI_HAS_EXP) ? "log" : "exp", "; use a manifold that has both exp and log");
    }
    const Method method(subject, 1);
    const std::string spec = options.given("flow") ? options.text("flow") : method.flow();
    const Index steps = steps_to_cover(options, subject, method.time_per_step());
    const SampledFlow flow(subject, geometry, with_integrator_options(spec, options), method.time_per_step(),
                           sampled_steps(steps, options.integer("samples")));
    findings.text("algorithm", method.name());
    findings.text("flow", spec);
    findings.number("time", flow.times.back());
    findings.number("integrator_error", flow.error);
    findings.series("times", flow.times);

    const double blur = manifolds::Resolution(geometry).at(flow.point(0));
    Refinement refinement(subject, flow, blur, findings);
    const Index fewest_runs = 1 + options.integer("refinements");
    while (refinement.runs() < fewest_runs) refinement.run_next();
    while (!refinement.settled() && refinement.runs() < fewest_runs + options.integer("extra_refinements") &&
           refinement.steps_of_next_run() <= options.number("max_steps")) {
        refinement.run_next();
    }
    refinement.conclude(method.name(), spec);
    report_theory(options, subject, flow, blur, findings);
}

Plugin flow_check() {
    return checker<run>(
        {"flow_check",
         "Compares an algorithm's iterates with the flow that they should follow as the step goes to zero.",
         nullptr,
         {positive("time", "How long to follow the flow. Unless given, until the gradient has fallen to a tenth."),
          integer("refinements", "How many times to halve the step.", 1, 20).by_default("3"),
          integer("extra_refinements", "How many more halvings to allow while the order has not settled.", 0, 20)
              .by_default("5"),
          spec("flow", "The flow to compare with, in place of the one that the algorithm declares."),
          number("tolerance", "The integrator's tolerance.", 1e-15, 0.1),
          integer("max_evaluations", "The integrator's work limit, in gradients.", 1, 1e15),
          integer("max_steps", "The work limit of one run of the algorithm.", 1, 1e12).by_default("1000000"),
          integer("samples", "At how many times to compare, at most.", 2, 1e6).by_default("500"),
          integer("find_minimizer", "Whether to search for a minimizer where none is given.", 0, 1).by_default("1"),
          positive("mu", "The cost's strong convexity, in place of the algorithm's."),
          positive("alpha", "The cost's weak quasi-convexity, in place of the algorithm's.", 1),
          number("zeta", "The curvature constant of the domain, in place of the algorithm's.", 1),
          positive("diameter", "The domain's diameter, in place of the algorithm's.")}});
}

}  // namespace
}  // namespace rimini::flows

RIMINI_EXPORT(rimini::flows::flow_check())
