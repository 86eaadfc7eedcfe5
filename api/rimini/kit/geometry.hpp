// A manifold as algorithms, problems and flows use it. Errors are thrown, so that a step reads like its formulas.
#pragma once

#include <rimini/kit/arrays.hpp>

namespace rimini::kit {

// The operations that need no scratch space. Cheap to copy.
class GeometryView {
public:
    explicit GeometryView(const rimini_geometry* m) : m_(m), operations_(m->operations) {}

    [[nodiscard]] const rimini_geometry* raw() const { return m_; }
    [[nodiscard]] const rimini_manifold_info& info() const { return *m_->info; }
    [[nodiscard]] const rimini_manifold_table& operations() const { return *operations_; }
    [[nodiscard]] Host host() const { return Host(m_->host); }
    [[nodiscard]] std::string_view name() const { return m_->name; }
    [[nodiscard]] const char* spec() const { return m_->spec; }
    [[nodiscard]] bool has(Index features) const { return (m_->features & features) == features; }

    template <class Table>
    [[nodiscard]] const Table* extension(const char* name) const {
        return static_cast<const Table*>(operations_->extension(m_, name));
    }

    // These two allocate: call them in a constructor.
    [[nodiscard]] Point point() const { return Point(info().point_size); }
    [[nodiscard]] Tangent tangent() const { return Tangent(info().tangent_size); }
    [[nodiscard]] Point point_at(const double* block) const { return Point::view(block, info().point_size); }
    [[nodiscard]] Tangent tangent_at(const double* block) const { return Tangent::view(block, info().tangent_size); }

    void import_point(const char* what, const double* coordinates, double* x) const {
        check(m_->host->import_point(m_, what, coordinates, x));
    }

    [[nodiscard]] double inner(const Point& x, const Tangent& u, const Tangent& v) const {
        if (has(RIMINI_HAS_DOT_METRIC)) return dot(u.size(), u.data(), v.data());
        double product = 0;
        require(operations_->inner(m_, x.data(), u.data(), 1, v.data(), &product));
        return product;
    }

    [[nodiscard]] double norm(const Point& x, const Tangent& v) const {
        return has(RIMINI_HAS_DOT_METRIC) ? kit::norm(v.size(), v.data()) : std::sqrt(std::max(inner(x, v, v), 0.0));
    }

    [[nodiscard]] double distance(const Point& x, const Point& y) const {
        double length = 0;
        if (!x.same_as(y)) require(operations_->distance(m_, x.data(), y.data(), &length));
        return length;
    }

    Status log(const Point& x, const Point& y, Tangent& v) const {
        if (!x.same_as(y)) return require(operations_->log(m_, x.data(), 1, y.data(), v.data()));
        v.set_zero();
        return RIMINI_OK;
    }

    // Parallel transport from x to y, in place.
    Status transport(const Point& x, const Point& y, Tangent& v) const {
        return x.same_as(y) ? RIMINI_OK : require(operations_->transport(m_, x.data(), y.data(), 1, v.data()));
    }

    void vector_transport(const Point& x, const Point& y, Tangent& v) const {
        require(operations_->vector_transport(m_, x.data(), y.data(), 1, v.data()));
    }

    void clean(const Point& x, Tangent& v) const { require(operations_->clean_tangent(m_, x.data(), v.data())); }

    void project(const Point& x, const double* ambient, Tangent& v) const {
        require(operations_->project_tangent(m_, x.data(), ambient, v.data()));
    }

    void to_ambient(const Point& x, const Tangent& v, double* ambient) const {
        require(operations_->to_ambient(m_, x.data(), v.data(), ambient));
    }

    void random_point(Index seed, double* x) const {
        host().random_normal(seed, info().size, x);
        require(operations_->random_point(m_, x));
    }

private:
    const rimini_geometry* m_;
    const rimini_manifold_table* operations_;
};

enum class Curve { retraction, geodesic };

// A curve from a point, prepared once and then followed to any length.
class Ray {
public:
    Ray(const GeometryView& geometry, Curve curve)
        : m_(geometry.raw()),
          prepare_(curve == Curve::geodesic ? m_->operations->prepare_geodesic : m_->operations->prepare_retraction),
          move_(curve == Curve::geodesic ? m_->operations->exp : m_->operations->retract),
          carry_(curve == Curve::geodesic ? m_->operations->carry_geodesic : m_->operations->carry_retraction),
          origin_(geometry.point()),
          direction_(geometry.info().direction_size) {}

    // Both are copied, so they may change or be outputs afterwards.
    void aim(const Point& x, const Tangent& v) {
        origin_ = x;
        std::copy_n(v.data(), v.size(), direction_.data());
        at_rest_ = v.is_zero();
        usable_ = all_finite(v.size(), v.data()) &&
                  (at_rest_ || prepare_ == nullptr ||
                   check(prepare_(m_, origin_.data(), direction_.data())) != RIMINI_CANNOT_EVALUATE);
    }

    [[nodiscard]] const Point& origin() const { return origin_; }

    // False if the step overflows. A step of length zero gives the origin bit for bit.
    [[nodiscard]] bool try_point(double t, Point& y) const {
        if (!usable_ || !std::isfinite(t)) return false;
        if (at_rest_ || t == 0) {
            y = origin_;
            return true;
        }
        return check(move_(m_, origin_.data(), direction_.data(), t, y.data())) != RIMINI_CANNOT_EVALUATE &&
               all_finite(y.size(), y.data());
    }

    void point(double t, Point& y) const {
        if (!try_point(t, y)) fail(RIMINI_CANNOT_EVALUATE);
    }

    // Takes tangents at the origin to y, the point at t, in place.
    void carry(double t, const Point& y, Index count, double* tangents) const {
        if (at_rest_ || t == 0 || count == 0) return;
        require(carry_(m_, origin_.data(), direction_.data(), t, y.data(), count, tangents));
    }

    void carry(double t, const Point& y, Tangent& v) const { carry(t, y, 1, v.data()); }

private:
    const rimini_geometry* m_;
    rimini_prepare prepare_;
    rimini_move move_;
    rimini_carry carry_;
    Point origin_;
    Block direction_;
    bool at_rest_ = true;
    bool usable_ = false;
};

// Adds whole steps, along geodesics unless asked otherwise.
class Geometry : public GeometryView {
public:
    explicit Geometry(const GeometryView& view, Curve curve = Curve::geodesic)
        : GeometryView(view), ray_(view, curve) {}

    // y = exp_x(t v), taking the carried tangents along. y may be x, and v may be among the carried.
    template <std::same_as<Tangent>... Carried>
    void advance(const Point& x, const Tangent& v, double t, Point& y, Carried&... carried) {
        if (!try_advance(x, v, t, y, carried...)) fail(RIMINI_CANNOT_EVALUATE);
    }

    // False if the step overflows; y is then spoiled, and the carried tangents are not.
    template <std::same_as<Tangent>... Carried>
    [[nodiscard]] bool try_advance(const Point& x, const Tangent& v, double t, Point& y, Carried&... carried) {
        ray_.aim(x, v);
        if (!ray_.try_point(t, y)) return false;
        (ray_.carry(t, y, carried), ...);
        return true;
    }

private:
    Ray ray_;
};

}  // namespace rimini::kit
