// L-BFGS for the geometric median, which also tries any data point that comes to dominate the pull on the iterate.
//
// A smooth method only creeps towards such a point, whether or not it is the median. From the point itself the gradient
// tells which: it is zero, or it leads away to lower costs, from which the method does not return.
#pragma once

#include <rimini/kit/algorithm.hpp>

#include "algorithms/specialized/reach.hpp"
#include "problems/location/extension.hpp"

namespace rimini::specialized {

class MedianSearch {
public:
    explicit MedianSearch(const kit::Setup& setup)
        : objective_(setup.objective),
          problem_(reach<location::Extension>(objective_, location::extension_name)),
          shard_(shard_of(objective_)),
          smooth_("lbfgs", setup.geometry, objective_),
          before_(setup.geometry.point()),
          candidate_(setup.geometry.point()),
          gradient_(setup.geometry.tangent()),
          views_(kit::Index{fields} * (shard_ != nullptr ? shard_->ranks : 1)) {
        if (problem_ != nullptr && shard_ != nullptr) problem_->act_as_shard();
    }

    [[nodiscard]] const char* choice() const { return problem_ != nullptr ? "median_search" : smooth_.name(); }

    void start(const kit::Point& x) {
        smooth_.start(x);
        tried_ = {-1, -1};
    }

    kit::Status step(kit::Point& x) {
        if (problem_ == nullptr) return smooth_.step(x);
        before_ = x;
        const kit::Status status = smooth_.step(x);
        if (status != RIMINI_OK) x = before_;
        if (!find_candidate()) return status;

        const double cost = objective_.gradient(x, gradient_);
        if (objective_.try_gradient(candidate_, gradient_) > cost * (1 + 16 * kit::epsilon)) return status;
        x = candidate_;
        smooth_.start(x);
        return RIMINI_OK;
    }

private:
    enum Field { index, distance, nearest_pull, total_pull, fields };

    [[nodiscard]] int own_rank() const { return shard_ != nullptr ? shard_->rank : 0; }
    double& view(int rank, Field field) { return views_[kit::Index{rank} * fields + field]; }

    void sum_over_ranks(kit::Block& values) const {
        if (shard_ != nullptr) kit::check(shard_->sum(shard_->self, RIMINI_OK, values.data(), values.size()));
    }

    void gather_views() {
        const location::Surroundings own = problem_->surroundings();
        const double share = shard_ != nullptr ? shard_->share : 1;
        std::fill_n(views_.data(), views_.size(), 0.0);
        view(own_rank(), index) = static_cast<double>(own.nearest);
        view(own_rank(), distance) = own.distance;
        view(own_rank(), nearest_pull) = share * own.nearest_pull;
        view(own_rank(), total_pull) = share * own.total_pull;
        sum_over_ranks(views_);
    }

    // The nearest data point, if it has a quarter of all the pull and was not the last to be tried.
    bool find_candidate() {
        gather_views();
        int owner = -1;
        double pull = 0, total = 0;
        for (int rank = 0; rank < views_.size() / fields; ++rank) {
            if (view(rank, index) < 0) continue;
            if (owner < 0 || view(rank, distance) < view(owner, distance)) {
                owner = rank;
                pull = 0;
            }
            if (view(rank, distance) == view(owner, distance)) pull += view(rank, nearest_pull);
            total += view(rank, total_pull);
        }
        if (owner < 0 || pull < total / 4) return false;
        const std::pair<int, kit::Index> name{owner, static_cast<kit::Index>(view(owner, index))};
        if (std::exchange(tried_, name) == name) return false;

        std::fill_n(candidate_.data(), candidate_.size(), 0.0);
        if (owner == own_rank()) candidate_.assign(problem_->point(name.second));
        sum_over_ranks(candidate_);
        return true;
    }

    kit::Objective objective_;
    location::Extension* problem_;
    const rimini_shard* shard_;
    kit::InnerAlgorithm smooth_;
    kit::Point before_, candidate_;
    kit::Tangent gradient_;
    kit::Block views_;
    std::pair<int, kit::Index> tried_;
};

}  // namespace rimini::specialized
