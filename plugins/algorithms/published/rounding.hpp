// What rounding lets a method see: the smallest change of cost, and the shortest step.
#pragma once

#include <rimini/kit/geometry.hpp>

namespace rimini::published {

using namespace kit;

// The error to expect in a cost. It follows the largest cost of the run, since a cost near zero is often the
// difference of terms of that size.
class CostNoise {
public:
    void see(double cost) { peak_ = std::max(peak_, std::abs(cost)); }
    [[nodiscard]] double level() const { return 256 * epsilon * peak_; }

private:
    double peak_ = 0;
};

struct Merit {
    double cost = infinity;
    double stationarity = infinity;
};

// The best point of a run: by cost, and by stationarity among costs that rounding cannot tell apart.
class Record {
public:
    Record() = default;
    explicit Record(const Merit& start) : best_(start), lowest_(start.cost) { noise_.see(start.cost); }

    [[nodiscard]] double noise() const { return noise_.level(); }
    [[nodiscard]] bool admits(const Merit& merit) const { return merit.cost <= lowest_ + noise(); }
    [[nodiscard]] bool prefers(const Merit& a, const Merit& b) const {
        if (!admits(a) || !admits(b)) return admits(a);
        return std::abs(a.cost - b.cost) > noise() ? a.cost < b.cost : a.stationarity < b.stationarity;
    }

    // Whether it is the new best.
    bool offer(const Merit& merit) {
        if (!prefers(merit, best_)) return false;
        best_ = merit;
        lowest_ = std::min(lowest_, merit.cost);
        noise_.see(merit.cost);
        return true;
    }

private:
    Merit best_;
    double lowest_ = infinity;
    CostNoise noise_;
};

// The length of a step that changes x in its last digit. Metrics other than the ambient one measure relative change.
inline double resolution(const GeometryView& geometry, const Point& x) {
    return epsilon * (geometry.has(RIMINI_HAS_AMBIENT_METRIC) ? largest_magnitude(geometry.info().size, x.data()) : 1);
}

// Runs the body, and is false if it overflowed or left the cost's domain.
template <class Body>
bool evaluable(const Body& body) {
    try {
        body();
        return true;
    } catch (const Error& error) {
        if (error.status() != RIMINI_CANNOT_EVALUATE) throw;
        return false;
    }
}

}  // namespace rimini::published
