// Rotations of the plane and of space, in closed form. A tangent RΩ is stored as √2 times the angular velocity in R's
// own frame, so that the metric tr(UᵀV) is the dot product. The retraction is the Cayley map: it follows the geodesic
// without a trigonometric function, so its vector transport is parallel.
#pragma once

#include <array>

#include "manifolds/composite/power.hpp"
#include "manifolds/matrix/groups.hpp"

namespace rimini::manifolds {

using std::numbers::sqrt2;

// What both sizes leave to the general class.
template <class Self>
class SmallRotation {
public:
    SmallRotation(const Options& options, rimini_manifold_info& info) : general_(options, info) {
        info.tangent_size = info.direction_size = info.dimension;
    }

    void project_point(double* x, double* defect) {
        *defect = 0;
        if (!Self::is_rotation(x)) general_.project_point(x, defect);
    }

    void random_point(double* x) { general_.random_point(x); }
    void clean_tangent(const double* /*x*/, double* /*v*/) const {}

    void convert_gradient(const double* x, const double* euclidean, double* gradient) const {
        static_cast<const Self*>(this)->project_tangent(x, euclidean, gradient);
    }

    [[nodiscard]] const void* extension(const char* name) const { return offer_power<Self>(name); }

protected:
    static constexpr double rounding = 4 * epsilon;

private:
    Rotation general_;
};

// The first column is (cos, sin) of the angle, and settles the second.
class Rotation2 : public SmallRotation<Rotation2> {
public:
    using SmallRotation::SmallRotation;

    static bool is_rotation(const double* x) {
        return x[3] == x[0] && x[2] == -x[1] && std::abs(x[0] * x[0] + x[1] * x[1] - 1) <= rounding;
    }

    void project_tangent(const double* x, const double* ambient, double* v) const {
        *v = (x[0] * (ambient[1] - ambient[2]) - x[1] * (ambient[0] + ambient[3])) * (1 / sqrt2);
    }

    void to_ambient(const double* x, const double* v, double* ambient) const {
        const double rate = *v * (1 / sqrt2);
        fill(-rate * x[1], rate * x[0], ambient);
    }

    void convert_hessian(const double* x, const double* gradient, const double* v, const double* euclidean,
                         double* product) const {
        project_tangent(x, euclidean, product);
        *product -= 0.5 * dot(4, x, gradient) * *v;
    }

    void exp(const double* x, const double* d, double t, double* y) const {
        const double angle = t * *d * (1 / sqrt2);
        turn(x, std::cos(angle), std::sin(angle), y);
    }

    void retract(const double* x, const double* d, double t, double* y) const {
        const double slope = t * *d * (0.5 / sqrt2), weight = 2 / (1 + slope * slope);
        turn(x, weight - 1, weight * slope, y);
    }

    // No transport changes a stored tangent.
    Status transport(const double* x, const double* y, Index /*count*/, double* /*tangents*/) const {
        double unused = 0;
        return log(x, 1, y, &unused);
    }
    void carry_geodesic(const double* /*x*/, const double* /*d*/, double /*t*/, const double* /*y*/, Index /*count*/,
                        double* /*tangents*/) const {}
    void vector_transport(const double* /*x*/, const double* /*y*/, Index /*count*/, double* /*tangents*/) const {}
    void carry_retraction(const double* /*x*/, const double* /*d*/, double /*t*/, const double* /*y*/, Index /*count*/,
                          double* /*tangents*/) const {}

    Status log(const double* x, Index count, const double* points, double* tangents) const {
        Status status = RIMINI_OK;
        for (Index j = 0; j < count; ++j) {
            const double* y = points + 4 * j;
            const double sine = x[0] * (y[1] - x[1]) - x[1] * (y[0] - x[0]), cosine = dot(2, x, y);
            tangents[j] = sqrt2 * std::atan2(sine, cosine);
            if (cosine < 0 && std::abs(sine) <= rounding) status = RIMINI_NOT_UNIQUE;
        }
        return status;
    }

    Status inverse_retract(const double* x, const double* y, double* v) const {
        if (log(x, 1, y, v) == RIMINI_NOT_UNIQUE) return RIMINI_CANNOT_EVALUATE;
        *v = 2 * sqrt2 * std::tan(*v * (0.5 / sqrt2));
        return RIMINI_OK;
    }

private:
    static void fill(double first, double second, double* matrix) {
        matrix[0] = matrix[3] = first;
        matrix[1] = second;
        matrix[2] = -second;
    }

