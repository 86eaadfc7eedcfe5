// The sums of the SPD mean, on one matrix per lane. spd_worker.hpp says what each of them is.
#pragma once

#include "problems/frechet/lanes/eigen.hpp"
#include "problems/frechet/lanes/small_eigen.hpp"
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
        const Square<Size> sum = matrix(0), whitener = matrix(1);
        Whitened pair[2] = {whitened(0), whitened(1)};
        Lanes* logs = vector(0);
        spread(inverse_factor, whitener);
        sum.set_zero();
        Lanes squares{}, errors{};
        for (Index first = 0; first * lanes < run.count; first += 2) {
            const Index groups = (first + 1) * lanes < run.count ? 2 : 1;
            for (Index k = 0; k < groups; ++k) {
                if (!reduce(whitener, as_lanes(run.stored) + (first + k) * spd_stored_size(n_), pair[k])) return false;
            }
            if constexpr (iterates) {
                if (!iterate_side_by_side(pair[0], pair[1], groups == 2)) return false;
            }

            for (Index k = 0; k < groups; ++k) {
                const Whitened& p = pair[k];
                if (!simd::all(inverse_condition(p.d) > 1e-5) && !repeat_with_care(careful, p)) return false;
                const Lanes weight = weights_of(run, first + k);
                const Lanes error = weight * logarithm_error(simd::inverse_sqrt(inverse_condition(p.d)));
                errors += error * error;
                for (Index i = 0; i < n_; ++i) {
                    logs[i] = simd::log(p.d[i], 2 * p.exponent);
                    squares += weight * logs[i] * logs[i];
                }
                if (!with_gradient) continue;
                remember(p, logs, weight, as_lanes(run.cache) + (first + k) * spd_cache_size(n_));
                add_logarithm(p.z, logs, weight, sum);
            }
        }
        add_lanes(sum, sums);
        sums[n_ * n_] = simd::sum(squares);
        sums[n_ * n_ + 1] = simd::sum(errors);
        return true;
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
            multiply(half, rows(u), columns(core), Product::full, excess);
            multiply(sum, rows(half), rows(u), Product::add_upper);
        }
        add_lanes(sum, sums);
    }

private:
    static constexpr bool iterates = std::is_same_v<Size, Index>;

    // M = 2^exponent·m, and the decomposition of m·mᵀ.
    struct Whitened : Decomposition<Size> {
        Square<Size> m;
        Lanes exponent;
    };

    [[nodiscard]] Whitened whitened(Index k) const {
        return {{matrix(3 + k), vector(2 + k), vector(4 + k), vector(6 + 2 * k * sweeps_in_a_batch)},
                matrix(5 + k),
                Lanes{}};
    }

    [[nodiscard]] Square<Size> matrix(Index k) const { return {work_ + k * n_ * n_, n_}; }
    [[nodiscard]] Lanes* vector(Index k) const { return work_ + (7 * n_ + k) * n_; }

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

    // Takes a group of stored factors as far as the tridiagonal form, or at the fixed sizes all the way.
    bool reduce(const Square<Size>& whitener, const Lanes* stored, Whitened& p) const {
        const Square<Size> spare = matrix(2);
        unpack_factor(stored, spare);
        multiply(p.m, rows(whitener), columns(spare), Product::by_lower);
        if (!normalize(p.m, p.exponent)) return false;
        multiply(spare, rows(p.m), rows(p.m), Product::upper);
        if constexpr (iterates) {
            tridiagonalize(spare, p.d, p.e, vector(1));
            accumulate(spare, p.z);
        } else {
            diagonalize(spare, p.d, p.z);
        }
        return true;
    }

    void add_logarithm(const Square<Size>& u, const Lanes* logs, Lanes weight, const Square<Size>& sum) const {
        const Square<Size> scaled = matrix(2);
        for (Index j = 0; j < n_; ++j) {
            const Lanes factor = weight * logs[j];
            for (Index i = 0; i < n_; ++i) scaled(i, j) = factor * u(i, j);
        }
        multiply(sum, rows(scaled), rows(u), Product::add_upper);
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
    [[gnu::cold, gnu::noinline]] bool repeat_with_care(const CarefulSpectrum& careful, const Whitened& p) const {
        const Lanes ratio = inverse_condition(p.d);
        auto *one = reinterpret_cast<double*>(matrix(2).data), *values = reinterpret_cast<double*>(vector(1));
        for (int lane = 0; lane < lanes; ++lane) {
            if (ratio[lane] > 1e-5) continue;
            for (Index k = 0; k < n_ * n_; ++k) one[k] = p.m.data[k][lane];
            if (!careful.compute(careful.self, one, values)) return false;
            for (Index k = 0; k < n_ * n_; ++k) p.z.data[k][lane] = one[k];
            for (Index i = 0; i < n_; ++i) p.d[i][lane] = values[i];
        }
        return simd::all(inverse_condition(p.d) > 1e-300);
    }

    void remember(const Whitened& p, const Lanes* logs, Lanes weight, Lanes* cache) const {
        for (Index k = 0; k < n_ * n_; ++k) *cache++ = p.z.data[k];
        for (Index j = 0; j < n_; ++j) {
            for (Index i = 0; i < j; ++i) *cache++ = weight * curvature_excess(p.d[i], p.d[j], logs[i], logs[j]);
        }
    }

    Size n_;
    Lanes* work_;
};

}  // namespace rimini::frechet
