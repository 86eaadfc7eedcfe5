// The identities that a manifold must satisfy. Each makes a few comparisons at one site.
#pragma once

#include "probe.hpp"

namespace rimini::conformance {

// Keeps the comparison that came nearest to its tolerance, or went furthest beyond it. A `fault` says what is wrong
// if the error is too large.
class Comparisons {
public:
    struct Outcome {
        const char* fault = "";
        double error = 0;
        double tolerance = 0;
    };
    struct Range {
        const char* name;
        double least, most;
    };

    Comparisons(double tolerance, double difference_tolerance)
        : tolerance_(tolerance), difference_tolerance_(difference_tolerance), worst_{"", 0, tolerance} {}

    // Of two sides that should agree up to rounding, and of two of which one is a finite difference.
    void exact(const char* fault, double error) { add({fault, std::abs(error), tolerance_}); }
    void differenced(const char* fault, double error) { add({fault, std::abs(error), difference_tolerance_}); }
    [[nodiscard]] bool negligible(double error) const { return std::abs(error) <= difference_tolerance_; }

    // A measured quantity, whose range is reported. An identity has at most one.
    void observe(const char* name, double value) {
        const Range before = range_.value_or(Range{name, value, value});
        range_ = Range{name, std::min(before.least, value), std::max(before.most, value)};
    }

    [[nodiscard]] const Outcome& worst() const { return worst_; }
    [[nodiscard]] const std::optional<Range>& range() const { return range_; }

private:
    void add(Outcome next) {
        if (std::isnan(next.error)) next.error = infinity;
        if (next.error / next.tolerance > worst_.error / worst_.tolerance) worst_ = next;
    }

    double tolerance_;
    double difference_tolerance_;
    Outcome worst_;
    std::optional<Range> range_;
};

// Thrown by an identity that cannot be tested on this manifold.
struct NotApplicable {
    std::string reason;
};

using Test = void(Probe& m, const Site& site, Comparisons& compare);

// required.cpp
Test point_projection, tangent_projection, metric, dimension, retraction_order, point_cache, zero_step, overflow,
    inverse_retraction, vector_transport, gradient_conversion, hessian_conversion;
// geodesics.cpp
Test exp_geodesic, exp_log, distance, short_distances, transport_isometric, transport_parallel, fused, batched;
// curvature.cpp
Test curvature;

// How far the curve's velocity at the site is from the tangent u that it was given.
double velocity_gap(const Probe& m, const Site& site, Curve curve);
// <c'', w> for the covariant acceleration at y = c(0) of a curve given by its coordinates.
double acceleration(const Probe& m, const Array& y, const Path& curve, const Array& w);

}  // namespace rimini::conformance
