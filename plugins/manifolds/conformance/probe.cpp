#include "probe.hpp"

namespace rimini::conformance {
namespace {

constexpr double unwritten = std::numeric_limits<double>::quiet_NaN();

// Whether every curve from x along the unit tangent u is nearly straight up to the lengths t and -t, both in the
// coordinates and in the metric, and bends as a parabola does: a narrow feature may bend it little, but not like that.
bool nearly_straight(const Probe& m, const Array& x, const Array& u, double t) {
    const Array velocity = m.ambient(x, u);
    const auto size = [&](const Array& offset) {
        return std::max(euclidean_norm(offset) / euclidean_norm(velocity), m.norm(x, m.project(x, offset)));
    };
    try {
        for (const Curve curve : m.curves()) {
            const auto point = [&](double s) { return m.move(curve, x, u, s); };
            Array bend = -2 * m.coordinates(x);
            Array half_bend = bend;
            for (const double end : {t, -t}) {
                const Array y = point(end);
                const double speed = m.norm(y, m.project(y, velocity));
                if (speed < 0.5 || speed > 2) return false;
                bend = bend + m.coordinates(y);
                half_bend = half_bend + m.coordinates(point(end / 2));
            }
            if (size(bend) > 0.35 * t || size(bend - 4 * half_bend) > 0.1 * size(bend) + 1e-4 * t) return false;
        }
    } catch (const Error&) {
        return false;
    }
    return true;
}

// Grows from below, since a long step around a closed geodesic would look straight again.
double straight_length(const Probe& m, const Array& x, const Array& u) {
    const double extent = euclidean_norm(m.coordinates(x)) / euclidean_norm(m.ambient(x, u));
    const double longest = m.info().diameter > 0 ? m.info().diameter / 4 : std::max(extent, 1.0);
    const double first = std::min(extent > 0 ? extent : 1, longest) / 1024;
    double t = first;
    for (int halvings = 0; !nearly_straight(m, x, u, t); ++halvings) {
        if (halvings == 20) return first;  // the curve is broken, which its identity will say
        t /= 2;
    }
    for (int doublings = 0; doublings < 60 && 2 * t <= longest && nearly_straight(m, x, u, 2 * t); ++doublings) t *= 2;
    return t;
}

}  // namespace

Array operator+(Array a, const Array& b) {
    add_scaled(a.length(), 1, b.data(), a.data());
    return a;
}

Array operator-(Array a, const Array& b) {
    add_scaled(a.length(), -1, b.data(), a.data());
    return a;
}

Array operator*(double factor, Array a) {
    scale(a.length(), factor, a.data());
    return a;
}

double dot_product(const Array& a, const Array& b) { return dot(a.length(), a.data(), b.data()); }

double euclidean_norm(const Array& a) { return kit::norm(a.length(), a.data()); }

Array joined(std::initializer_list<Array> parts) {
    Array all;
    for (const Array& part : parts) all.insert(all.end(), part.begin(), part.end());
    return all;
}

double relative(double error, double scale) { return error == 0 ? 0 : std::abs(error) / scale; }

Array derivative(const Path& path, double step) {
    return 1 / (12 * step) * (8 * (path(step) - path(-step)) - (path(2 * step) - path(-2 * step)));
}

Array second_derivative(const Path& path, double step) {
    const Array middle = path(0);
    const auto bend = [&](double t) { return (path(t) - middle) + (path(-t) - middle); };
    return 1 / (12 * step * step) * (16 * bend(step) - bend(2 * step));
}

void Probe::accept(const char* operation, Status status) const {
    if (status < 0) fail(status, operation, " failed: ", m_->host->last_error(m_->host));
    if (status == RIMINI_CANNOT_EVALUATE) fail(status, operation, " returned RIMINI_CANNOT_EVALUATE");
}

void Probe::accept(const char* operation, Status status, const Array& output) const {
    accept(operation, status);
    if (!all_finite(output.length(), output.data())) {
        throw NotFinite(RIMINI_ERROR_PLUGIN,
                        text(operation, " gave a value that is not finite, or left part of its output unwritten"));
    }
}

std::vector<Curve> Probe::curves() const {
    if (has(RIMINI_HAS_EXP)) return {Curve::retraction, Curve::geodesic};
    return {Curve::retraction};
}

Array Probe::random_ambient() {
    Array values(info().size);
    const std::uint64_t stream = (static_cast<std::uint64_t>(seed_) << 31) + draws_++;
    Host(m_->host).random_normal(static_cast<Index>(stream), values.length(), values.data());
    return values;
}

Array Probe::random_point() {
    Array x = random_ambient();
    x.resize(info().point_size);
    accept("random_point (or project_point in its place)", table_.random_point(m_, x.data()), x);
    return x;
}

Array Probe::random_unit_tangent(const Array& x) {
    const Array v = project(x, random_ambient());
    return 1 / norm(x, v) * v;
}

Array Probe::coordinates(const Array& x) const { return {x.begin(), x.begin() + info().size}; }

Array Probe::project_point(const Array& coordinates, double& defect) const {
    Array x = coordinates;
    x.resize(info().point_size);
    defect = unwritten;
    accept("project_point", table_.project_point(m_, x.data(), &defect), x);
    if (std::isnan(defect)) fail(RIMINI_ERROR_PLUGIN, "project_point did not write the defect");
    return x;
}

Array Probe::project(const Array& x, const Array& ambient) const {
    Array v(info().tangent_size, unwritten);
    accept("project_tangent", table_.project_tangent(m_, x.data(), ambient.data(), v.data()), v);
    return v;
}

Array Probe::ambient(const Array& x, const Array& v) const {
    Array values(info().size, unwritten);
    accept("to_ambient", table_.to_ambient(m_, x.data(), v.data(), values.data()), values);
    return values;
}

Array Probe::clean(const Array& x, Array v) const {
    accept("clean_tangent", table_.clean_tangent(m_, x.data(), v.data()), v);
    return v;
}

Array Probe::inners(const Array& x, const Array& u, const Array& tangents) const {
    Array products(tangents_in(tangents), unwritten);
    accept("inner", table_.inner(m_, x.data(), u.data(), products.length(), tangents.data(), products.data()),
           products);
    return products;
}

// The square of a difference at the level of rounding may come out negative under an indefinite ambient product.
double Probe::norm(const Array& x, const Array& v) const { return std::sqrt(std::abs(inner(x, v, v))); }

Array Probe::prepare(Curve curve, const Array& x, Array v) const {
    const bool geodesic = curve == Curve::geodesic;
    const rimini_prepare entry = geodesic ? table_.prepare_geodesic : table_.prepare_retraction;
    v.resize(info().direction_size);
    if (entry != nullptr) accept(geodesic ? "prepare_geodesic" : "prepare_retraction", entry(m_, x.data(), v.data()));
    return v;
}

Array Probe::follow(Curve curve, const Array& x, const Array& direction, double t) const {
    const bool geodesic = curve == Curve::geodesic;
    Array y(info().size, unwritten);
    y.resize(info().point_size);
    const rimini_move entry = geodesic ? table_.exp : table_.retract;
    accept(geodesic ? "exp" : "retract", entry(m_, x.data(), direction.data(), t, y.data()), y);
    return y;
}

Array Probe::move(Curve curve, const Array& x, const Array& v, double t) const {
    return follow(curve, x, prepare(curve, x, v), t);
}

Array Probe::carry(Curve curve, const Array& x, const Array& direction, double t, const Array& y,
                   Array tangents) const {
    const bool geodesic = curve == Curve::geodesic;
    const rimini_carry entry = geodesic ? table_.carry_geodesic : table_.carry_retraction;
    accept(geodesic ? "carry_geodesic" : "carry_retraction",
           entry(m_, x.data(), direction.data(), t, y.data(), tangents_in(tangents), tangents.data()), tangents);
    return tangents;
}

Array Probe::log(const Array& x, const Array& points) const {
    const Index count = points.length() / info().point_size;
    Array tangents(count * info().tangent_size, unwritten);
    accept("log", table_.log(m_, x.data(), count, points.data(), tangents.data()), tangents);
    return tangents;
}

double Probe::distance(const Array& x, const Array& y) const {
    Array length(1, unwritten);
    accept("distance", table_.distance(m_, x.data(), y.data(), length.data()), length);
    return length[0];
}

Array Probe::transport(const Array& x, const Array& y, Array tangents) const {
    accept("transport", table_.transport(m_, x.data(), y.data(), tangents_in(tangents), tangents.data()), tangents);
    return tangents;
}

Array Probe::vector_transport(const Array& x, const Array& y, Array tangents) const {
    accept("vector_transport", table_.vector_transport(m_, x.data(), y.data(), tangents_in(tangents), tangents.data()),
           tangents);
    return tangents;
}

Array Probe::inverse_retract(const Array& x, const Array& y) const {
    Array v(info().tangent_size, unwritten);
    accept("inverse_retract", table_.inverse_retract(m_, x.data(), y.data(), v.data()), v);
    return v;
}

Array Probe::gradient(const Array& x, const Array& euclidean) const {
    Array g(info().tangent_size, unwritten);
    accept("convert_gradient", table_.convert_gradient(m_, x.data(), euclidean.data(), g.data()), g);
    return g;
}

Array Probe::hessian(const Array& x, const Array& euclidean_gradient, const Array& v,
                     const Array& euclidean_product) const {
    Array product(info().tangent_size, unwritten);
    accept("convert_hessian",
           table_.convert_hessian(m_, x.data(), euclidean_gradient.data(), v.data(), euclidean_product.data(),
                                  product.data()),
           product);
    return product;
}

double Probe::off_manifold(const Array& y) const {
    double defect = 0;
    const Array given = coordinates(y);
    const Array nearest = coordinates(project_point(given, defect));
    return std::max(defect, relative(euclidean_norm(nearest - given), euclidean_norm(given)));
}

double Probe::off_tangent(const Array& x, const Array& v) const {
    return relative(euclidean_norm(project(x, ambient(x, v)) - v), euclidean_norm(v));
}

// The rate of <A, B> along a direction, where A and B extend a and b by projecting their ambient coordinates.
double Probe::metric_rate(const Array& x, const Array& along, const Array& a, const Array& b) const {
    const Array direction = prepare(Curve::retraction, x, along);
    const Array ambient_a = ambient(x, a);
    const Array ambient_b = ambient(x, b);
    return derivative([&](double t) {
        const Array y = follow(Curve::retraction, x, direction, t);
        return inners(y, project(y, ambient_a), project(y, ambient_b));
    })[0];
}

// Koszul's formula. Any projector has P dP P = 0, so fields extended by projection have no brackets at x, and their
// ambient derivatives no tangent part.
double Probe::covariant_rate(const Array& x, const Array& u, const Array& v, const Array& rate, const Array& w) const {
    const double christoffel = (metric_rate(x, u, v, w) + metric_rate(x, v, u, w) - metric_rate(x, w, u, v)) / 2;
    return inner(x, project(x, rate), w) + christoffel;
}

void Site::choose_tangents(Probe& m) {
    if (length > 0) return;
    if (m.info().dimension == 0) {
        u = v = w = Array(m.info().tangent_size);
        length = 1;
        return;
    }
    double shortest = infinity;
    for (Array* tangent : {&u, &v, &w}) {
        *tangent = m.random_unit_tangent(x);
        shortest = std::min(shortest, straight_length(m, x, *tangent));
    }
    // In few dimensions the three may all miss the direction in which the manifold is narrowest.
    const Array across = v - m.inner(x, u, v) * u;
    const double width = m.norm(x, across);
    length = width > 1e-6 ? std::min(shortest, straight_length(m, x, 1 / width * across)) : shortest;
    for (Array* tangent : {&u, &v, &w}) *tangent = length * *tangent;
}

double Site::tangent_gap(const Probe& m, const Array& y, const Array& a, const Array& b) const {
    return m.norm(y, a - b) / length;
}

double Site::point_gap(const Probe& m, const Array& a, const Array& b) const {
    const Array difference = m.coordinates(a) - m.coordinates(b);
    const double extent = euclidean_norm(m.coordinates(a)) + euclidean_norm(m.ambient(x, u));
    const double gap =
        std::max(relative(euclidean_norm(difference), extent), m.norm(a, m.project(a, difference)) / length);
    // On a quotient, such as subspaces given by bases, different coordinates can be the same point.
    return gap > 1e-12 && m.has(RIMINI_HAS_LOG) ? std::min(gap, std::abs(m.distance(a, b)) / length) : gap;
}

}  // namespace rimini::conformance
