// The Fréchet mean, which minimizes ½·Σ wᵢ·d(x, pᵢ)². This file picks the way to compute it.
#include "problems/frechet/general_mean.hpp"
#include "problems/frechet/spd_mean.hpp"
#include "problems/frechet/sphere_mean.hpp"

namespace rimini::frechet {
namespace {

class FrechetMean {
public:
    static constexpr const char* data = "points, weights";

    FrechetMean(const kit::Options& options, const GeometryView& geometry)
        : geometry_(geometry),
          parts_(geometry),
          matrices_(parts_.geometry.extension<spd::Extension>(spd::extension_name)),
          shrinkage_(options.number("shrinkage")) {
        if (!geometry.has(RIMINI_HAS_LOG)) {
            kit::fail(RIMINI_ERROR_UNSUPPORTED, geometry.spec(), " has no logarithm. Use extrinsic_mean instead");
        }
        if (shrinkage_ > 0 && matrices_ == nullptr) {
            kit::fail(RIMINI_ERROR_SPEC, "shrinkage applies to spd and hpd, not to ", geometry.spec(),
                      ". Leave it out");
        }
    }

    void set_data(std::string_view name, const rimini_data& given) {
        if (name == "weights") return weights_.set(given);
        const Index count = problems::count_points(geometry_, given);
        if (matrices_ != nullptr && matrices_->is_affine_invariant) {
            points_ = std::make_unique<SpdPoints>(parts_, *matrices_, given, shrinkage_);
        } else if (geometry_.name() == "sphere" && given.rows > 1) {
            points_ = std::make_unique<SpherePoints>(geometry_, given);
        } else {
            points_ = std::make_unique<GeneralPoints>(geometry_, matrices_, given, shrinkage_);
        }
        count_ = count;
    }

    class Evaluator {
    public:
        Evaluator(const FrechetMean& problem, const GeometryView& geometry, rimini_problem_info& info)
            : geometry_(geometry) {
            if (!problem.points_) problems::fail_without_points();
            weights_ = problem.weights_.normalized(problem.count_, info);
            mean_ = problem.points_->open(geometry, weights_);
            if (!mean_->has_hessian()) return;
            info.flags |= RIMINI_PROBLEM_HESSIAN;
            // Without positive curvature the Hessian is at least the identity, so no Newton step is too long to try.
            if (geometry.info().curvature_max <= 0) info.algorithm = "trust_regions(radius=1e100, forcing=0.01)";
        }

        Status evaluate(const double* x, double* cost, double* gradient) { return mean_->evaluate(x, cost, gradient); }
        void hessian(const double* x, const double* v, double* product) { mean_->hessian(x, v, product); }
        [[nodiscard]] double rounding() const { return mean_->rounding(); }

        void initial_point(Index seed, double* coordinates) {
            if (!weights_.empty() && mean_->find_start(seed, coordinates)) return;
            kit::Point x = geometry_.point();
            geometry_.random_point(seed, x.data());
            std::copy_n(x.data(), geometry_.info().size, coordinates);
        }

    private:
        GeometryView geometry_;
        std::vector<double> weights_;
        std::unique_ptr<Mean> mean_;
    };

private:
    GeometryView geometry_;
    Parts parts_;
    const spd::Extension* matrices_;
    double shrinkage_;
    problems::Weights weights_;
    std::unique_ptr<Points> points_;
    Index count_ = 0;
};

}  // namespace
}  // namespace rimini::frechet

RIMINI_EXPORT(rimini::kit::problem<rimini::frechet::FrechetMean>(
    {"frechet_mean",
     "The point with the least weighted sum of squared distances to the given points. On a power of a manifold, it is "
     "one independent mean for each part.",
     "frechet_mean",
     {rimini::kit::number(
          "shrinkage", "On spd and hpd, replaces each matrix P by (1 - shrinkage) P + shrinkage (trace P / n) I.", 0, 1)
          .by_default("0")}}))
