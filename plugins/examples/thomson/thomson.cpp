// Thomson's problem: the energy, sum over i < j of q_i q_j / |x_i - x_j|, of charges that repel each other in space.
// A point holds three numbers for each charge, as on power(sphere(n=3), count).
#include <rimini/kit/problem.hpp>

namespace {

using namespace rimini::kit;

// Holds the data, which all solves share.
class Thomson {
public:
    static constexpr const char* data = "charges";

    Thomson(const Options& /*options*/, const GeometryView& geometry) : charges_(geometry.info().size / 3, 1.0) {
        if (geometry.info().size % 3 != 0) {
            fail(RIMINI_ERROR_UNSUPPORTED, "a point of ", geometry.spec(), " has ", geometry.info().size,
                 " numbers, which is not three for each charge; try power(sphere(n=3), count=4)");
        }
    }

    // Checks everything before it changes anything, so that refused data leaves the earlier data in place.
    void set_data(std::string_view name, const rimini_data& given) {
        if (given.row != nullptr || given.count != std::ssize(charges_)) {
            fail(RIMINI_ERROR_ARGUMENT, name, " must be a dense array of ", charges_.size(),
                 " numbers, one for each charge");
        }
        require_finite(name, given);
        charges_.assign(given.values, given.values + given.count);
    }

    // Serves one solve, and would hold its scratch space.
    class Evaluator {
    public:
        Evaluator(const Thomson& problem, const GeometryView& /*geometry*/, rimini_problem_info& info)
            : charges_(problem.charges_) {
            info.flags = RIMINI_PROBLEM_EUCLIDEAN;
        }

        Status evaluate(const double* x, double* cost, double* gradient) const {
            const Index count = std::ssize(charges_);
            *cost = 0;
            if (gradient != nullptr) std::fill_n(gradient, 3 * count, 0.0);
            for (Index i = 0; i < count; ++i) {
                for (Index j = 0; j < i; ++j) {
                    double apart[3];
                    for (Index k = 0; k < 3; ++k) apart[k] = x[3 * i + k] - x[3 * j + k];
                    const double square = dot(3, apart, apart);
                    if (square == 0) return RIMINI_CANNOT_EVALUATE;
                    const double energy = charges_[i] * charges_[j] / std::sqrt(square);
                    *cost += energy;
                    if (gradient == nullptr) continue;
                    add_scaled(3, -energy / square, apart, gradient + 3 * i);
                    add_scaled(3, energy / square, apart, gradient + 3 * j);
                }
            }
            return RIMINI_OK;
        }

    private:
        const std::vector<double>& charges_;
    };

private:
    std::vector<double> charges_;
};

}  // namespace

RIMINI_EXPORT(
    problem<Thomson>({"thomson", "The energy of charges that repel each other; each is 1 unless given.", nullptr, {}}))
