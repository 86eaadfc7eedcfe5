#include "manifolds/matrix/shooting.hpp"

namespace rimini::manifolds {
namespace {

constexpr Index most_attempts = 8;
constexpr int most_steps = 60;
constexpr int most_halvings = 12;
constexpr int most_corrections = 10;
constexpr int most_inner_iterations = 60;
constexpr double longest_step = 1;

double square_of(double value) { return value * value; }

}  // namespace

SkewExponential::SkewExponential(const Dense<Complex>& dense, Index n)
    : value(n, n), dense_(dense), eigen_(dense, n), weights_(n, n), work_(n, n) {}

void SkewExponential::compute(const View<Complex>& k) {
    generate(work_, [&](Index i, Index j) { return Complex(k(i, j).imag(), -k(i, j).real()); });
    computed(eigen_.compute(work_));
    eigen_.apply([](double angle) { return std::polar(1.0, angle); }, value);
    generate(weights_, [&](Index i, Index j) {
        const double half = 0.5 * (eigen_.values[j] - eigen_.values[i]);
        return sinc(half) * std::polar(1.0, half);
    });
}

void SkewExponential::differentiate(const View<Complex>& h, bool take_adjoint) {
    dense_.multiply(work_, h, eigen_.vectors);
    dense_.multiply(h, adjoint(eigen_.vectors), work_);
    generate(h, [&](Index i, Index j) { return h(i, j) * (take_adjoint ? weights_(j, i) : weights_(i, j)); });
    dense_.multiply(work_, eigen_.vectors, h);
    dense_.multiply(h, work_, adjoint(eigen_.vectors));
}

Shooting::Shooting(const Host& host, Index rows, Index columns, bool real)
    : host_(host),
      dense_(host),
      real_(real),
      outer_(dense_, rows),
      inner_(dense_, columns),
      cosines_(dense_, columns),
      large_(rows, rows),
      small_(columns, columns) {
    for (auto* tangent :
         {&offset, &velocity, &current_, &trial_, &miss_, &direction_, &step_, &slope_, &search_, &image_}) {
        *tangent = Matrix<Complex>(rows, columns);
    }
}

// Where a combination of the columns is reversed, reflecting it maps each geodesic between the points to another.
// The first guess is then arbitrary, so all attempts compete.
Status Shooting::solve() {
    double shortest = infinity;
    bool reversed = false;
    for (Index attempt = 0; attempt < most_attempts; ++attempt) {
        reversed |= guess(attempt);
        if (converge() && frobenius_norm(current_) < shortest) {
            shortest = frobenius_norm(current_);
            assign(velocity, current_);
        }
        if (shortest < (reversed ? pi + 1e-9 : infinity)) break;
    }
    if (shortest == infinity) {
        fail(RIMINI_ERROR_NUMERICAL, "the iteration for the Stiefel log found no geodesic between two points that ",
             "differ by ", frobenius_norm(offset), ". Use closer points, or geometry=approximate.");
    }
    return reversed ? RIMINI_NOT_UNIQUE : RIMINI_OK;
}

// Stretches the tangent part of the offset from sines to angles. That is exact for a single column, for turns within
// the span and for turns straight out of it, and right to second order. Later attempts add noise. Returns whether
// a combination of the columns is reversed, and so had no direction but the noise.
bool Shooting::guess(Index attempt) {
    assign(small_, top_of(offset));
    symmetrize(small_);
    computed(cosines_.compute(small_));
    assign(trial_, offset);
    make_tangent(trial_);
    dense_.multiply(step_, trial_, cosines_.vectors);

    const auto lost = [&](Index j) {
        return cosines_.values[j] < -1 && frobenius_norm(step_.column(j)) < 32 * epsilon;
    };
    bool reversed = false;
    for (Index j = 0; j < offset.columns; ++j) reversed |= lost(j);
    if (reversed || attempt > 0) {
        host_.random_normal(attempt, 2 * offset.rows * offset.columns, doubles(trial_.data));
        make_tangent(trial_);
        const double noise = reversed ? 1e-3 : 0.2 * static_cast<double>(attempt);
        dense_.multiply(step_, trial_, cosines_.vectors, noise / frobenius_norm(trial_), 1);
    }
    for (Index j = 0; j < offset.columns; ++j) {
        const double cosine = 1 + cosines_.values[j], sine = frobenius_norm(step_.column(j));
        if (sine > 0) assign(step_.column(j), step_.column(j), std::atan2(sine, cosine) / sine);
    }
    dense_.multiply(current_, step_, adjoint(cosines_.vectors));
    make_tangent(current_);
    return reversed;
}

bool Shooting::converge() {
    const double rounding = 4 * epsilon * static_cast<double>(offset.rows);
    if (frobenius_norm(current_) < 1e-8) return true;  // the guess has all digits, which a correction would spoil
    double error = shoot(current_);
    for (int k = 0; k < most_steps && error > rounding; ++k) {
        find_step(longest_step);
        assign(direction_, step_);
        const double before = error;
        const int tries = error > 1000 * rounding ? most_halvings : 1;
        for (int halving = 0; halving < tries && !(error < before); ++halving) {
            assign(trial_, current_);
            add(trial_, direction_, std::ldexp(1.0, -halving));
            error = shoot(trial_);
            if (!(error < before)) error = restore(error);
        }
        if (!(error < before)) return before <= 1000 * rounding;
        assign(current_, trial_);
    }
    return error <= 1000 * rounding;
}

// Near a conjugate point the velocities that almost reach the target form a narrow, curved valley, and any long step
// leaves it. Short corrections take the trial back down, where it can be judged.
double Shooting::restore(double error) {
    for (int k = 0; k < most_corrections; ++k) {
        find_step(std::min(4 * error, longest_step));
        add(trial_, step_);
        const double before = std::exchange(error, shoot(trial_));
        if (!(error < 0.9 * before)) break;
    }
    return error;
}

// Returns how far the geodesic's end is from the target, and leaves that difference in miss_ as a tangent at E.
double Shooting::shoot(const View<Complex>& with) {
    fill_generator(large_, with);
    outer_.compute(large_);
    inner_.compute(top_of(with));
    dense_.multiply(image_, offset, inner_.value);
    add(top_of(image_), inner_.value);
    dense_.multiply(miss_, adjoint(outer_.value), image_);
    add_identity(miss_, -1);
    const double error = frobenius_norm(miss_);
    make_tangent(miss_);
    return error;
}

// Solves J·step = miss by conjugate gradients on the normal equations, more closely as the miss shrinks.
void Shooting::find_step(double longest) {
    const double first = frobenius_norm(miss_);
    const double enough = std::max(std::min(0.1, first) * first, epsilon);
    set_zero(step_);
    set_zero(search_);
    double previous = 1;
    for (int k = 0; k < most_inner_iterations && frobenius_norm(miss_) > enough; ++k) {
        differentiate_adjoint(miss_, slope_);
        const double steepness = square_of(frobenius_norm(slope_));
        assign(search_, search_, steepness / previous);
        add(search_, slope_);
        previous = steepness;
        differentiate(search_, image_);
        const double length = steepness / square_of(frobenius_norm(image_));
        if (!(length > 0 && length < infinity)) return;
        const double room = (longest - frobenius_norm(step_)) / frobenius_norm(search_);
        add(step_, search_, std::min(length, room));
        if (length >= room) return;
        add(miss_, image_, -length);
    }
}

// J: how the geodesic's end, taken back to E, moves with the velocity of the latest shot.
void Shooting::differentiate(const View<Complex>& change, const View<Complex>& image) {
    fill_generator(large_, change);
    outer_.differentiate(large_, false);
    assign(small_, top_of(change));
    inner_.differentiate(small_, false);
    assign(image, large_.block(0, 0, image.rows, image.columns));
    add(top_of(image), small_, -1);
    make_tangent(image);
}

void Shooting::differentiate_adjoint(const View<Complex>& image, const View<Complex>& change) {
    const Index p = image.columns;
    generate(large_, [&](Index i, Index j) { return j < p ? image(i, j) : Complex(); });
    outer_.differentiate(large_, true);
    assign(small_, top_of(image));
    inner_.differentiate(small_, true);
    generate(change, [&](Index i, Index j) {
        return i < p ? 2.0 * large_(i, j) - small_(i, j) : large_(i, j) - std::conj(large_(j, i));
    });
    make_tangent(change);
}

void Shooting::make_tangent(const View<Complex>& v) const {
    symmetrize(top_of(v), -1);
    if (real_) generate(v, [&](Index i, Index j) { return v(i, j).real(); });
}

}  // namespace rimini::manifolds
