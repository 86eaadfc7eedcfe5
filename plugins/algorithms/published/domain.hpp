// The constants that curvature brings into the theorems, for a working domain of a given diameter.
#pragma once

#include <rimini/kit/algorithm.hpp>

#include <numbers>

namespace rimini::published {

using namespace kit;

// Whether a <= b, allowing for a user who typed b to seven digits.
inline bool at_most(double a, double b) { return a <= b + 1e-6 * std::abs(b); }

class Domain {
public:
    explicit Domain(const Setup& setup)
        : diameter_(setup.options.if_given("diameter")), stand_ins_(setup.geometry.has(RIMINI_HAS_STAND_INS)) {
        if (!diameter_) return;
        const rimini_manifold_info& info = setup.geometry.info();
        if (!std::isfinite(info.curvature_min) || !std::isfinite(info.curvature_max)) {
            fail(RIMINI_ERROR_UNSUPPORTED, "diameter needs bounds on the curvature, and ", setup.geometry.spec(),
                 " states none. Leave diameter out, and give the constants yourself");
        }
        const double c = std::sqrt(std::max(-info.curvature_min, 0.0)) * *diameter_;
        const double e = std::sqrt(std::max(info.curvature_max, 0.0)) * *diameter_;
        if (e >= std::numbers::pi) {
            fail(RIMINI_ERROR_SPEC, "diameter = ", *diameter_, " is too large for ", setup.geometry.spec(),
                 ": the theorems need unique geodesics, so with curvature up to ", info.curvature_max,
                 " the diameter must be below pi/sqrt(curvature) = ", std::numbers::pi / std::sqrt(info.curvature_max));
        }
        if (c > 0) zeta_ = c / std::tanh(c);
        if (e > 0) delta_ = e / std::tan(e);
        curvature_ = std::max(-info.curvature_min, info.curvature_max);
    }

    [[nodiscard]] bool known() const { return diameter_.has_value(); }
    [[nodiscard]] double diameter() const { return diameter_.value_or(infinity); }
    [[nodiscard]] double largest_curvature() const { return curvature_; }
    [[nodiscard]] double zeta() const { return zeta_; }
    [[nodiscard]] double delta() const { return delta_; }
    [[nodiscard]] double xi() const { return zeta_ + 3 * (zeta_ - delta_); }
    [[nodiscard]] double discrepancy() const { return 4 * std::max(zeta_ - 1, 1 - delta_); }

    // A larger zeta than the domain's is that of a lower bound on the curvature, and so is just as valid.
    void take_zeta(const Options& options) {
        const double zeta = options.if_given("zeta").value_or(zeta_);
        if (!at_most(zeta_, zeta)) {
            fail(RIMINI_ERROR_SPEC, "zeta = ", zeta, " is below the ", zeta_,
                 " that the theorem needs for diameter = ", diameter(), ". Leave out zeta or diameter");
        }
        zeta_ = zeta;
    }

    void require_theorem() const {
        if (!known()) {
            fail(RIMINI_ERROR_STATE,
                 "the bound depends on the size of a domain that holds the iterates and the minimizer. Give its "
                 "diameter, as in diameter=1");
        }
        if (stand_ins_) {
            fail(RIMINI_ERROR_UNSUPPORTED,
                 "the bound is proven for geodesics and parallel transport. Leave out geometry=approximate");
        }
    }

    [[nodiscard]] std::optional<double> get(std::string_view name) const {
        if (name == "zeta") return zeta_;
        if (!known()) return std::nullopt;
        if (name == "diameter") return diameter_;
        if (name == "delta") return delta_;
        if (name == "xi") return xi();
        if (name == "discrepancy") return discrepancy();
        if (name == "accelerated_steps") return discrepancy() > 0 ? 2 / discrepancy() : infinity;
        return std::nullopt;
    }

private:
    std::optional<double> diameter_;
    bool stand_ins_;
    double zeta_ = 1;
    double delta_ = 1;
    double curvature_ = 0;
};

}  // namespace rimini::published
