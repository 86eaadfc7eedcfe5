#include "calls/call.hpp"

using namespace rimini::core;
namespace kit = rimini::kit;

namespace {

// The arguments of one operation, brought into stored form. Outputs are written last, so they may be inputs too.
class Operands {
public:
    explicit Operands(Manifold::Desk& desk) : m(desk.geometry), desk_(desk) {}

    void need(Index features, const char* call) const { require_features(m, features, call); }
    const kit::Point& x(const double* coordinates) { return point("x", coordinates, desk_.x); }
    const kit::Point& y(const double* coordinates) { return point("y", coordinates, desk_.y); }
    kit::Tangent& u(const double* ambient) { return tangent("u", ambient, desk_.u); }
    kit::Tangent& v(const double* ambient) { return tangent("v", ambient, desk_.v); }
    kit::Point& new_point() { return desk_.y; }
    kit::Tangent& new_tangent() { return desk_.u; }

    const double* finite(const char* name, const double* values) const {
        require_finite(name, m.info().size, not_null(values, name));
        return values;
    }

    void move(rimini_prepare prepare, rimini_move along, const double* from, const double* velocity, double* to) {
        const kit::Point& start = x(from);
        const kit::Tangent& step = v(velocity);
        if (step.is_zero()) return write(start, "y", to);
        double* direction = desk_.direction.data();
        std::copy_n(step.data(), step.size(), direction);
        if (prepare != nullptr) kit::require(prepare(m.raw(), start.data(), direction));
        kit::require(along(m.raw(), start.data(), direction, 1, desk_.y.data()));
        write(desk_.y, "y", to);
    }

    void write(const kit::Block& result, const char* name, double* out) const {
        not_null(out, name);
        if (!kit::all_finite(m.info().size, result.data())) fail(RIMINI_CANNOT_EVALUATE);
        std::copy_n(result.data(), m.info().size, out);
    }

    void write(const kit::Point& at, const kit::Tangent& result, const char* name, double* out) {
        m.to_ambient(at, result, desk_.ambient.data());
        write(desk_.ambient, name, out);
    }

    static void write(double result, const char* name, double* out) {
        if (!std::isfinite(result)) fail(RIMINI_CANNOT_EVALUATE);
        *not_null(out, name) = result;
    }

    const kit::GeometryView& m;

private:
    const kit::Point& point(const char* name, const double* coordinates, kit::Point& block) const {
        import_point(m, name, not_null(coordinates, name), block.data());
        return block;
    }

    kit::Tangent& tangent(const char* name, const double* ambient, kit::Tangent& stored) {
        const Index size = m.info().size;
        m.project(desk_.x, finite(name, ambient), stored);
        m.to_ambient(desk_.x, stored, desk_.ambient.data());
        kit::add_scaled(size, -1, ambient, desk_.ambient.data());
        const double normal_part = kit::norm(size, desk_.ambient.data());
        const double length = kit::norm(size, ambient);
        // The difference of two close points is tangent only up to their own rounding.
        if (normal_part > accepted_defect * length + 64 * kit::epsilon * kit::norm(size, desk_.x.data())) {
            fail(RIMINI_ERROR_POINT, name, " is not tangent to ", m.spec(), " at x: a relative ", normal_part / length,
                 " of it is normal. If that is intended, project it first");
        }
        return stored;
    }

    Manifold::Desk& desk_;
};

template <class Body>
Status operate(const rimini_manifold* manifold, const Body& body) noexcept {
    return api_call([&] {
        Manifold::Loan loan(*not_null(manifold, "manifold")->object);
        Operands operands(*loan);
        return body(operands, operands.m);
    });
}

using View = const kit::GeometryView&;

}  // namespace

int32_t rimini_manifold_create(rimini_context* context, const char* spec, rimini_manifold** out) {
    return create_handle(
        out, [&] { return std::make_shared<Manifold>(object_of(context, "context"), not_null(spec, "spec")); });
}

void rimini_manifold_destroy(rimini_manifold* manifold) { destroy_handle(manifold); }

int64_t rimini_manifold_size(const rimini_manifold* manifold) {
    return manifold != nullptr ? manifold->object->size() : api_call([&] { not_null(manifold, "manifold"); });
}

int32_t rimini_manifold_get(const rimini_manifold* manifold, const char* name, double* value) {
    return api_call([&] {
        const kit::GeometryView m = object_of(manifold, "manifold")->description().view();
        const auto real = [](auto number) { return static_cast<double>(number); };
        const std::pair<const char*, double> figures[] = {
            {"dimension", real(m.info().dimension)},   {"rows", real(m.info().rows)},
            {"columns", real(m.info().columns)},       {"slices", real(m.info().slices)},
            {"complex", real(m.info().is_complex)},    {"curvature_min", m.info().curvature_min},
            {"curvature_max", m.info().curvature_max}, {"has_exp", real(m.has(RIMINI_HAS_EXP))},
            {"has_log", real(m.has(RIMINI_HAS_LOG))},  {"has_transport", real(m.has(RIMINI_HAS_TRANSPORT))}};
        Names known;
        for (const auto& [key, figure] : figures) {
            if (same_name(key, not_null(name, "name"))) return static_cast<void>(*not_null(value, "value") = figure);
            known.emplace_back(key);
        }
        fail(RIMINI_ERROR_ARGUMENT, "a manifold has no figure named ", name, suggestion(name, known));
    });
}

