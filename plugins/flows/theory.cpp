#include "theory.hpp"

#include <numbers>

#include "lyapunov.hpp"

namespace rimini::flows {
namespace {

// One part of the report.
class Section {
public:
    Section(const Findings& findings, const char* name) : findings_(findings), prefix_(text(name, ".")) {}

    void number(const char* name, double value) const { findings_.number(prefix_ + name, value); }
    void flag(const char* name, bool value) const { findings_.flag(prefix_ + name, value); }
    void series(const char* name, const std::vector<double>& values) const { findings_.series(prefix_ + name, values); }
    void conclude(bool applies, const std::string& message) const {
        flag("applies", applies);
        findings_.text(prefix_ + "message", message);
    }

private:
    const Findings& findings_;
    std::string prefix_;
};

// A moment of a run. Every one is judged, and the sampled ones are listed.
struct Moment {
    Index step;
    double time;
    bool sampled;
};

// Watches a value that should never rise by more than its noise.
class Descent {
public:
    void add(const Moment& moment, double value, double noise) {
        if (moment.sampled) values_.push_back(value);
        if (!rise_ && value - last_ > noise + last_noise_ + 1e-10 * std::abs(last_)) rise_ = moment;
        last_ = value;
        last_noise_ = noise;
    }

    void report(const Section& section, const char* what, const std::string& assumption) const {
        section.flag("decreased", !rise_);
        section.series("values", values_);
        if (!rise_) return section.conclude(true, text(what, " never increased"));
        section.number("first_increase_step", static_cast<double>(rise_->step));
        section.number("first_increase_time", rise_->time);
        section.conclude(true, text(what, " first increased at t = ", rise_->time, " (step ", rise_->step,
                                    "); the theorem assumes that ", assumption));
    }

private:
    std::vector<double> values_;
    double last_ = infinity;
    double last_noise_ = 0;
    std::optional<Moment> rise_;
};

// Watches a gap that should stay under a bound.
class Ceiling {
public:
    void add(const Moment& moment, double gap, double noise, double bound) {
        if (moment.sampled) {
            gaps_.push_back(gap);
            bounds_.push_back(bound);
        }
        if (gap <= noise || bound == infinity) return;
        worst_ratio_ = std::max(worst_ratio_, gap / bound);
        if (!violation_ && gap - noise > bound) violation_ = moment;
    }

    void report(const Section& section, const char* whose) const {
        section.flag("holds", !violation_);
        section.number("max_ratio", worst_ratio_);
        section.series("gaps", gaps_);
        section.series("bounds", bounds_);
        if (!violation_) return section.conclude(true, text(whose, " gap is at most ", worst_ratio_, " of its bound"));
        section.number("first_violation_step", static_cast<double>(violation_->step));
        section.number("first_violation_time", violation_->time);
        section.conclude(true, text(whose, " gap first exceeds its bound at t = ", violation_->time, ", and reaches ",
                                    worst_ratio_, " times the bound"));
    }

private:
    std::vector<double> gaps_;
    std::vector<double> bounds_;
    double worst_ratio_ = 0;
    std::optional<Moment> violation_;
};

class Theory {
public:
    Theory(const Options& options, const rimini_subject& subject, const SampledFlow& flow, double blur,
           const Findings& findings)
        : options_(options),
          subject_(subject),
          flow_(flow),
          findings_(findings),
          geometry_(flow.geometry()),
          objective_(subject.function),
          method_(subject, 1),
          blur_(blur),
          minimizer_(geometry_.point()),
          work_(geometry_.tangent()) {
        start_cost_ = objective_.gradient(method_.x(), work_);
        start_slope_ = geometry_.norm(method_.x(), work_);
    }

    void report() {
        if (settle_minimizer()) {
            report_flow();
            report_method();
        } else {
            for (const char* name : {"lyapunov", "flow_bound", "potential", "bound"}) {
                Section(findings_, name).conclude(false, "it needs the minimizer");
            }
        }
        report_shadowing();
    }

private:
    struct Gap {
        double value;
        double noise;
    };

    // The check's option, or else what the algorithm was given.
    [[nodiscard]] std::optional<double> constant(const char* name) const {
        const std::optional<double> value = options_.given(name) ? options_.number(name) : method_.get(name);
        return value && *value > 0 && *value < infinity ? value : std::nullopt;
    }

    bool settle_minimizer() {
        const Section section(findings_, "minimizer");
        const bool given = subject_.minimizer != nullptr;
        // From where the flow ends, to find the minimizer that it is heading for.
        minimizer_.assign(given ? subject_.minimizer : flow_.point(flow_.count() - 1).data());
        if (!given && options_.integer("find_minimizer") == 0) {
            section.conclude(false, "none was given, and find_minimizer is 0");
            return false;
        }
        if (!given && !search()) {
            minimizer_.assign(flow_.point(flow_.count() - 1).data());
            section.conclude(false, "none was given, and a search from the end of the flow did not converge");
            return false;
        }
        least_cost_ = objective_.try_gradient(minimizer_, work_);
        if (least_cost_ == infinity) fail(RIMINI_ERROR_ARGUMENT, "the cost is not finite at the given minimizer");
        start_gap_ = std::max(start_cost_ - least_cost_, 0.0);
        start_distance_ = geometry_.distance(flow_.point(0), minimizer_);
        section.flag("given", given);
        section.number("cost", least_cost_);
        section.number("gradient_norm", geometry_.norm(minimizer_, work_));
        section.number("distance", start_distance_);
        section.series("point", {minimizer_.data(), minimizer_.data() + geometry_.info().size});
        section.conclude(true, given ? "it was given" : "it was found from the end of the flow");
        return true;
    }

