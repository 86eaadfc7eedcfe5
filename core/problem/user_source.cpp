#include "problem/user_source.hpp"

#include <bit>

namespace rimini::core {
namespace {

// A quiet NaN that no arithmetic makes, so that an output left unwritten can be told from one that overflowed.
constexpr std::uint64_t unwritten_bits = 0x7ff8'0000'52a1'3171;

void mark_unwritten(Index count, double* values) { std::fill_n(values, count, std::bit_cast<double>(unwritten_bits)); }

void require_written(const char* callback, const char* output, Index count, const double* values) {
    if (kit::all_finite(count, values)) return;
    for (Index i = 0; i < count; ++i) {
        if (std::bit_cast<std::uint64_t>(values[i]) != unwritten_bits) continue;
        fail(RIMINI_ERROR_CALLBACK, "the ", callback, " callback did not write the ", output,
             count > 1 ? text(" (entry ", i, ", counting from 0)") : "",
             "; an output must be assigned in full, not added to",
             output == std::string_view("gradient") ? ". The gradient check, rimini_problem_check_gradient, tests it"
                                                    : "");
    }
}

}  // namespace

UserSource::UserSource(const UserCost& cost, const kit::GeometryView& geometry, Exchange* exchange)
    : cost_(cost), geometry_(geometry), size_(geometry.info().size), exchange_(exchange) {
    traits.form = cost.gradient == UserCost::Gradient::riemannian ? Form::ambient : Form::euclidean;
    traits.hessian = cost.hessian.exists();
    traits.preconditioner = cost.preconditioner.exists();
    traits.penalty = cost.penalty.exists();
}

Status UserSource::evaluate(const double* x, double* cost, double* gradient) {
    const Index entries = gradient != nullptr ? size_ : 0;
    mark_unwritten(1, cost);
    mark_unwritten(entries, gradient);
    const auto& [objective, user, by_request] = cost_.objective;
    const Status status =
        by_request ? ask("objective",
                         {entries > 0 ? RIMINI_REQUEST_GRADIENT : RIMINI_REQUEST_COST, x, nullptr, cost, gradient})
                   : call_user("objective", nullptr,
                               [&, call = objective, data = user] { return call(data, size_, x, cost, gradient); });
    if (status != RIMINI_OK) return status;
    require_written("objective", "cost", 1, cost);
    // An infinite cost is a usual way to refuse a point, and then needs no gradient.
    if (std::isfinite(*cost)) require_written("objective", "gradient", entries, gradient);
    return status;
}

Status UserSource::hessian(const double* x, const double* v, double* product) {
    return apply("Hessian", cost_.hessian, {RIMINI_REQUEST_HESSIAN, x, v, nullptr, product});
}

Status UserSource::precondition(const double* x, const double* v, double* product) {
    return apply("preconditioner", cost_.preconditioner, {RIMINI_REQUEST_PRECONDITIONER, x, v, nullptr, product});
}

Status UserSource::apply(const char* name, const Callback<rimini_operator>& callback,
                         const Exchange::Request& request) {
    mark_unwritten(size_, request.values);
    const auto call = [&] {
        return callback.function(callback.user, size_, request.x, request.direction, request.values);
    };
    const Status status = callback.function != nullptr ? call_user(name, exchange_, call) : ask(name, request);
    if (status == RIMINI_OK) require_written(name, "product", size_, request.values);
    return status;
}

Status UserSource::ask(const char* name, const Exchange::Request& request) {
    const Status status = exchange_->ask(request);
    if (status < 0 || status > RIMINI_STOP) fail_in_callback(name, status);
    return status;
}

Status UserSource::penalty(const double* x, double* value) {
    mark_unwritten(1, value);
    const Status status =
        call_user("penalty", exchange_, [&] { return cost_.penalty.function(cost_.penalty.user, size_, x, value); });
    if (status == RIMINI_OK) require_written("penalty", "value", 1, value);
    return status;
}

Status UserSource::proximal(const double* x, double step, double* y) {
    mark_unwritten(size_, y);
    const Status status = call_user("proximal", exchange_,
                                    [&] { return cost_.proximal.function(cost_.proximal.user, size_, x, step, y); });
    if (status != RIMINI_OK) return status;
    require_written("proximal", "point", size_, y);
    if (!kit::all_finite(size_, y)) return RIMINI_CANNOT_EVALUATE;
    import_point(geometry_, "the result of the proximal callback", y, y);
    return status;
}

}  // namespace rimini::core
