// A manifold's operations as functions of values, and the calculus that follows from its metric alone.
//
// The table is called directly, with none of the kit's shortcuts for zero steps, and outputs are NaN beforehand.
#pragma once

#include <rimini/kit/geometry.hpp>

#include <functional>

namespace rimini::conformance {

using namespace kit;

struct Array : std::vector<double> {
    using std::vector<double>::vector;
    [[nodiscard]] Index length() const { return static_cast<Index>(size()); }
};

Array operator+(Array a, const Array& b);
Array operator-(Array a, const Array& b);
Array operator*(double factor, Array a);
double dot_product(const Array& a, const Array& b);
double euclidean_norm(const Array& a);
// The arrays one after another, as batched operations take them.
Array joined(std::initializer_list<Array> parts);
// error / scale, where no error is 0 on any scale.
double relative(double error, double scale);

// Fourth-order central differences at 0, of a function that varies on a scale of about 1.
using Path = std::function<Array(double)>;
inline constexpr double difference_step = 1.0 / 256;
Array derivative(const Path& path, double step = difference_step);
Array second_derivative(const Path& path, double step = difference_step);

// An operation's output has a NaN or an infinity.
struct NotFinite : Error {
    using Error::Error;
};

class Probe {
public:
    Probe(const rimini_geometry* m, Index seed) : m_(m), table_(*m->operations), seed_(seed) {}

    [[nodiscard]] const rimini_manifold_info& info() const { return *m_->info; }
    [[nodiscard]] bool has(Index features) const { return GeometryView(m_).has(features); }
    // The retraction, and the geodesic if there is one.
    [[nodiscard]] std::vector<Curve> curves() const;

    Array random_ambient();
    Array random_point();
    Array random_unit_tangent(const Array& x);

    [[nodiscard]] Array coordinates(const Array& x) const;
    Array project_point(const Array& coordinates, double& defect) const;
    [[nodiscard]] Array project(const Array& x, const Array& ambient) const;
    [[nodiscard]] Array ambient(const Array& x, const Array& v) const;
    [[nodiscard]] Array clean(const Array& x, Array v) const;
    [[nodiscard]] Array inners(const Array& x, const Array& u, const Array& tangents) const;
    [[nodiscard]] double inner(const Array& x, const Array& u, const Array& v) const { return inners(x, u, v)[0]; }
    [[nodiscard]] double norm(const Array& x, const Array& v) const;

    [[nodiscard]] Array prepare(Curve curve, const Array& x, Array v) const;
    [[nodiscard]] Array follow(Curve curve, const Array& x, const Array& direction, double t) const;
    [[nodiscard]] Array move(Curve curve, const Array& x, const Array& v, double t) const;
    [[nodiscard]] Array carry(Curve curve, const Array& x, const Array& direction, double t, const Array& y,
                              Array tangents) const;

    [[nodiscard]] Array log(const Array& x, const Array& points) const;
    [[nodiscard]] double distance(const Array& x, const Array& y) const;
    [[nodiscard]] Array transport(const Array& x, const Array& y, Array tangents) const;
    [[nodiscard]] Array vector_transport(const Array& x, const Array& y, Array tangents) const;
    [[nodiscard]] Array inverse_retract(const Array& x, const Array& y) const;
    [[nodiscard]] Array gradient(const Array& x, const Array& euclidean) const;
    [[nodiscard]] Array hessian(const Array& x, const Array& euclidean_gradient, const Array& v,
                                const Array& euclidean_product) const;

    // How far the coordinates of y are from being a point, relative to their size.
    [[nodiscard]] double off_manifold(const Array& y) const;
    // How far v is from being tangent at x, relative to its size.
    [[nodiscard]] double off_tangent(const Array& x, const Array& v) const;

    // <DV/dt, w> for a field V with the value v and the ambient derivative `rate` along a curve with velocity u.
    // u, v and w must be short enough to serve as steps.
    [[nodiscard]] double covariant_rate(const Array& x, const Array& u, const Array& v, const Array& rate,
                                        const Array& w) const;

private:
    void accept(const char* operation, Status status) const;
    void accept(const char* operation, Status status, const Array& output) const;
    [[nodiscard]] Index tangents_in(const Array& tangents) const { return tangents.length() / info().tangent_size; }
    [[nodiscard]] double metric_rate(const Array& x, const Array& along, const Array& a, const Array& b) const;

    const rimini_geometry* m_;
    const rimini_manifold_table& table_;
    Index seed_;
    std::uint64_t draws_ = 0;
};

// A random point with three random tangents, whose common length is a step over which the manifold bends a little.
// Steps are multiples of those tangents and errors are fractions of that length, so nothing depends on units.
struct Site {
    Array x;
    Array u, v, w;
    double length = 0;

    void choose_tangents(Probe& m);
    // The difference of two tangents at y, and of two points.
    [[nodiscard]] double tangent_gap(const Probe& m, const Array& y, const Array& a, const Array& b) const;
    [[nodiscard]] double point_gap(const Probe& m, const Array& a, const Array& b) const;
};

}  // namespace rimini::conformance
