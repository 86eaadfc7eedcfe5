// A cost that the caller evaluates, in callbacks or by reverse communication.
#pragma once

#include "problem/callback.hpp"
#include "problem/source.hpp"

namespace rimini::core {

template <class Function>
struct Callback {
    Function function = nullptr;
    void* user = nullptr;
    bool by_request = false;

    [[nodiscard]] bool exists() const { return function != nullptr || by_request; }
};

struct UserCost {
    enum class Gradient { euclidean, riemannian, finite_difference };

    Gradient gradient = Gradient::euclidean;
    Callback<rimini_objective> objective;
    Callback<rimini_operator> hessian;
    Callback<rimini_operator> preconditioner;
    Callback<rimini_penalty> penalty;
    Callback<rimini_proximal> proximal;
};

class UserSource : public Source {
public:
    // `exchange` is null unless the cost is evaluated by request.
    UserSource(const UserCost& cost, const kit::GeometryView& geometry, Exchange* exchange);

    Status evaluate(const double* x, double* cost, double* gradient) override;
    Status hessian(const double* x, const double* v, double* product) override;
    Status precondition(const double* x, const double* v, double* product) override;
    Status penalty(const double* x, double* value) override;
    Status proximal(const double* x, double step, double* y) override;

private:
    Status apply(const char* name, const Callback<rimini_operator>& callback, const Exchange::Request& request);
    Status ask(const char* name, const Exchange::Request& request);

    UserCost cost_;
    kit::GeometryView geometry_;
    Index size_;
    Exchange* exchange_;
};

}  // namespace rimini::core
