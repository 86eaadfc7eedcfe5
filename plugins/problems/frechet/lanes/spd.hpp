// The sums of the SPD mean, on one matrix per lane. spd_worker.hpp says what each of them is.
#pragma once

#include "problems/frechet/lanes/matrices.hpp"
#include "problems/frechet/spd_formulas.hpp"

namespace rimini::frechet {

template <class Size>
class SpdLanes {
public:
    SpdLanes(Size n, double* work) : n_(n), work_(as_lanes(work)) {}

    bool admit(const Given& given, double shrinkage, double margin, double* stored) const {
        const Square<Size> a = matrix(0);
        simd::Mask clear = ~simd::Mask{};
        for (Index first = 0; first < given.count; first += lanes) {
            simd::interleave(given.first + first * given.stride, given.stride, std::min(lanes, given.count - first),
                             n_ * n_, a.data);
            if (shrinkage > 0) shrink(a, shrinkage);
            clear &= symmetrize(a);
            clear &= cholesky(a, 1 - margin, matrix(1).data, vector(0));
            clear &= cholesky(a, 1, as_lanes(stored) + first / lanes * spd_stored_size(n_), vector(1));
        }
        return simd::all(clear);
    }

    void sum_shapes(const Run& run, double* sums) const {
        const Square<Size> sum = matrix(0), factor = matrix(1);
        sum.set_zero();
        Lanes log_scales{};
        for_each_group(run, [&](Index group, Lanes weight) {
            unpack_factor(as_lanes(run.stored) + group * spd_stored_size(n_), factor);
            Lanes log_root{};
            for (Index i = 0; i < n_; ++i) log_root += simd::log(factor(i, i));
            log_root *= 1.0 / n_;
            log_scales += 2 * weight * log_root;
            const Lanes scale = simd::sqrt(weight) * simd::exp(-log_root);
            for (Index k = 0; k < n_ * n_; ++k) factor.data[k] *= scale;
            multiply(sum, rows(factor), rows(factor), Product::add_upper);
        });
        add_lanes(sum, sums);
        sums[n_ * n_] = simd::sum(log_scales);
    }

    bool sum_logs(const Run& run, const double* inverse_factor, bool with_gradient, const CarefulSpectrum& careful,
                  double* sums) const {
        const Square<Size> sum = matrix(0), whitener = matrix(1), m = matrix(2), gram = matrix(3), u = matrix(4);
        Lanes *values = vector(0), *logs = vector(1);
        spread(inverse_factor, whitener);
        sum.set_zero();
        Lanes squares{}, errors{};
        bool valid = true;
        for_each_group(run, [&](Index group, Lanes weight) {
            unpack_factor(as_lanes(run.stored) + group * spd_stored_size(n_), u);
            multiply(m, rows(whitener), columns(u), Product::by_lower);
            Lanes exponent{};
            valid = valid && normalize(m, exponent);
            if (!valid) return;
            multiply(gram, rows(m), rows(m), Product::upper);
            valid = diagonalize(gram, values, u, vector(2));
            if (valid && !simd::all(inverse_condition(values) > 1e-5)) [[unlikely]] {
                valid = repeat_with_care(careful, m, values, u);
            }
            if (!valid) return;

            const Lanes error = weight * logarithm_error(simd::inverse_sqrt(inverse_condition(values)));
            errors += error * error;
            for (Index i = 0; i < n_; ++i) {
                logs[i] = simd::log(values[i], 2 * exponent);
                squares += weight * logs[i] * logs[i];
            }
            if (!with_gradient) return;
            remember(u, values, logs, weight, as_lanes(run.cache) + group * spd_cache_size(n_));
            for (Index j = 0; j < n_; ++j) {
                const Lanes factor = weight * logs[j];
                for (Index i = 0; i < n_; ++i) gram(i, j) = factor * u(i, j);
            }
            multiply(sum, rows(gram), rows(u), Product::add_upper);
        });
        add_lanes(sum, sums);
        sums[n_ * n_] = simd::sum(squares);
        sums[n_ * n_ + 1] = simd::sum(errors);
        return valid;
    }

