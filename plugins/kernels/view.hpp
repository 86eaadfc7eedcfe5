// Column-major matrices for the bundled plugins: views of other people's arrays, and storage of one's own.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <complex>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <type_traits>
#include <vector>

namespace rimini::kernels {

using Index = std::int64_t;
using Complex = std::complex<double>;

template <class Scalar>
inline constexpr Index doubles_in = std::is_same_v<std::remove_const_t<Scalar>, Complex> ? 2 : 1;

// Unlike std::conj, this keeps a real number real.
inline double conjugate(double x) { return x; }
inline Complex conjugate(Complex z) { return std::conj(z); }

template <class Scalar>
struct View {
    Scalar* data = nullptr;
    Index rows = 0;
    Index columns = 0;
    Index stride = 0;  // scalars from one column to the next

    Scalar& operator()(Index row, Index column) const { return data[row + column * stride]; }

    View block(Index row, Index column, Index height, Index width) const {
        return {data + row + column * stride, height, width, stride};
    }
    View column(Index index) const { return block(0, index, rows, 1); }

    operator View<const Scalar>() const { return {data, rows, columns, stride}; }
};

// Reads an array of doubles as a matrix; complex entries are interleaved.
template <class Scalar = double>
View<Scalar> view(double* data, Index rows, Index columns) {
    return {reinterpret_cast<Scalar*>(data), rows, columns, rows};
}

template <class Scalar = double>
View<const Scalar> view(const double* data, Index rows, Index columns) {
    return {reinterpret_cast<const Scalar*>(data), rows, columns, rows};
}

inline double* doubles(double* data) { return data; }
inline const double* doubles(const double* data) { return data; }
inline double* doubles(Complex* data) { return reinterpret_cast<double*>(data); }
inline const double* doubles(const Complex* data) { return reinterpret_cast<const double*>(data); }

struct Free {
    void operator()(void* memory) const { std::free(memory); }
};

// A view that owns its entries, which start as zeros.
template <class Scalar>
class Matrix : public View<Scalar> {
public:
    Matrix() = default;
    // calloc touches no page of a large array, so a size that will be refused costs no memory meanwhile.
    [[gnu::noinline]] Matrix(Index height, Index width)
        : entries_(static_cast<Scalar*>(std::calloc(static_cast<std::size_t>(height * width) + 1, sizeof(Scalar)))) {
        if (!entries_) throw std::bad_alloc();
        static_cast<View<Scalar>&>(*this) = {entries_.get(), height, width, height};
    }
    Matrix(Matrix&&) noexcept = default;
    Matrix& operator=(Matrix&&) noexcept = default;

private:
    std::unique_ptr<Scalar, Free> entries_;
};

// A matrix or its conjugate transpose, as a factor of a product.
template <class Scalar>
struct Operand {
    Operand(View<const Scalar> stored_matrix, bool take_adjoint = false)
        : stored(stored_matrix), is_adjoint(take_adjoint) {}
    Operand(const View<Scalar>& stored_matrix) : stored(stored_matrix) {}

    Index rows() const { return is_adjoint ? stored.columns : stored.rows; }
    Index columns() const { return is_adjoint ? stored.rows : stored.columns; }
    Scalar operator()(Index row, Index column) const {
        return is_adjoint ? conjugate(stored(column, row)) : stored(row, column);
    }
    Operand block(Index row, Index column, Index height, Index width) const {
        return {is_adjoint ? stored.block(column, row, width, height) : stored.block(row, column, height, width),
                is_adjoint};
    }

    View<const Scalar> stored;
    bool is_adjoint = false;
};

template <class Scalar>
Operand<std::remove_const_t<Scalar>> adjoint(const View<Scalar>& a) {
    return {View<const std::remove_const_t<Scalar>>{a.data, a.rows, a.columns, a.stride}, true};
}

// a(i, j) = entry(i, j) for every entry.
template <class Scalar, class Entry>
void generate(const View<Scalar>& a, Entry entry) {
    for (Index j = 0; j < a.columns; ++j) {
        for (Index i = 0; i < a.rows; ++i) a(i, j) = entry(i, j);
    }
}

// to = alpha·from. The two may be the same matrix unless `from` is an adjoint.
template <class Scalar>
void assign(const View<Scalar>& to, std::type_identity_t<Operand<Scalar>> from, double alpha = 1) {
    const View<const Scalar> a = from.stored;
    if (from.is_adjoint) return generate(to, [=](Index i, Index j) { return alpha * conjugate(a(j, i)); });
    generate(to, [=](Index i, Index j) { return alpha * a(i, j); });
}

// to += alpha·from
template <class Scalar>
void add(const View<Scalar>& to, std::type_identity_t<Operand<Scalar>> from, double alpha = 1) {
    generate(to, [&](Index i, Index j) { return to(i, j) + alpha * from(i, j); });
}

template <class Scalar>
void set_zero(const View<Scalar>& a) {
    generate(a, [](Index, Index) { return 0.0; });
}

template <class Scalar>
void set_identity(const View<Scalar>& a) {
    generate(a, [](Index i, Index j) { return i == j ? 1.0 : 0.0; });
}

// Makes a Hermitian from its lower triangle.
template <class Scalar>
void mirror_lower(const View<Scalar>& a) {
    for (Index j = 0; j < a.columns; ++j) {
        a(j, j) = std::real(a(j, j));
        for (Index i = j + 1; i < a.rows; ++i) a(j, i) = conjugate(a(i, j));
    }
}

// a = (a + aᴴ)/2, exactly Hermitian; with sign −1, a = (a − aᴴ)/2.
template <class Scalar>
void symmetrize(const View<Scalar>& a, double sign = 1) {
    for (Index j = 0; j < a.columns; ++j) {
        for (Index i = j; i < a.rows; ++i) {
            const Scalar mean = 0.5 * a(i, j) + 0.5 * sign * conjugate(a(j, i));
            a(j, i) = sign * conjugate(mean);
            a(i, j) = mean;
        }
    }
}

// The largest magnitude of a real or imaginary part; NaN if an entry is not finite.
template <class Scalar>
double largest_entry(const View<Scalar>& a) {
    // Magnitudes are ordered as their bits are, with infinity and NaN on top; integers vectorize without reordering.
    std::int64_t largest = 0;
    for (Index j = 0; j < a.columns; ++j) {
        const double* column = doubles(a.column(j).data);
        for (Index i = 0; i < a.rows * doubles_in<Scalar>; ++i) {
            largest = std::max(largest, std::bit_cast<std::int64_t>(column[i]) & INT64_MAX);
        }
    }
    const auto magnitude = std::bit_cast<double>(largest);
    return std::isfinite(magnitude) ? magnitude : std::nan("");
}

// A power of two near `magnitude` whose inverse is finite too. Dividing by it rounds nothing.
inline double binary_scale(double magnitude) {
    return magnitude > 0 ? std::ldexp(1.0, std::clamp(std::ilogb(magnitude), -1022, 1022)) : 1;
}

}  // namespace rimini::kernels
