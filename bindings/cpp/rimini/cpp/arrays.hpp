// Eigen matrices as the library's arrays of doubles, with their shapes checked.
#pragma once

#include <rimini/cpp/errors.hpp>

#include <Eigen/Core>
#include <complex>
#include <type_traits>

namespace rimini {
namespace detail {

inline double* doubles(double* values) { return values; }
inline const double* doubles(const double* values) { return values; }
inline double* doubles(std::complex<double>* values) { return reinterpret_cast<double*>(values); }
inline const double* doubles(const std::complex<double>* values) { return reinterpret_cast<const double*>(values); }

template <class Scalar>
inline constexpr std::int64_t doubles_in = Eigen::NumTraits<Scalar>::IsComplex ? 2 : 1;

// The shape of a manifold's points. The parts of a power stand side by side.
template <class Point>
struct Shape {
    using Scalar = typename Point::Scalar;
    static_assert(std::is_same_v<typename Point::RealScalar, double>, "a point holds doubles or complex doubles");
    static_assert(!Point::IsRowMajor || Point::IsVectorAtCompileTime, "a point is stored by columns");

    Eigen::Index rows = 0;
    Eigen::Index columns = 0;

    [[nodiscard]] std::int64_t size() const { return rows * columns * doubles_in<Scalar>; }
    [[nodiscard]] std::string text() const { return std::to_string(rows) + " x " + std::to_string(columns); }

    template <class Matrix>
    void require(const Matrix& matrix, const char* name) const {
        if (matrix.rows() == rows && matrix.cols() == columns) return;
        throw Error(RIMINI_ERROR_ARGUMENT, std::string(name) + " is " + Shape{matrix.rows(), matrix.cols()}.text() +
                                               ", but the manifold needs " + text());
    }

    const double* given(const Point& array, const char* name) const {
        require(array, name);
        return doubles(array.data());
    }

    [[nodiscard]] Point empty() const {
        Point array;
        array.resize(rows, columns);
        return array;
    }

    Eigen::Map<const Point> view(const double* values) const {
        return {reinterpret_cast<const Scalar*>(values), rows, columns};
    }

    template <class Matrix>
    void write(double* values, const Matrix& matrix, const char* name) const {
        require(matrix, name);
        Eigen::Map<Point>(reinterpret_cast<Scalar*>(values), rows, columns).noalias() = matrix;
    }
};

}  // namespace detail

// Where a cost assigns its gradient. If only the cost is wanted, this is false, and an assignment does nothing: the
// Eigen expression is not even evaluated.
template <class Point>
class Gradient {
public:
    Gradient(const detail::Shape<Point>& shape, double* values) : shape_(shape), values_(values) {}

    explicit operator bool() const { return values_ != nullptr; }

    template <class Derived>
    Gradient& operator=(const Eigen::MatrixBase<Derived>& gradient) {
        if (values_ != nullptr) shape_.write(values_, gradient.derived(), "the gradient");
        return *this;
    }

    template <class Derived>
    Gradient& operator=(const Eigen::ArrayBase<Derived>& gradient) {
        *this = gradient.matrix();
        return *this;
    }

private:
    detail::Shape<Point> shape_;
    double* values_;
};

}  // namespace rimini