    void sum_curvature(const Run& run, const double* tangent, double* sums) const {
        const Square<Size> sum = matrix(0), s = matrix(1), half = matrix(2), core = matrix(3);
        spread(tangent, s);
        sum.set_zero();
        for (Index first = 0; first < run.count; first += lanes) {
            const Square<Size> u{as_lanes(run.cache) + first / lanes * spd_cache_size(n_), n_};
            const Lanes* excess = u.column(n_);
            multiply(half, columns(s), columns(u), Product::full);
            multiply(core, columns(u), columns(half), Product::upper);
            for (Index j = 0; j < n_; ++j) {
                for (Index i = 0; i < j; ++i) core(j, i) = core(i, j) = core(i, j) * *excess++;
                core(j, j) = Lanes{};
            }
            multiply(half, rows(u), columns(core), Product::full);
            multiply(sum, rows(half), rows(u), Product::add_upper);
        }
        add_lanes(sum, sums);
    }

private:
    [[nodiscard]] Square<Size> matrix(Index k) const { return {work_ + k * n_ * n_, n_}; }
    [[nodiscard]] Lanes* vector(Index k) const { return work_ + (5 * n_ + k) * n_; }

    void spread(const double* one, const Square<Size>& all) const {
        for (Index k = 0; k < n_ * n_; ++k) all.data[k] = simd::broadcast(one[k]);
    }

    void add_lanes(const Square<Size>& upper, double* sums) const {
        for (Index j = 0; j < n_; ++j) {
            for (Index i = 0; i <= j; ++i) sums[i + j * n_] = sums[j + i * n_] = simd::sum(upper(i, j));
        }
    }

    void shrink(const Square<Size>& a, double shrinkage) const {
        Lanes added{};
        for (Index i = 0; i < n_; ++i) added += shrinkage / n_ * a(i, i);
        for (Index k = 0; k < n_ * n_; ++k) a.data[k] *= 1 - shrinkage;
        for (Index i = 0; i < n_; ++i) a(i, i) += added;
    }

    // True in the lanes that were nearly symmetric.
    [[nodiscard]] simd::Mask symmetrize(const Square<Size>& a) const {
        Lanes* inverse_roots = vector(0);
        simd::Mask nearly = ~simd::Mask{};
        for (Index j = 0; j < n_; ++j) {
            inverse_roots[j] = simd::inverse_sqrt(a(j, j));
            for (Index i = 0; i < j; ++i) {
                const Lanes gap = 0.5 * a(j, i) - 0.5 * a(i, j);
                nearly &= simd::abs(gap) * inverse_roots[i] * inverse_roots[j] < clear_defect;
                a(i, j) += gap;
            }
        }
        return nearly;
    }

    // Divides m by 2^exponent, so that its norm is near 1.
    bool normalize(const Square<Size>& m, Lanes& exponent) const {
        Lanes size{};
        for (Index j = 0; j < n_; ++j) {
            Lanes of_column{};
            for (Index i = 0; i < n_; ++i) of_column += simd::abs(m(i, j));
            size += of_column;
        }
        exponent = simd::exponent(size);
        const Lanes inverse = simd::inverse_power(size);
        for (Index k = 0; k < n_ * n_; ++k) m.data[k] *= inverse;
        return simd::all((size > 1e-307) & (size < 1e307));
    }

    Lanes inverse_condition(const Lanes* values) const {
        Lanes low = values[0], high = low;
        for (Index i = 1; i < n_; ++i) {
            low = simd::min(low, values[i]);
            high = simd::max(high, values[i]);
        }
        return low / high;
    }

    // Decomposes again, one by one, the matrices whose small eigenvalues have lost more than five digits.
    [[gnu::cold, gnu::noinline]] bool repeat_with_care(const CarefulSpectrum& careful, const Square<Size>& m,
                                                       Lanes* values, const Square<Size>& u) const {
        const Lanes ratio = inverse_condition(values);
        auto *one = reinterpret_cast<double*>(matrix(3).data), *its_values = reinterpret_cast<double*>(vector(2));
        for (int lane = 0; lane < lanes; ++lane) {
            if (ratio[lane] > 1e-5) continue;
            for (Index k = 0; k < n_ * n_; ++k) one[k] = m.data[k][lane];
            if (!careful.compute(careful.self, one, its_values)) return false;
            for (Index k = 0; k < n_ * n_; ++k) u.data[k][lane] = one[k];
            for (Index i = 0; i < n_; ++i) values[i][lane] = its_values[i];
        }
        return simd::all(inverse_condition(values) > 1e-300);
    }

    void remember(const Square<Size>& u, const Lanes* values, const Lanes* logs, Lanes weight, Lanes* cache) const {
        for (Index k = 0; k < n_ * n_; ++k) *cache++ = u.data[k];
        for (Index j = 0; j < n_; ++j) {
            for (Index i = 0; i < j; ++i) *cache++ = weight * curvature_excess(values[i], values[j], logs[i], logs[j]);
        }
    }

    Size n_;
    Lanes* work_;
};

}  // namespace rimini::frechet
