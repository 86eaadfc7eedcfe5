// Minimizes a Rayleigh quotient exactly over a small subspace, with one product by the matrix per step.
//
// The subspace yields each iterate's gradient without a product. The host is told that gradient one step late, so that
// it evaluates for itself any point that it returns. L-BFGS takes over at the level of rounding, and from the start
// where the cost is not one whole Rayleigh quotient.
#pragma once

#include <rimini/kit/algorithm.hpp>

#include "algorithms/specialized/reach.hpp"
#include "algorithms/specialized/search_space.hpp"

namespace rimini::specialized {

class RayleighRitz {
public:
    explicit RayleighRitz(const kit::Setup& setup)
        : geometry_(setup.geometry),
          objective_(setup.objective),
          problem_(whole_problem(objective_)),
          fallback_("lbfgs", geometry_, objective_),
          next_(geometry_.point()),
          gradient_(geometry_.tangent()),
          image_(geometry_.info().size),
          next_image_(geometry_.info().size) {
        const rimini_manifold_info& info = geometry_.info();
        if (problem_ != nullptr) space_.emplace(setup.host(), *problem_, info.rows, info.columns);
    }

    [[nodiscard]] const char* choice() const { return space_ ? "rayleigh_ritz" : fallback_.name(); }

    void start(const kit::Point& x) {
        searching_ = space_.has_value();
        if (!space_) return fallback_.start(x);
        space_->reset(x.data());
        space_->best(next_.data(), image_.data());
    }

    kit::Status step(kit::Point& x) {
        if (searching_ && space_ && !space_->improve(x.data(), image_.data())) {
            searching_ = false;
            fallback_.start(x);
        }
        if (!searching_ || !space_) return fallback_.step(x);

        space_->best(next_.data(), next_image_.data());
        double defect = 0;
        kit::require(geometry_.operations().project_point(geometry_.raw(), next_.data(), &defect));
        report_gradient(x);
        x = next_;
        image_ = next_image_;
        return RIMINI_OK;
    }

private:
    static rayleigh::Extension* whole_problem(const kit::Objective& objective) {
        return shard_of(objective) == nullptr ? reach<rayleigh::Extension>(objective, rayleigh::extension_name)
                                              : nullptr;
    }

    void report_gradient(const kit::Point& x) {
        const rimini_function& f = *objective_.raw();
        double cost = 0;
        problem_->assume_product(image_.data());
        const kit::Status status = f.evaluate(f.self, x.data(), &cost, gradient_.data());
        problem_->assume_product(nullptr);
        kit::require(status);
    }

    kit::GeometryView geometry_;
    kit::Objective objective_;
    rayleigh::Extension* problem_;
    std::optional<SearchSpace> space_;
    kit::InnerAlgorithm fallback_;
    bool searching_ = false;
    kit::Point next_;
    kit::Tangent gradient_;
    kit::Block image_, next_image_;
};

}  // namespace rimini::specialized
