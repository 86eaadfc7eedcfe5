// Identities of the operations that every manifold has, its own or the host's defaults, and of the conversions.
#include "identities.hpp"

namespace rimini::conformance {
namespace {

Array entrywise_product(Array a, const Array& b) {
    for (Index i = 0; i < a.length(); ++i) a[i] *= b[i];
    return a;
}

double relative_gap(const Array& a, const Array& b) {
    return relative(euclidean_norm(a - b), std::max(euclidean_norm(a), euclidean_norm(b)));
}

}  // namespace

double velocity_gap(const Probe& m, const Site& site, Curve curve) {
    const Array velocity = derivative([&](double t) { return m.coordinates(m.move(curve, site.x, site.u, t)); });
    return std::max(relative_gap(velocity, m.ambient(site.x, site.u)),
                    site.tangent_gap(m, site.x, m.project(site.x, velocity), site.u));
}

double acceleration(const Probe& m, const Array& y, const Path& curve, const Array& w) {
    const Array velocity = m.project(y, derivative(curve));
    return m.covariant_rate(y, velocity, velocity, second_derivative(curve), w);
}

void point_projection(Probe& m, const Site& site, Comparisons& compare) {
    compare.exact("project_point moves a random point, or reports a defect for it", m.off_manifold(site.x));

    constexpr double noise = 1e-7;
    const Array x = m.coordinates(site.x);
    const Array rounded = x + noise * entrywise_product(m.random_ambient(), x);
    double defect = 0;
    const Array y = m.project_point(rounded, defect);
    compare.exact("project_point does not reach the manifold from nearby coordinates", m.off_manifold(y));

    // A manifold may measure the defect in a norm of its own, so only the order of magnitude is compared.
    const double moved = relative_gap(m.coordinates(y), rounded);
    const double slack = 20 * std::sqrt(static_cast<double>(x.length()));
    compare.exact("project_point takes nearby coordinates to a point far from them",
                  std::max(moved - slack * noise, 0.0));
    compare.exact("project_point reports a defect far below the distance that it moved the coordinates",
                  moved > slack * defect ? moved : 0);
    compare.differenced("project_point reports a large defect for coordinates that were rounded to seven digits",
                        std::max(defect - slack * noise, 0.0));
}

void tangent_projection(Probe& m, const Site& site, Comparisons& compare) {
    const Array a = m.random_ambient();
    const Array b = m.random_ambient();
    const Array u = m.project(site.x, a);
    const Array v = m.project(site.x, b);
    compare.exact("project_tangent is not linear", relative_gap(m.project(site.x, 2 * a - 3 * b), 2 * u - 3 * v));
    compare.exact("to_ambient is not linear",
                  relative_gap(m.ambient(site.x, 2 * u - 3 * v), 2 * m.ambient(site.x, u) - 3 * m.ambient(site.x, v)));
    compare.exact("project_tangent changes the ambient coordinates of a tangent", m.off_tangent(site.x, u));
    compare.exact("clean_tangent changes a tangent", relative_gap(m.clean(site.x, u), u));
}

void metric(Probe& m, const Site& site, Comparisons& compare) {
    const Array& x = site.x;
    const Array sample = m.project(x, m.random_ambient());
    const double square = m.inner(x, sample, sample);
    if (square <= 0) fail(RIMINI_ERROR_PLUGIN, "inner gives ", square, " for a random tangent with itself");
    const Array u = m.random_unit_tangent(x);
    const Array v = m.random_unit_tangent(x);
    const Array w = m.random_unit_tangent(x);
    compare.exact("inner is not symmetric", m.inner(x, u, v) - m.inner(x, v, u));
    compare.exact("inner is not linear", m.inner(x, u, 2 * v - 3 * w) - 2 * m.inner(x, u, v) + 3 * m.inner(x, u, w));
    compare.exact("inner is not positive definite", std::max(std::abs(m.inner(x, u, v)) - 1, 0.0));
}

// The rank of a projector is its trace.
void dimension(Probe& m, const Site& site, Comparisons& compare) {
    constexpr Index largest = 2000;
    const Index size = m.info().size;
    if (size > largest) throw NotApplicable{text("a point has over ", largest, " numbers; check a smaller instance")};
    double trace = 0;
    Array unit(size);
    for (Index i = 0; i < size; ++i) {
        unit[i] = 1;
        trace += m.ambient(site.x, m.project(site.x, unit))[i];
        unit[i] = 0;
    }
    compare.observe("dimension", trace);
    compare.differenced("the declared dimension is not the rank of project_tangent",
                        trace - static_cast<double>(m.info().dimension));
}

void retraction_order(Probe& m, const Site& site, Comparisons& compare) {
    const auto point = [&](double t) { return m.move(Curve::retraction, site.x, site.u, t); };
    const Path curve = [&](double t) { return m.coordinates(point(t)); };
    for (const double t : {1.0, -1.0}) compare.exact("retract leaves the manifold", m.off_manifold(point(t)));
    compare.differenced("retract does not start at x", relative(euclidean_norm(curve(1e-9) - m.coordinates(site.x)),
                                                                euclidean_norm(m.ambient(site.x, site.u))));
    compare.differenced("the velocity of retract(x, v, t) at t = 0 is not v", velocity_gap(m, site, Curve::retraction));
    const double bend = acceleration(m, site.x, curve, site.w) / (site.length * site.length);
    compare.observe("order", compare.negligible(bend) ? 2 : 1);
}

void point_cache(Probe& m, const Site& site, Comparisons& compare) {
    const char* fault = "a point from a step acts unlike the same coordinates from project_point: its cache is stale";
    const Array ambient = m.ambient(site.x, site.v);
    for (const Curve curve : m.curves()) {
        double defect = 0;
        const Array y = m.move(curve, site.x, site.u, 1);
        const Array fresh = m.project_point(m.coordinates(y), defect);
        const Array v = m.project(y, ambient);
        const Array fresh_v = m.project(fresh, ambient);
        compare.exact(fault, relative_gap(m.ambient(y, v), m.ambient(fresh, fresh_v)));
        compare.exact(fault, (m.norm(y, v) - m.norm(fresh, fresh_v)) / site.length);
        // A retraction may depend on the cached factor, but a geodesic may not.
        if (curve == Curve::geodesic) {
            compare.exact(fault, site.point_gap(m, m.move(curve, y, v, 0.25), m.move(curve, fresh, fresh_v, 0.25)));
        }
    }
}

void zero_step(Probe& m, const Site& site, Comparisons& compare) {
    const Array& x = site.x;
    const Array zero(site.u.size());
    for (const Curve curve : m.curves()) {
        for (const auto& [tangent, t] : {std::pair{&zero, 1.0}, std::pair{&site.u, 0.0}}) {
            const Array direction = m.prepare(curve, x, *tangent);
            const Array y = m.follow(curve, x, direction, t);
            compare.exact("a step of length zero changes the coordinates",
                          relative_gap(m.coordinates(y), m.coordinates(x)));
            if (curve == Curve::geodesic && !m.has(RIMINI_HAS_TRANSPORT)) continue;
            compare.exact("carrying a tangent along a step of length zero changes it",
                          relative_gap(m.ambient(y, m.carry(curve, x, direction, t, y, site.v)), m.ambient(x, site.v)));
        }
    }
    if (m.has(RIMINI_HAS_LOG)) {
        compare.exact("log(x, x) is not zero", site.tangent_gap(m, x, m.log(x, x), zero));
        compare.exact("distance(x, x) is not zero", m.distance(x, x) / site.length);
    }
    if (m.has(RIMINI_HAS_TRANSPORT)) {
        compare.exact("transport from x to x changes a tangent",
                      site.tangent_gap(m, x, m.transport(x, x, site.v), site.v));
    }
}

// The host catches values that are not finite, so only an error, which would end a line search, is a fault.
void overflow(Probe& m, const Site& site, Comparisons& /*compare*/) {
    for (const Curve curve : m.curves()) {
        for (const double t : {1e2, -1e4, 1e30, -1e200}) {
            try {
                static_cast<void>(m.move(curve, site.x, site.u, t));
            } catch (const NotFinite&) {
                continue;
            } catch (const Error& error) {
                if (error.status() == RIMINI_CANNOT_EVALUATE) continue;
                fail(error.status(), "a step of length ", std::abs(t) * site.length,
                     " should succeed or return RIMINI_CANNOT_EVALUATE, but ", error.what());
            }
        }
    }
}

// The host's stand-ins invert the retraction to first order only, so no more is asked.
void inverse_retraction(Probe& m, const Site& site, Comparisons& compare) {
    const Path back = [&](double t) { return m.inverse_retract(site.x, m.move(Curve::retraction, site.x, site.u, t)); };
    compare.differenced("inverse_retract does not undo retract to first order",
                        site.tangent_gap(m, site.x, derivative(back), site.u));
    compare.exact("inverse_retract gives a vector that is not tangent", m.off_tangent(site.x, back(1)));
}

void vector_transport(Probe& m, const Site& site, Comparisons& compare) {
    const Array& x = site.x;
    const Array direction = m.prepare(Curve::retraction, x, site.u);
    for (const bool along : {false, true}) {
        const auto taken = [&](double t, const Array& y, const Array& v) {
            return along ? m.carry(Curve::retraction, x, direction, t, y, v) : m.vector_transport(x, y, v);
        };
        const Array y = m.follow(Curve::retraction, x, direction, 1);
        const Array v = taken(1, y, site.v);
        compare.exact(along ? "carry_retraction gives a vector that is not tangent"
                            : "vector_transport gives a vector that is not tangent",
                      m.off_tangent(y, v));
        compare.exact(along ? "carry_retraction is not linear" : "vector_transport is not linear",
                      site.tangent_gap(m, y, taken(1, y, 2 * site.v - 3 * site.w), 2 * v - 3 * taken(1, y, site.w)));
        constexpr double tiny = 1e-8;
        const Array near = m.follow(Curve::retraction, x, direction, tiny);
        compare.differenced(along ? "carry_retraction changes a tangent over a tiny step"
                                  : "vector_transport changes a tangent over a tiny step",
                            relative_gap(m.ambient(near, taken(tiny, near, site.v)), m.ambient(x, site.v)));
    }
}

void gradient_conversion(Probe& m, const Site& site, Comparisons& compare) {
    const Array euclidean = m.random_ambient();
    const Array g = m.gradient(site.x, euclidean);
    compare.exact("convert_gradient gives a vector that is not tangent", m.off_tangent(site.x, g));
    for (const Array& u : {site.u, site.v, site.w}) {
        const double slope = dot_product(euclidean, m.ambient(site.x, u));
        compare.exact(
            "the inner product of the converted gradient with a tangent is not the cost's slope along it",
            relative(m.inner(site.x, g, u) - slope, std::max(m.norm(site.x, g) * site.length, std::abs(slope))));
    }
}

// Against the covariant derivative of the gradient of a random quadratic.
void hessian_conversion(Probe& m, const Site& site, Comparisons& compare) {
    const Array& x = site.x;
    const Array slope = m.random_ambient();
    const Array weights = 1 / euclidean_norm(m.ambient(x, site.u)) * m.random_ambient();
    const auto gradient_at = [&](const Array& y) {
        return m.gradient(y, slope + entrywise_product(weights, m.coordinates(y) - m.coordinates(x)));
    };
    const Array g = gradient_at(x);
    const double stretch = m.norm(x, g) / site.length;
    const auto measured = [&](const Array& u, const Array& w) {
        const Array rate = derivative([&](double t) {
            const Array y = m.move(Curve::retraction, x, u, t);
            return m.ambient(y, gradient_at(y));
        });
        return stretch * m.covariant_rate(x, u, 1 / stretch * g, 1 / stretch * rate, w);
    };
    const auto converted = [&](const Array& u) {
        return m.hessian(x, slope, u, entrywise_product(weights, m.ambient(x, u)));
    };

    const Array product = converted(site.u);
    compare.exact("convert_hessian gives a vector that is not tangent", m.off_tangent(x, product));
    const double size = (m.norm(x, g) + m.norm(x, product)) * site.length;
    const double forward = measured(site.u, site.w);
    const double backward = measured(site.w, site.u);
    const double forward_error = (m.inner(x, product, site.w) - forward) / size;
    const double backward_error = (m.inner(x, converted(site.w), site.u) - backward) / size;
    const char* fault = "convert_hessian is not the covariant derivative of the gradient";
    compare.differenced(fault, (forward_error + backward_error) / 2);
    // On a quotient a random cost depends on the representative, and only the symmetric part has a meaning.
    if (compare.negligible(100 * (forward - backward) / size)) compare.differenced(fault, forward_error);
}

}  // namespace rimini::conformance
