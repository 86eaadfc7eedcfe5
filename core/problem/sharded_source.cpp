#include "problem/sharded_source.hpp"

#include <rimini/kit/shared_start.hpp>

#include <numeric>

namespace rimini::core {
namespace {

constexpr Index before_gradient = 2;

double total(const std::vector<double>& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

}  // namespace

ShardedSource::ShardedSource(Source& local, const kit::GeometryView& geometry, Ranks& ranks)
    : local_(local),
      geometry_(geometry),
      ranks_(ranks),
      conversion_(geometry, local.traits.form),
      terms_(before_gradient + conversion_.raw_size()) {
    traits = local.traits;
    // A built-in preconditioner knows only its own shard, and a user's is meant for the whole sum.
    traits.preconditioner = traits.preconditioner && traits.stateless;
    ranks.reserve(before_gradient + std::max(geometry.info().point_size, geometry.info().tangent_size));
    table_ = {sizeof table_, this, ranks.rank(), ranks.count(), 0, nullptr, nullptr};
    table_.evaluate = [](void* self, const double* x, double* cost, double* gradient) {
        return guarded([&] { return static_cast<ShardedSource*>(self)->evaluate_alone(x, cost, gradient); });
    };
    table_.sum = [](void* self, Status status, double* values, Index count) {
        return guarded([&] { return static_cast<ShardedSource*>(self)->ranks_.sum(status, values, count); });
    };
}

void ShardedSource::weigh(double amount_of_data) {
    const double total_mass = total(ranks_.gather(local_.traits.mass));
    weight_ = total_mass > 0 ? local_.traits.mass / total_mass : 1;
    const std::vector<double>& amounts = ranks_.gather(total_mass > 0 ? local_.traits.mass : amount_of_data);
    if (!(total(amounts) > 0)) {
        ranks_.failed_together = true;
        fail(RIMINI_ERROR_STATE, "no rank has any data");
    }
    table_.share = amounts[ranks_.rank()] / total(amounts);
    largest_rank_ = static_cast<std::int32_t>(std::max_element(amounts.begin(), amounts.end()) - amounts.begin());
    local_costs = local_gradients = 0;
}

Status ShardedSource::weighted_term(const double* x, double* cost, double* raw_gradient) {
    const Index entries = raw_gradient != nullptr ? conversion_.raw_size() : 0;
    if (weight_ == 0) {
        *cost = 0;
        std::fill_n(raw_gradient, entries, 0.0);
        return RIMINI_OK;
    }
    const Status status = local_.evaluate(x, cost, raw_gradient);
    *cost *= weight_;
    kit::scale(entries, weight_, raw_gradient);
    return status;
}

Status ShardedSource::evaluate(const double* x, double* cost, double* gradient) {
    const Index entries = gradient != nullptr ? conversion_.raw_size() : 0;
    double* raw = entries > 0 ? terms_.data() + before_gradient : nullptr;
    Status status = guarded([&] { return weighted_term(x, terms_.data(), raw); });
    terms_[1] = status == RIMINI_OK && entries > 0 && weight_ > 0 ? weight_ * local_.rounding() : 0;
    // The terms may cancel, and their rounding errors do not.
    if (status == RIMINI_OK && (traits.form == Form::stored ? geometry_.has(RIMINI_HAS_DOT_METRIC)
                                                            : geometry_.has(RIMINI_HAS_AMBIENT_METRIC))) {
        terms_[1] = std::max(terms_[1], kit::epsilon * kit::norm(entries, raw));
    }
    status = ranks_.sum(status, terms_.data(), before_gradient + entries);
    ranks_.disturbed = false;
    *cost = terms_[0];
    rounding_ = terms_[1];
    std::copy_n(raw, entries, gradient);
    return status;
}

Status ShardedSource::evaluate_alone(const double* x, double* cost, double* gradient) {
    // A stop must not wait for a long local solve, nor call back a user who has asked for it.
    if (ranks_.alarm->local() != Stop::none) return RIMINI_CANNOT_EVALUATE;
    ranks_.disturbed = true;
    ++local_costs;
    if (gradient != nullptr) ++local_gradients;
    const Status status = weighted_term(x, cost, gradient != nullptr ? terms_.data() : nullptr);
    if (status == RIMINI_STOP) ranks_.alarm->ring();
    const bool usable = status == RIMINI_OK && std::isfinite(*cost) &&
                        (gradient == nullptr || conversion_.gradient(x, terms_.data(), gradient));
    return usable ? RIMINI_OK : RIMINI_CANNOT_EVALUATE;
}

template <class Operator>
Status ShardedSource::sum_of_products(double weight, double* product, const Operator& apply) {
    const Index entries = conversion_.raw_size();
    if (weight == 0) std::fill_n(product, entries, 0.0);
    const Status status = weight == 0 ? RIMINI_OK : guarded(apply);
    kit::scale(entries, weight, product);
    return ranks_.sum(status, product, entries);
}

Status ShardedSource::hessian(const double* x, const double* v, double* product) {
    return sum_of_products(weight_, product, [&] { return local_.hessian(x, v, product); });
}

// The average is positive definite too, and the same bits on every rank.
Status ShardedSource::precondition(const double* x, const double* v, double* product) {
    return sum_of_products(1.0 / ranks_.count(), product, [&] { return local_.precondition(x, v, product); });
}

// The penalty belongs to the whole sum, so rank 0 speaks for all.
Status ShardedSource::penalty(const double* x, double* value) {
    *value = 0;
    return ranks_.sum(ranks_.rank() == 0 ? guarded([&] { return local_.penalty(x, value); }) : RIMINI_OK, value, 1);
}

Status ShardedSource::proximal(const double* x, double step, double* y) {
    const Index length = geometry_.info().point_size;
    std::fill_n(y, length, 0.0);
    return ranks_.sum(ranks_.rank() == 0 ? guarded([&] { return local_.proximal(x, step, y); }) : RIMINI_OK, y, length);
}

const void* ShardedSource::extension(const char* name) {
    return std::strcmp(name, RIMINI_SHARD_EXTENSION) == 0 ? &table_ : local_.extension(name);
}

bool ShardedSource::initial_point(Index seed, double* coordinates) {
    if (const auto* shared = static_cast<const rimini_shared_start*>(local_.extension(RIMINI_SHARED_START_EXTENSION))) {
        kit::check(shared->initial_point(shared->self, &table_, seed, coordinates));
        return true;
    }
    double found = 0;
    const auto ask_largest = [&] {
        found = ranks_.rank() == largest_rank_ && local_.initial_point(seed, coordinates) ? 1 : 0;
    };
    const Status status = guarded(ask_largest);
    ranks_.sum(status, &found, 1);
    if (found > 0) ranks_.broadcast(largest_rank_, coordinates, geometry_.info().size);
    return found > 0;
}

}  // namespace rimini::core
