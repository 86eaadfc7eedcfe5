// Sectional curvature, measured from the metric of the surface p(a, b) = step(x, a u + b v).
#include "identities.hpp"

namespace rimini::conformance {
namespace {

// Orthogonal tangents of the site's length.
struct Plane {
    Array u, v;
};

class CurvatureMeter {
public:
    static constexpr double step = 1.0 / 32;

    CurvatureMeter(Probe& m, const Site& site) : m_(m), x_(site.x), length_(site.length), curve_(m.curves().back()) {
        if (curve_ == Curve::geodesic) return;
        for (Index i = 0; i < m.info().dimension; ++i) basis_.push_back(orthogonal_to(basis_, random_tangent()));
    }

    Plane random_plane() { return plane(random_tangent(), random_tangent()); }

    Plane plane_near(const Plane& p, double spread) {
        return plane(p.u + spread * random_tangent(), p.v + spread * random_tangent());
    }

    // With E, F and G the surface's metric, K = F_ab - (E_bb + G_aa) / 2 + |D_a p_b|^2 - <D_a p_a, D_b p_b>.
    // Along geodesics all of that reduces to -3/2 G_aa.
    [[nodiscard]] double measure(const Plane& p, double h = step) const {
        const double area = length_ * length_;
        const double g_aa = metric_bend(p.u, p.v, p.v, h);
        if (curve_ == Curve::geodesic) return -1.5 * g_aa / area / area;
        const double e_bb = metric_bend(p.v, p.u, p.u, h);
        const double f_ab = (metric_bend(p.u + p.v, p.u, p.v, h) - metric_bend(p.u - p.v, p.u, p.v, h)) / 4;
        const Array aa = accelerations(p.u);
        const Array bb = accelerations(p.v);
        const Array ab = 2 * accelerations(0.5 * (p.u + p.v)) - 0.5 * (aa + bb);
        return (f_ab - (e_bb + g_aa) / 2 + dot_product(ab, ab) - dot_product(aa, bb)) / area / area;
    }

private:
    Array random_tangent() { return length_ * m_.random_unit_tangent(x_); }

    // Twice, for a v that lies almost in the span of the others.
    [[nodiscard]] Array orthogonal_to(const std::vector<Array>& others, Array v) const {
        for (int pass = 0; pass < 2; ++pass) {
            for (const Array& other : others) v = v - m_.inner(x_, other, v) / (length_ * length_) * other;
            v = m_.clean(x_, length_ / m_.norm(x_, v) * v);
        }
        return v;
    }

    [[nodiscard]] Plane plane(const Array& a, const Array& b) const {
        const Array u = orthogonal_to({}, a);
        return {u, orthogonal_to({u}, b)};
    }

    // The second derivative, along a line of the surface, of the inner product of its partial derivatives by a and b.
    [[nodiscard]] double metric_bend(const Array& line, const Array& a, const Array& b, double h) const {
        const Path product = [&](double t) {
            const Array y = m_.move(curve_, x_, line, t);
            const auto partial = [&](const Array& by) {
                const Path across = [&](double s) { return m_.coordinates(m_.move(curve_, x_, t * line + s * by, 1)); };
                return m_.project(y, derivative(across, h));
            };
            const Array by_a = partial(a);
            return m_.inners(y, by_a, &a == &b ? by_a : partial(b));
        };
        return second_derivative(product, h)[0];
    }

    // The covariant acceleration of the retraction along u, in an orthonormal basis.
    [[nodiscard]] Array accelerations(const Array& u) const {
        const Path curve = [&](double t) { return m_.coordinates(m_.move(curve_, x_, u, t)); };
        Array parts;
        for (const Array& w : basis_) parts.push_back(acceleration(m_, x_, curve, w) / length_);
        return parts;
    }

    Probe& m_;
    const Array& x_;
    double length_;
    Curve curve_;
    std::vector<Array> basis_;
};

// The plane of the largest sign * K that a random climb finds: random planes alone stay far from the extremes.
Plane extreme_plane(CurvatureMeter& meter, double sign, Index trials) {
    Plane best = meter.random_plane();
    double highest = sign * meter.measure(best);
    double spread = 0.7;
    for (Index trial = 0; trial < trials; ++trial) {
        Plane next = meter.plane_near(best, spread);
        const double value = sign * meter.measure(next);
        spread = std::min(spread * (value > highest ? 1.3 : 0.92), 1.0);
        if (value <= highest) continue;
        highest = value;
        best = std::move(next);
    }
    return best;
}

}  // namespace

void curvature(Probe& m, const Site& site, Comparisons& compare) {
    constexpr Index largest_without_exp = 30;
    const rimini_manifold_info& info = m.info();
    if (info.curvature_min == -infinity && info.curvature_max == infinity) {
        throw NotApplicable{"the manifold declares no bounds"};
    }
    const bool has_exp = m.has(RIMINI_HAS_EXP);
    if (!has_exp && info.dimension > largest_without_exp) {
        throw NotApplicable{text("without exp it is measured up to dimension ", largest_without_exp, " only")};
    }
    const Index work_per_trial = info.size * (has_exp ? 1 : 10 * info.dimension);
    const Index trials = info.dimension == 2 ? 0 : std::min<Index>(40, 1500 / work_per_trial);

    CurvatureMeter meter(m, site);
    for (const double sign : {-1.0, 1.0}) {
        const Plane plane = extreme_plane(meter, sign, trials);
        const double measured = meter.measure(plane);
        const double uncertainty = 10 * std::abs(measured - meter.measure(plane, CurvatureMeter::step / 2));
        const double excess = sign * (measured - (sign < 0 ? info.curvature_min : info.curvature_max)) - uncertainty;
        compare.observe("curvature", measured);
        compare.differenced(sign < 0 ? "a sectional curvature is below the declared curvature_min"
                                     : "a sectional curvature is above the declared curvature_max",
                            std::max(excess, 0.0) * site.length * site.length);
    }
}

}  // namespace rimini::conformance