    bool search() {
        try {
            const std::string spec = text("auto(max_iterations=2000, gradient_tolerance=", 1e-10 * start_slope_, ")");
            if (Minimizer(spec, geometry_, objective_).run(minimizer_)) return true;
            objective_.gradient(minimizer_, work_);
            return geometry_.norm(minimizer_, work_) <= 1e-8 * start_slope_;
        } catch (const Error& error) {
            if (!is_breakdown(error)) throw;
            return false;
        }
    }

    // The noise is the rounding of the costs, and the change of a quadratic like this cost over the blur of a point.
    [[nodiscard]] Gap gap_at(const Point& x, double blur) const {
        const double cost = objective_.try_cost(x);
        const double gap = cost - least_cost_;
        const double stiffness = start_gap_ > 0 ? start_slope_ / start_gap_ * start_slope_ : 0;
        const double rounding = epsilon * (1024 * (std::abs(cost) + std::abs(least_cost_)) + 16 * start_gap_);
        return {gap, rounding + 8 * blur * (std::sqrt(stiffness * std::abs(gap)) + stiffness * blur)};
    }

    void report_flow() {
        const Section descent_section(findings_, "lyapunov");
        const Section ceiling_section(findings_, "flow_bound");
        const Constants known{constant("mu"), constant("alpha").value_or(1), constant("zeta").value_or(1)};
        const Lyapunov lyapunov(flow_.equation.value_or(Equation{}), known);
        if (!flow_.equation || !lyapunov.exists()) {
            const char* reason = flow_.equation ? "nothing is proven for a flow with so little friction"
                                                : "no Lyapunov function is known for this flow";
            descent_section.conclude(false, reason);
            ceiling_section.conclude(false, reason);
            return;
        }
        const double blur = blur_ + flow_.error;
        Descent descent;
        Ceiling ceiling;
        for (Index i = 0; i < flow_.count(); ++i) {
            const Moment moment{flow_.steps[i], flow_.times[i], true};
            const Point x = flow_.point(i);
            const Gap gap = gap_at(x, blur);
            const auto [weight, a, b, c] = lyapunov.at(moment.time);
            geometry_.log(x, minimizer_, work_);
            const double distance = geometry_.norm(x, work_);
            work_ -= b * flow_.velocity(i);
            const double lead = geometry_.norm(x, work_);
            descent.add(moment, weight * gap.value + a * lead * lead + c * distance * distance,
                        weight * gap.noise + 2 * blur * (a * (lead + blur) + c * (distance + blur)));
            const double bound = lyapunov.bound(moment.time, start_gap_, start_distance_);
            ceiling.add(moment, gap.value, gap.noise, weight > 0 ? bound : infinity);
        }
        descent.report(descent_section, "the flow's Lyapunov function", lyapunov.assumption());
        ceiling.report(ceiling_section, "the flow's");
    }

    void report_method() {
        const rimini_algorithm_table& table = method_.operations();
        std::string no_potential = table.potential == nullptr ? text(method_.name(), " declares no potential") : "";
        std::string no_bound = table.bound == nullptr ? text(method_.name(), " declares no bound") : "";
        // An algorithm fails with the reason where its theorem does not apply.
        const auto answered = [&](Status status, std::string& reason) {
            if (status == RIMINI_ERROR_CALLBACK || status == RIMINI_ERROR_INTERRUPTED) fail(status);
            if (status != RIMINI_OK) reason = status < 0 ? geometry_.host().last_error() : "it cannot be evaluated";
            return status == RIMINI_OK;
        };
        const auto potential = [&](double gap, double& value) {
            return no_potential.empty() &&
                   answered(table.potential(method_.self(), method_.x().data(), gap, minimizer_.data(), &value),
                            no_potential);
        };

        Descent descent;
        Ceiling ceiling;
        for (Index k = 0, sample = 0; k <= flow_.steps.back() && (no_potential.empty() || no_bound.empty()); ++k) {
            const Moment moment{k, static_cast<double>(k) * flow_.time_per_step, flow_.steps[sample] == k};
            if (moment.sampled) ++sample;
            const Gap gap = method_.reach(k) ? gap_at(method_.x(), blur_) : Gap{infinity, 0};
            if (gap.value == infinity) {
                descent.add(moment, infinity, 0);
                ceiling.add(moment, infinity, 0, 0);
                break;
            }
            double value = 0;
            double noisy = 0;
            if (potential(gap.value, value) && potential(gap.value + gap.noise, noisy)) {
                descent.add(moment, value, std::abs(noisy - value) + 8 * blur_ * blur_);
            }
            double bound = infinity;
            if (no_bound.empty() &&
                (k == 0 || answered(table.bound(method_.self(), k, start_gap_, start_distance_, &bound), no_bound))) {
                ceiling.add(moment, gap.value, gap.noise, bound);
            }
        }
        if (no_potential.empty()) {
            descent.report({findings_, "potential"}, "the method's potential",
                           "its constants hold for this cost and domain");
        } else {
            Section(findings_, "potential").conclude(false, no_potential);
        }
        if (no_bound.empty()) {
            ceiling.report({findings_, "bound"}, "the method's");
        } else {
            Section(findings_, "bound").conclude(false, no_bound);
        }
    }

