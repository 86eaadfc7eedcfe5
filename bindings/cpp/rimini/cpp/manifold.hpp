// Manifolds and their operations.
#pragma once

#include <rimini/cpp/arrays.hpp>
#include <rimini/cpp/context.hpp>

namespace rimini {

template <class Point = Eigen::MatrixXd>
class Manifold {
public:
    explicit Manifold(const std::string& spec, Context context = Context::shared())
        : context_(std::move(context)),
          handle_(detail::create(rimini_manifold_destroy, rimini_manifold_create, context_.handle(), spec.c_str())) {
        const bool is_complex = get("complex") != 0;
        shape_.rows = static_cast<Eigen::Index>(get("rows"));
        shape_.columns = detail::check(rimini_manifold_size(handle())) / shape_.rows / (is_complex ? 2 : 1);
        if (is_complex != bool{Eigen::NumTraits<typename Point::Scalar>::IsComplex} ||
            !allows(Point::RowsAtCompileTime, Point::MaxRowsAtCompileTime, rows()) ||
            !allows(Point::ColsAtCompileTime, Point::MaxColsAtCompileTime, columns())) {
            throw Error(RIMINI_ERROR_ARGUMENT, spec + " has " + (is_complex ? "complex " : "real ") + shape_.text() +
                                                   " points, which this Eigen type cannot hold. Use Eigen::" +
                                                   (is_complex ? "MatrixXcd." : "MatrixXd."));
        }
    }

    [[nodiscard]] Eigen::Index rows() const { return shape_.rows; }
    [[nodiscard]] Eigen::Index columns() const { return shape_.columns; }

    // "dimension", "curvature_min", "curvature_max", "has_exp", "has_log" or "has_transport".
    [[nodiscard]] double get(const std::string& name) const {
        return detail::number(rimini_manifold_get, handle(), name.c_str());
    }

    [[nodiscard]] Point random_point(std::int64_t seed = 0) const { return apply(rimini_manifold_random_point, seed); }

    // Throws, saying how far off x is, unless it would be accepted as a point.
    void check_point(const Point& x) const { detail::check(rimini_manifold_check_point(handle(), in(x, "x"))); }

    [[nodiscard]] Point project_point(const Point& x) const { return apply(rimini_manifold_project_point, in(x, "x")); }
    [[nodiscard]] Point project_tangent(const Point& x, const Point& v) const {
        return apply(rimini_manifold_project_tangent, in(x, "x"), in(v, "v"));
    }
    [[nodiscard]] double inner(const Point& x, const Point& u, const Point& v) const {
        return detail::number(rimini_manifold_inner, handle(), in(x, "x"), in(u, "u"), in(v, "v"));
    }
    [[nodiscard]] Point retract(const Point& x, const Point& v) const {
        return apply(rimini_manifold_retract, in(x, "x"), in(v, "v"));
    }
    [[nodiscard]] Point exp(const Point& x, const Point& v) const {
        return apply(rimini_manifold_exp, in(x, "x"), in(v, "v"));
    }

    // `is_unique` becomes false where several shortest geodesics join the points, and one was chosen.
    [[nodiscard]] Point log(const Point& x, const Point& y, bool* is_unique = nullptr) const {
        return apply_and_tell(is_unique, rimini_manifold_log, in(x, "x"), in(y, "y"));
    }
    [[nodiscard]] Point transport(const Point& x, const Point& y, const Point& v, bool* is_unique = nullptr) const {
        return apply_and_tell(is_unique, rimini_manifold_transport, in(x, "x"), in(y, "y"), in(v, "v"));
    }

    [[nodiscard]] double distance(const Point& x, const Point& y) const {
        return detail::number(rimini_manifold_distance, handle(), in(x, "x"), in(y, "y"));
    }
    [[nodiscard]] Point convert_gradient(const Point& x, const Point& gradient) const {
        return apply(rimini_manifold_convert_gradient, in(x, "x"), in(gradient, "the gradient"));
    }
    [[nodiscard]] Point convert_hessian(const Point& x, const Point& gradient, const Point& v,
                                        const Point& product) const {
        return apply(rimini_manifold_convert_hessian, in(x, "x"), in(gradient, "the gradient"), in(v, "v"),
                     in(product, "the product"));
    }

    // The conformance suite.
    [[nodiscard]] Report check(const std::string& options = "") const {
        return {rimini_manifold_check, handle(), options.c_str()};
    }

    [[nodiscard]] const detail::Shape<Point>& shape() const { return shape_; }
    [[nodiscard]] rimini_manifold* handle() const { return handle_.get(); }

private:
    static bool allows(int fixed, int most, Eigen::Index length) {
        return (fixed == Eigen::Dynamic || fixed == length) && (most == Eigen::Dynamic || most >= length);
    }

    const double* in(const Point& array, const char* name) const { return shape_.given(array, name); }

    template <class Call, class... Inputs>
    Point apply_and_tell(bool* is_unique, Call call, Inputs... inputs) const {
        Point out = shape_.empty();
        const std::int32_t status = detail::check(call(handle(), inputs..., detail::doubles(out.data())));
        if (is_unique != nullptr) *is_unique = status != RIMINI_NOT_UNIQUE;
        return out;
    }

    template <class Call, class... Inputs>
    Point apply(Call call, Inputs... inputs) const {
        return apply_and_tell(nullptr, call, inputs...);
    }

    Context context_;  // holds the logger
    std::shared_ptr<rimini_manifold> handle_;
    detail::Shape<Point> shape_;
};

}  // namespace rimini
