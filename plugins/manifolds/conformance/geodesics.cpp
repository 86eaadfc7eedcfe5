// Identities of exp, log, distance and parallel transport, and of the fused and batched forms of all operations.
#include "identities.hpp"

namespace rimini::conformance {
namespace {

// Runs comparisons between the site and an unrelated point. A manifold may refuse such a pair, since an iterative log
// need not converge and components are not joined, but it may not give a wrong answer.
void with_far_point(Probe& m, const std::function<void(const Array&)>& comparisons) {
    const Array far = m.random_point();
    try {
        comparisons(far);
    } catch (const Error& error) {
        if (error.status() == RIMINI_ERROR_PLUGIN || error.status() == RIMINI_ERROR_MEMORY) throw;
    }
}

Array nearby_point(const Probe& m, const Site& site, const Array& v) { return m.move(Curve::retraction, site.x, v, 1); }

// A tangent at y of the site's length.
Array test_tangent(Probe& m, const Site& site, const Array& y) { return site.length * m.random_unit_tangent(y); }

double batch_gap(const Array& batch, std::initializer_list<Array> singles) {
    const Array expected = joined(singles);
    return relative(euclidean_norm(batch - expected), euclidean_norm(expected));
}

}  // namespace

void exp_geodesic(Probe& m, const Site& site, Comparisons& compare) {
    compare.differenced("the velocity of exp(x, v, t) at t = 0 is not v", velocity_gap(m, site, Curve::geodesic));
    for (const double t : {1.0, -0.5}) {
        const Path curve = [&](double s) { return m.coordinates(m.move(Curve::geodesic, site.x, site.u, t + s)); };
        const Array y = m.move(Curve::geodesic, site.x, site.u, t);
        compare.exact("exp leaves the manifold", m.off_manifold(y));
        compare.differenced("exp does not keep a constant speed",
                            m.norm(y, m.project(y, derivative(curve))) / site.length - 1);
        compare.differenced("exp is not a geodesic of the metric: its acceleration is not zero",
                            acceleration(m, y, curve, test_tangent(m, site, y)) / (site.length * site.length));
    }
}

void exp_log(Probe& m, const Site& site, Comparisons& compare) {
    const Array& x = site.x;
    const Array v = m.log(x, m.move(Curve::geodesic, x, site.u, 1));
    compare.exact("log(x, exp(x, v)) is not v", site.tangent_gap(m, x, v, site.u));
    compare.exact("log gives a vector that is not tangent", m.off_tangent(x, v));
    with_far_point(m, [&](const Array& y) {
        const Array far = m.log(x, y);
        compare.exact("exp(x, log(x, y)) is not y for points far apart",
                      site.point_gap(m, y, m.move(Curve::geodesic, x, far, 1)) / (1 + m.norm(x, far) / site.length));
    });
}

void distance(Probe& m, const Site& site, Comparisons& compare) {
    const auto between = [&](const Array& y) {
        const double length = m.distance(site.x, y);
        const double size = site.length + std::abs(length);
        compare.exact("distance is not the length of the log", (length - m.norm(site.x, m.log(site.x, y))) / size);
        return (length - m.distance(y, site.x)) / size;
    };
    compare.exact("distance is not symmetric", between(nearby_point(m, site, site.u)));
    // Far apart, an iterative log may find different geodesics from the two ends.
    with_far_point(m, between);
    const Array slope =
        derivative([&](double t) { return m.log(site.x, m.move(Curve::retraction, site.x, site.u, t)); });
    compare.differenced("log does not undo retract to first order", site.tangent_gap(m, site.x, slope, site.u));
}

// At this length a cosine rounds to 1, and a retraction is a geodesic to all digits.
void short_distances(Probe& m, const Site& site, Comparisons& compare) {
    constexpr double t = 2e-8;
    const Array y = m.move(Curve::retraction, site.x, site.u, t);
    compare.exact("distance loses short lengths, as acos and acosh do near 1", m.distance(site.x, y) / site.length - t);
    compare.exact("log loses short lengths, as acos and acosh do near 1",
                  site.tangent_gap(m, site.x, m.log(site.x, y), t * site.u));
}

void transport_isometric(Probe& m, const Site& site, Comparisons& compare) {
    const Array& x = site.x;
    const auto to = [&](const Array& y) {
        const Array v = m.transport(x, y, site.v);
        const Array w = m.transport(x, y, site.w);
        compare.exact("transport gives a vector that is not tangent", m.off_tangent(y, v));
        compare.exact("transport changes lengths; a projection belongs in vector_transport",
                      m.norm(y, v) / site.length - 1);
        compare.exact("transport changes angles; a projection belongs in vector_transport",
                      (m.inner(y, v, w) - m.inner(x, site.v, site.w)) / (site.length * site.length));
    };
    to(nearby_point(m, site, site.u));
    with_far_point(m, to);
}

// Away from the start, since every vector transport by projection is parallel at the start itself.
void transport_parallel(Probe& m, const Site& site, Comparisons& compare) {
    const Array& x = site.x;
    const auto point = [&](double s) { return m.move(Curve::geodesic, x, site.u, 1 + s); };
    const Array y = point(0);
    const Array v = m.transport(x, y, site.v);
    const Array velocity = m.project(y, derivative([&](double s) { return m.coordinates(point(s)); }));
    const Array rate = derivative([&](double s) {
        const Array z = point(s);
        return m.ambient(z, m.transport(x, z, site.v));
    });
    compare.differenced(
        "a transported tangent is not parallel: its covariant derivative along the geodesic is not zero",
        m.covariant_rate(y, velocity, v, rate, test_tangent(m, site, y)) / (site.length * site.length));
    compare.differenced("transport does not take a geodesic's velocity to its velocity",
                        site.tangent_gap(m, y, m.transport(x, y, site.u), velocity));
    compare.exact("transport there and back changes a tangent", site.tangent_gap(m, x, m.transport(y, x, v), site.v));

    double defect = 0;
    const Array fresh = m.project_point(m.coordinates(y), defect);
    compare.exact("transport depends on how its target was reached, and not only on the point",
                  site.tangent_gap(m, y, m.project(y, m.ambient(fresh, m.transport(x, fresh, site.v))), v));
}

void fused(Probe& m, const Site& site, Comparisons& compare) {
    const Array& x = site.x;
    for (const Curve curve : m.curves()) {
        const Array direction = m.prepare(curve, x, site.u);
        for (const double t : {0.3, -0.8}) {
            // Each call follows one along another direction, so that anything kept outside of `direction` is lost.
            const Array whole = m.move(curve, x, t * site.u, 1);
            const Array y = m.follow(curve, x, direction, t);
            compare.exact("a prepared direction v followed to t does not end where t v followed to 1 does",
                          site.point_gap(m, y, whole));
            if (curve != Curve::geodesic || !m.has(RIMINI_HAS_TRANSPORT)) continue;
            static_cast<void>(m.move(curve, x, site.w, 1));
            const Array carried = m.carry(curve, x, direction, t, y, site.v);
            compare.exact("carry_geodesic differs from exp followed by transport",
                          site.tangent_gap(m, y, carried, m.transport(x, y, site.v)));
        }
    }
}

void batched(Probe& m, const Site& site, Comparisons& compare) {
    const Array& x = site.x;
    const auto on_tangents = [&](const char* fault, const std::function<Array(const Array&)>& operation) {
        compare.exact(fault, batch_gap(operation(joined({site.u, site.v, site.w})),
                                       {operation(site.u), operation(site.v), operation(site.w)}));
    };
    on_tangents("inner of several tangents differs from one at a time",
                [&](const Array& tangents) { return m.inners(x, site.u, tangents); });
    const Array y = nearby_point(m, site, site.u);
    on_tangents("vector_transport of several tangents differs from one at a time",
                [&](const Array& tangents) { return m.vector_transport(x, y, tangents); });
    for (const Curve curve : m.curves()) {
        const bool geodesic = curve == Curve::geodesic;
        if (geodesic && !m.has(RIMINI_HAS_TRANSPORT)) continue;
        const Array direction = m.prepare(curve, x, site.u);
        const Array end = m.follow(curve, x, direction, 1);
        on_tangents(geodesic ? "carry_geodesic of several tangents differs from one at a time"
                             : "carry_retraction of several tangents differs from one at a time",
                    [&](const Array& tangents) { return m.carry(curve, x, direction, 1, end, tangents); });
    }
    if (m.has(RIMINI_HAS_TRANSPORT)) {
        on_tangents("transport of several tangents differs from one at a time",
                    [&](const Array& tangents) { return m.transport(x, y, tangents); });
    }
    if (m.has(RIMINI_HAS_LOG)) {
        const Array z = nearby_point(m, site, site.v);
        compare.exact("log of several points differs from one at a time",
                      batch_gap(m.log(x, joined({y, x, z})), {m.log(x, y), m.log(x, x), m.log(x, z)}));
    }
}

}  // namespace rimini::conformance
