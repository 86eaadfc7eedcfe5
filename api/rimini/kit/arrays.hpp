// Flat arrays of doubles: a few loops, and the Point and Tangent that algorithms compute with.
#pragma once

#include <rimini/kit/host.hpp>

#include <algorithm>
#include <concepts>
#include <cstdlib>
#include <cstring>

namespace rimini::kit {

// Four running sums, so that the compiler may vectorize without reordering.
inline double dot(Index n, const double* u, const double* v) {
    double sum[4] = {};
    Index i = 0;
    for (; i + 4 <= n; i += 4) {
        for (int lane = 0; lane < 4; ++lane) sum[lane] += u[i + lane] * v[i + lane];
    }
    for (; i < n; ++i) sum[0] += u[i] * v[i];
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

// v += a u
inline void add_scaled(Index n, double a, const double* u, double* v) {
    for (Index i = 0; i < n; ++i) v[i] += a * u[i];
}

inline void scale(Index n, double a, double* v) {
    for (Index i = 0; i < n; ++i) v[i] *= a;
}

inline double largest_magnitude(Index n, const double* v) {
    double largest = 0;
    for (Index i = 0; i < n; ++i) largest = std::max(largest, std::abs(v[i]));
    return largest;
}

// The Euclidean norm, also where its square would overflow or underflow.
inline double norm(Index n, const double* v) {
    const double square = dot(n, v, v);
    if ((square > 1e-280 && square < 1e280) || std::isnan(square)) return std::sqrt(square);
    const double largest = largest_magnitude(n, v);
    if (largest == 0 || largest == infinity) return largest;
    double sum = 0;
    for (Index i = 0; i < n; ++i) sum += (v[i] / largest) * (v[i] / largest);
    return largest * std::sqrt(sum);
}

inline bool all_finite(Index n, const double* v) {
    // Adding 1 to an exponent of all ones carries into the sign bit. Integers vectorize where comparisons do not.
    constexpr std::uint64_t exponent = 0x7ffULL << 52;
    std::uint64_t carries = 0;
    for (Index i = 0; i < n; ++i) {
        std::uint64_t bits = 0;
        std::memcpy(&bits, v + i, sizeof bits);
        carries |= (bits & exponent) + (1ULL << 52);
    }
    return (carries >> 63) == 0;
}

inline bool identical(Index n, const double* u, const double* v) {
    return std::memcmp(u, v, static_cast<std::size_t>(n) * sizeof(double)) == 0;
}

// An array of fixed length that owns its numbers or borrows the host's. Assignment copies numbers and never allocates.
class Block {
public:
    // Zeros from calloc take no memory until they are written, so the host can still refuse an absurd size quickly.
    explicit Block(Index size)
        : storage_(static_cast<double*>(std::calloc(static_cast<std::size_t>(size) + 1, sizeof(double)))),
          data_(storage_.get()),
          size_(size) {
        if (data_ == nullptr || size < 0) throw std::bad_alloc();
    }
    Block(double* borrowed, Index size) : data_(borrowed), size_(size) {}
    Block(const Block& other) : Block(other.size_) { assign(other.data_); }
    Block(Block&&) noexcept = default;
    Block& operator=(const Block& other) {
        if (this != &other) assign(other.data_);
        return *this;
    }
    ~Block() = default;

    void assign(const double* values) { std::copy_n(values, size_, data_); }
    [[nodiscard]] double* data() { return data_; }
    [[nodiscard]] const double* data() const { return data_; }
    [[nodiscard]] Index size() const { return size_; }
    double& operator[](Index i) { return data_[i]; }
    double operator[](Index i) const { return data_[i]; }

private:
    struct Free {
        void operator()(double* values) const { std::free(values); }
    };

    std::unique_ptr<double, Free> storage_;
    double* data_;
    Index size_;
};

class Point : public Block {
public:
    using Block::Block;

    // A read-only view of a block that the host passed.
    static Point view(const double* block, Index size) { return {const_cast<double*>(block), size}; }
    [[nodiscard]] bool same_as(const Point& other) const { return identical(size(), data(), other.data()); }
};

// Linear combinations of tangents are evaluated in one pass, on assignment: v = a * v - b * g.
template <class E>
concept Combination = requires {
    typename E::IsCombination;
};

class Tangent : public Block {
public:
    using IsCombination = void;
    using Block::Block;

    static Tangent view(const double* block, Index size) { return {const_cast<double*>(block), size}; }
    void set_zero() { std::fill_n(data(), size(), 0.0); }
    [[nodiscard]] bool is_zero() const {
        return std::all_of(data(), data() + size(), [](double value) { return value == 0; });
    }

    template <Combination E>
    Tangent& operator=(const E& combination) {
        for (Index i = 0; i < size(); ++i) (*this)[i] = combination[i];
        return *this;
    }
    template <Combination E>
    Tangent& operator+=(const E& combination) {
        return *this = *this + combination;
    }
    template <Combination E>
    Tangent& operator-=(const E& combination) {
        return *this = *this - combination;
    }
    Tangent& operator*=(double factor) {
        scale(size(), factor, data());
        return *this;
    }
};

template <class E>
struct Scaled {
    using IsCombination = void;
    double factor;
    const E& term;
    double operator[](Index i) const { return factor * term[i]; }
};

template <class L, class R, int sign>
struct Sum {
    using IsCombination = void;
    const L& left;
    const R& right;
    double operator[](Index i) const { return left[i] + sign * right[i]; }
};

template <Combination E>
Scaled<E> operator*(double factor, const E& term) {
    return {factor, term};
}

template <Combination E>
Scaled<E> operator-(const E& term) {
    return {-1, term};
}

template <Combination L, Combination R>
Sum<L, R, 1> operator+(const L& left, const R& right) {
    return {left, right};
}

template <Combination L, Combination R>
Sum<L, R, -1> operator-(const L& left, const R& right) {
    return {left, right};
}

}  // namespace rimini::kit