    static void turn(const double* x, double cosine, double sine, double* y) {
        const double first = cosine * x[0] - sine * x[1], second = cosine * x[1] + sine * x[0];
        const double correction = 1.5 - 0.5 * (first * first + second * second);
        fill(correction * first, correction * second, y);
    }
};

struct Triple {
    double x, y, z;

    static Triple at(const double* values) { return {values[0], values[1], values[2]}; }
    void store(double* values) const {
        values[0] = x;
        values[1] = y;
        values[2] = z;
    }
    [[nodiscard]] double length() const { return norm(3, std::array{x, y, z}.data()); }

    friend Triple operator+(Triple a, Triple b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
    friend Triple operator-(Triple a, Triple b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
    friend Triple operator*(double factor, Triple a) { return {factor * a.x, factor * a.y, factor * a.z}; }
    friend double operator*(Triple a, Triple b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
    friend Triple cross(Triple a, Triple b) {
        return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
    }
};

// The columns of a 3×3 matrix.
struct Columns {
    Triple x, y, z;

    static Columns at(const double* a) { return {Triple::at(a), Triple::at(a + 3), Triple::at(a + 6)}; }
    void store(double* a) const {
        x.store(a);
        y.store(a + 3);
        z.store(a + 6);
    }
    Triple operator*(Triple v) const { return v.x * x + v.y * y + v.z * z; }
    [[nodiscard]] Triple transposed_times(Triple v) const { return {x * v, y * v, z * v}; }
    // The axial vector of AᵀB − BᵀA, and the trace of AᵀB.
    [[nodiscard]] Triple twist(const Columns& b) const {
        return {z * b.y - y * b.z, x * b.z - z * b.x, y * b.x - x * b.y};
    }
    [[nodiscard]] double trace_with(const Columns& b) const { return x * b.x + y * b.y + z * b.z; }
    // (AᵀB + BᵀA)·v
    [[nodiscard]] Triple symmetric_times(const Columns& b, Triple v) const {
        return transposed_times(b * v) + b.transposed_times(*this * v);
    }
};

class Rotation3 : public SmallRotation<Rotation3> {
public:
    using SmallRotation::SmallRotation;

    static bool is_rotation(const double* x) {
        const Columns r = Columns::at(x);
        const Triple first{r.x * r.x - 1, r.y * r.y - 1, r.x * r.y}, second = cross(r.x, r.y) - r.z;
        return first * first + second * second <= 4 * rounding * rounding;
    }

    void project_tangent(const double* x, const double* ambient, double* v) const {
        (1 / sqrt2 * Columns::at(x).twist(Columns::at(ambient))).store(v);
    }

    void to_ambient(const double* x, const double* v, double* ambient) const {
        const Columns r = Columns::at(x);
        const Triple w = 1 / sqrt2 * Triple::at(v);
        Columns{w.z * r.y - w.y * r.z, w.x * r.z - w.z * r.x, w.y * r.x - w.x * r.y}.store(ambient);
    }

    // For a symmetric S, the skew part of ΩS has the axial vector (tr S − S)ω/2.
    void convert_hessian(const double* x, const double* gradient, const double* v, const double* euclidean,
                         double* product) const {
        const Columns r = Columns::at(x), g = Columns::at(gradient);
        const Triple w = Triple::at(v);
        const Triple bend = 0.5 * r.trace_with(g) * w - 0.25 * r.symmetric_times(g, w);
        (1 / sqrt2 * r.twist(Columns::at(euclidean)) - bend).store(product);
    }

    void exp(const double* x, const double* d, double t, double* y) const { apply(geodesic(d, t), x, y); }

    Status retract(const double* x, const double* d, double t, double* y) const {
        const Quaternion q = cayley(d, t);
        apply(q, x, y);
        return q.cosine > 0 ? RIMINI_OK : RIMINI_CANNOT_EVALUATE;
    }

    void carry_geodesic(const double* /*x*/, const double* d, double t, const double* /*y*/, Index count,
                        double* tangents) const {
        carry(geodesic(d, t), count, tangents);
    }

    void carry_retraction(const double* /*x*/, const double* d, double t, const double* /*y*/, Index count,
                          double* tangents) const {
        carry(cayley(d, t), count, tangents);
    }

    Status log(const double* x, Index count, const double* points, double* tangents) const {
        Status status = RIMINI_OK;
        for (Index j = 0; j < count; ++j) status = std::max(status, one_log(x, points + 9 * j, tangents + 3 * j));
        return status;
    }

    Status transport(const double* x, const double* y, Index count, double* tangents) const {
        double v[3];
        const Status status = one_log(x, y, v);
        carry(geodesic(v, 1), count, tangents);
        return status;
    }

    void vector_transport(const double* x, const double* y, Index count, double* tangents) const {
        transport(x, y, count, tangents);
    }

    Status inverse_retract(const double* x, const double* y, double* v) const {
        if (one_log(x, y, v) == RIMINI_NOT_UNIQUE) return RIMINI_CANNOT_EVALUATE;
        const double half_angle = to_half_angle * norm(3, v);
        scale(3, sinc(half_angle) / std::cos(half_angle), v);
        return RIMINI_OK;
    }

private:
    static constexpr double to_half_angle = 0.5 / sqrt2;

    // Of half the angle.
    struct Quaternion {
        double cosine;
        Triple sine;  // times the axis
    };

    static Quaternion geodesic(const double* d, double t) {
        const Triple half = t * to_half_angle * Triple::at(d);
        const double angle = half.length();
        const double cosine = std::cos(angle), sine = std::sin(angle);  // one call for both
        return {cosine, (angle == 0 ? 1 : sine / angle) * half};
    }

    static Quaternion cayley(const double* d, double t) {
        const Triple slope = t * to_half_angle * Triple::at(d);
        const double cosine = 1 / std::sqrt(1 + slope * slope);
        return {cosine, cosine * slope};
    }

    // Two columns are turned and made orthonormal again, and the third follows from them.
    static void apply(const Quaternion& q, const double* x, double* y) {
        const Columns r = Columns::at(x);
        const Triple u = q.sine, w = q.cosine * u;
        Triple a = r.x + 2 * (r * Triple{-u.y * u.y - u.z * u.z, u.x * u.y + w.z, u.x * u.z - w.y});
        Triple b = r.y + 2 * (r * Triple{u.x * u.y - w.z, -u.x * u.x - u.z * u.z, u.y * u.z + w.x});
        b = (1.5 - 0.5 * (b * b)) * b - (a * b) * a;
        a = (1.5 - 0.5 * (a * a)) * a;
        Columns{a, b, cross(a, b)}.store(y);
    }

    // Parallel transport turns the stored tangent back by half the angle.
    static void carry(const Quaternion& q, Index count, double* tangents) {
        const double weight = q.cosine > 0 ? 1 / (1 + q.cosine) : (1 - q.cosine) / (q.sine * q.sine);
        for (Index j = 0; j < count; ++j) {
            const Triple v = Triple::at(tangents + 3 * j);
            (q.cosine * v - cross(q.sine, v) + weight * (q.sine * v) * q.sine).store(tangents + 3 * j);
        }
    }

    static Status one_log(const double* x, const double* y, double* v) {
        const Columns from = Columns::at(x), to = Columns::at(y);
        const Triple sine = 0.5 * from.twist({to.x - from.x, to.y - from.y, to.z - from.z});
        const double cosine = 0.5 * (from.trace_with(to) - 1);
        if (cosine > -0.5) {
            const double length = sine.length();
            ((length > 0 ? sqrt2 * std::atan2(length, cosine) / length : 0) * sine).store(v);
            return RIMINI_OK;
        }
        // Near a half turn the sine loses the axis, which the symmetric part has: it is cos·I + (1 − cos)·axis·axisᵀ.
        const Triple diagonal{from.x * to.x, from.y * to.y, from.z * to.z};
        const Triple pick = diagonal.x >= std::max(diagonal.y, diagonal.z) ? Triple{1, 0, 0}
                            : diagonal.y >= diagonal.z                     ? Triple{0, 1, 0}
                                                                           : Triple{0, 0, 1};
        Triple axis = from.symmetric_times(to, pick) - 2 * cosine * pick;
        axis = 1 / std::sqrt(axis * axis) * axis;
        (sqrt2 * std::atan2(sine * axis, cosine) * axis).store(v);
        return std::abs(sine * axis) > 2 * rounding ? RIMINI_OK : RIMINI_NOT_UNIQUE;
    }
};

}  // namespace rimini::manifolds