    struct Shadow {
        Index steps = 0;
        double defect = 0;
        double distance = 0;
        double radius = 0;
    };

    // Over the leading steps that are all sampled. Nothing if the method's steps are not exp(-h g).
    std::optional<Shadow> measure_shadow() {
        if (!flow_.equation || flow_.equation->order != 1) return std::nullopt;
        Method method(subject_, 1);
        Point image = geometry_.point();
        const auto gradient_step = [&](const Point& x) {
            return objective_.try_gradient(x, work_) < infinity &&
                   geometry_.try_advance(x, work_, -flow_.time_per_step, image);
        };
        Shadow shadow;
        shadow.radius = geometry_.distance(minimizer_, method.x());
        for (Index k = 1; k < flow_.count() && flow_.steps[k] == k; ++k) {
            if (!gradient_step(method.x())) return std::nullopt;
            const double length = flow_.time_per_step * geometry_.norm(method.x(), work_);
            if (!method.reach(k) || geometry_.distance(image, method.x()) > 1e-9 * length + 100 * blur_) {
                return std::nullopt;
            }
            const Point y = flow_.point(k);
            shadow.steps = k;
            shadow.defect =
                std::max(shadow.defect, gradient_step(flow_.point(k - 1)) ? geometry_.distance(y, image) : infinity);
            shadow.distance = std::max(shadow.distance, geometry_.distance(y, method.x()));
            shadow.radius = std::max(
                {shadow.radius, geometry_.distance(minimizer_, y), geometry_.distance(minimizer_, method.x())});
        }
        return shadow;
    }

    // Alimisis, Orvieto, Becigneul and Lucchi 2020, Lemmas 8 and 10.
    void report_shadowing() {
        const Section section(findings_, "shadowing");
        const std::optional<Shadow> shadow = measure_shadow();
        if (!shadow) return section.conclude(false, "the theorem is about gradient steps beside the gradient flow");

        const rimini_manifold_info& info = geometry_.info();
        const double h = flow_.time_per_step;
        const double mu = constant("mu").value_or(0);
        const double diameter = constant("diameter").value_or(2 * shadow->radius);
        const double c = info.curvature_min < 0 && diameter > 0 ? std::sqrt(-info.curvature_min) * diameter : 0;
        const double contraction = c == 0    ? 1 - h * mu
                                   : c > 700 ? infinity
                                             : std::sinh(c) / c * (c / std::tanh(c) - h * mu);
        section.number("steps", static_cast<double>(shadow->steps));
        section.number("defect", shadow->defect);
        section.number("max_distance", shadow->distance);
        section.number("diameter", diameter);
        section.number("contraction", contraction);

        const auto silent = [&](const std::string& why) {
            section.conclude(false, "the theorem says nothing: " + why);
        };
        if (mu == 0) return silent("the contraction factor is not below 1 without strong convexity; give mu");
        if (contraction >= 1) return silent(text("the contraction factor ", contraction, " is not below 1"));
        if (h * std::max(mu, method_.get("l").value_or(0)) > 1 + 1e-9) return silent("the step is above 1/L or 1/mu");
        if (info.curvature_max > 0 && std::sqrt(info.curvature_max) * diameter >= std::numbers::pi) {
            return silent(text("the diameter ", diameter, " is too large for the curvature ", info.curvature_max));
        }
        const double bound = shadow->defect / (1 - contraction);
        const bool holds = shadow->distance <= bound * (1 + 1e-9) + blur_ + flow_.error;
        section.number("bound", bound);
        section.flag("holds", holds);
        section.conclude(true,
                         text("the iterates come as far as ", shadow->distance, " from the flow, which is ",
                              holds ? "within" : "beyond", " the bound ", bound,
                              info.curvature_min == info.curvature_max ? "" : " (proven for constant curvature)"));
    }

    const Options& options_;
    const rimini_subject& subject_;
    const SampledFlow& flow_;
    const Findings& findings_;
    Geometry geometry_;
    Objective objective_;
    Method method_;
    double blur_;
    Point minimizer_;  // or, where there is none, the end of the flow
    Tangent work_;
    double start_cost_ = 0;
    double start_slope_ = 0;
    double start_gap_ = 0;
    double start_distance_ = 0;
    double least_cost_ = 0;
};

}  // namespace

void report_theory(const Options& options, const rimini_subject& subject, const SampledFlow& flow, double blur,
                   const Findings& findings) {
    Theory(options, subject, flow, blur, findings).report();
}

}  // namespace rimini::flows
