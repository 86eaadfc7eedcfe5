// The sum of every rank's source. Derivatives are summed before they are converted, which is linear.
#pragma once

#include "problem/conversion.hpp"
#include "problem/ranks.hpp"

namespace rimini::core {

class ShardedSource : public Source {
public:
    ShardedSource(Source& local, const kit::GeometryView& geometry, Ranks& ranks);

    // Collective: settles the weight of each rank from the masses, and its share from the amounts of data.
    void weigh(double amount_of_data);

    Status evaluate(const double* x, double* cost, double* gradient) override;
    Status hessian(const double* x, const double* v, double* product) override;
    Status precondition(const double* x, const double* v, double* product) override;
    Status penalty(const double* x, double* value) override;
    Status proximal(const double* x, double step, double* y) override;
    double rounding() override { return rounding_; }
    const void* extension(const char* name) override;
    [[nodiscard]] bool was_disturbed() const override { return ranks_.disturbed; }
    // The one that the ranks find together, if the problem knows how; else that of the rank with the most data.
    bool initial_point(Index seed, double* coordinates) override;

    // This rank's evaluations that were not summed.
    Index local_costs = 0;
    Index local_gradients = 0;

private:
    Status weighted_term(const double* x, double* cost, double* raw_gradient);
    Status evaluate_alone(const double* x, double* cost, double* gradient);
    template <class Operator>
    Status sum_of_products(double weight, double* product, const Operator& apply);

    Source& local_;
    kit::GeometryView geometry_;
    Ranks& ranks_;
    Conversion conversion_;
    kit::Block terms_;  // the cost, the rounding, then the gradient
    rimini_shard table_{};
    double weight_ = 1;
    double rounding_ = 0;
    std::int32_t largest_rank_ = 0;
};

}  // namespace rimini::core