int32_t rimini_manifold_random_point(const rimini_manifold* manifold, int64_t seed, double* x) {
    return operate(manifold, [&](Operands& o, View m) {
        m.random_point(seed, o.new_point().data());
        o.write(o.new_point(), "x", x);
    });
}

int32_t rimini_manifold_check_point(const rimini_manifold* manifold, const double* x) {
    return operate(manifold, [&](Operands& o, View /*m*/) { o.x(x); });
}

int32_t rimini_manifold_project_point(const rimini_manifold* manifold, const double* x, double* y) {
    return operate(manifold, [&](Operands& o, View m) {
        project_coordinates(m, "x", not_null(x, "x"), o.new_point().data());
        o.write(o.new_point(), "y", y);
    });
}

int32_t rimini_manifold_project_tangent(const rimini_manifold* manifold, const double* x, const double* v, double* w) {
    return operate(manifold, [&](Operands& o, View m) {
        const kit::Point& at = o.x(x);
        m.project(at, o.finite("v", v), o.new_tangent());
        o.write(at, o.new_tangent(), "w", w);
    });
}

int32_t rimini_manifold_inner(const rimini_manifold* manifold, const double* x, const double* u, const double* v,
                              double* inner) {
    return operate(manifold, [&](Operands& o, View m) {
        const kit::Point& at = o.x(x);
        const kit::Tangent& first = o.u(u);
        Operands::write(m.inner(at, first, o.v(v)), "inner", inner);
    });
}

int32_t rimini_manifold_retract(const rimini_manifold* manifold, const double* x, const double* v, double* y) {
    return operate(manifold, [&](Operands& o, View m) {
        o.move(m.operations().prepare_retraction, m.operations().retract, x, v, y);
    });
}

int32_t rimini_manifold_exp(const rimini_manifold* manifold, const double* x, const double* v, double* y) {
    return operate(manifold, [&](Operands& o, View m) {
        o.need(RIMINI_HAS_EXP, "rimini_manifold_exp");
        o.move(m.operations().prepare_geodesic, m.operations().exp, x, v, y);
    });
}

int32_t rimini_manifold_log(const rimini_manifold* manifold, const double* x, const double* y, double* v) {
    return operate(manifold, [&](Operands& o, View m) {
        o.need(RIMINI_HAS_LOG, "rimini_manifold_log");
        const kit::Point& from = o.x(x);
        const Status remark = m.log(from, o.y(y), o.new_tangent());
        o.write(from, o.new_tangent(), "v", v);
        return remark;
    });
}

int32_t rimini_manifold_transport(const rimini_manifold* manifold, const double* x, const double* y, const double* v,
                                  double* w) {
    return operate(manifold, [&](Operands& o, View m) {
        o.need(RIMINI_HAS_TRANSPORT, "rimini_manifold_transport");
        const kit::Point& from = o.x(x);
        const kit::Point& to = o.y(y);
        kit::Tangent& carried = o.v(v);
        const Status remark = m.transport(from, to, carried);
        o.write(to, carried, "w", w);
        return remark;
    });
}

int32_t rimini_manifold_distance(const rimini_manifold* manifold, const double* x, const double* y, double* distance) {
    return operate(manifold, [&](Operands& o, View m) {
        if (m.operations().distance == nullptr) o.need(RIMINI_HAS_LOG, "rimini_manifold_distance");
        const kit::Point& from = o.x(x);
        Operands::write(m.distance(from, o.y(y)), "distance", distance);
    });
}

int32_t rimini_manifold_convert_gradient(const rimini_manifold* manifold, const double* x,
                                         const double* euclidean_gradient, double* gradient) {
    return operate(manifold, [&](Operands& o, View m) {
        const kit::Point& at = o.x(x);
        const double* euclidean = o.finite("euclidean_gradient", euclidean_gradient);
        kit::require(m.operations().convert_gradient(m.raw(), at.data(), euclidean, o.new_tangent().data()));
        o.write(at, o.new_tangent(), "gradient", gradient);
    });
}

int32_t rimini_manifold_convert_hessian(const rimini_manifold* manifold, const double* x,
                                        const double* euclidean_gradient, const double* v,
                                        const double* euclidean_product, double* product) {
    return operate(manifold, [&](Operands& o, View m) {
        if (!m.has(RIMINI_HAS_HESSIAN_CONVERSION)) {
            fail(RIMINI_ERROR_UNSUPPORTED, "the manifold ", m.spec(), " lacks convert_hessian");
        }
        const kit::Point& at = o.x(x);
        kit::require(m.operations().convert_hessian(
            m.raw(), at.data(), o.finite("euclidean_gradient", euclidean_gradient), o.v(v).data(),
            o.finite("euclidean_product", euclidean_product), o.new_tangent().data()));
        o.write(at, o.new_tangent(), "product", product);
    });
}
