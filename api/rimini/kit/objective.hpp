// A cost as algorithms, flows and checks use it, and a way to make one for an inner algorithm.
#pragma once

#include <rimini/kit/declare.hpp>
#include <rimini/kit/geometry.hpp>

namespace rimini::kit {

class Objective {
public:
    explicit Objective(const rimini_function* f) : f_(f) {}

    [[nodiscard]] const rimini_function* raw() const { return f_; }
    [[nodiscard]] bool has_hessian() const { return f_->hessian != nullptr; }
    [[nodiscard]] bool has_preconditioner() const { return f_->precondition != nullptr; }
    [[nodiscard]] bool has_penalty() const { return f_->penalty != nullptr; }

    template <class Table>
    [[nodiscard]] const Table* extension(const char* name) const {
        return static_cast<const Table*>(f_->extension != nullptr ? f_->extension(f_->self, name) : nullptr);
    }

    [[nodiscard]] double cost(const Point& x) const { return evaluate(x, nullptr); }
    // Returns the cost, which comes with the gradient.
    double gradient(const Point& x, Tangent& g) const { return evaluate(x, g.data()); }

    // These give infinity where the cost cannot be evaluated, for a caller that can try a shorter step.
    [[nodiscard]] double try_cost(const Point& x) const { return try_evaluate(x, nullptr); }
    [[nodiscard]] double try_gradient(const Point& x, Tangent& g) const { return try_evaluate(x, g.data()); }

    void hessian(const Point& x, const Tangent& v, Tangent& product) const {
        require(f_->hessian(f_->self, x.data(), v.data(), product.data()));
    }

    // A copy where there is no preconditioner.
    void precondition(const Point& x, const Tangent& v, Tangent& product) const {
        if (has_preconditioner()) {
            require(f_->precondition(f_->self, x.data(), v.data(), product.data()));
        } else {
            product = v;
        }
    }

    // Zero where there is no penalty, and the proximal map is then the identity.
    [[nodiscard]] double penalty(const Point& x) const {
        double value = 0;
        if (has_penalty()) require(f_->penalty(f_->self, x.data(), &value));
        return value;
    }

    void proximal(const Point& x, double step, Point& y) const {
        if (has_penalty()) {
            require(f_->proximal(f_->self, x.data(), step, y.data()));
        } else {
            y = x;
        }
    }

private:
    double evaluate(const Point& x, double* gradient) const {
        double value = 0;
        require(f_->evaluate(f_->self, x.data(), &value, gradient));
        return value;
    }

    double try_evaluate(const Point& x, double* gradient) const {
        double value = 0;
        return check(f_->evaluate(f_->self, x.data(), &value, gradient)) == RIMINI_OK ? value : infinity;
    }

    const rimini_function* f_;
};

// Presents an F as a rimini_function. F has `evaluate`, and may have `hessian`, `precondition`, `penalty`, `proximal`
// and `extension`, each with the arguments of that entry after `self`. Clear entries of table() that do not apply.
template <class F>
class Function {
    using Self = detail::Hosted<F>;

public:
    template <class... Arguments>
    explicit Function(const Host& host, Arguments&&... arguments)
        : self_(host.raw(), std::forward<Arguments>(arguments)...) {
        table_.struct_size = sizeof table_;
        table_.self = &self_;
        table_.evaluate = entry<&F::evaluate>;
        if constexpr (requires { &F::hessian; }) table_.hessian = entry<&F::hessian>;
        if constexpr (requires { &F::precondition; }) table_.precondition = entry<&F::precondition>;
        if constexpr (requires { &F::penalty; }) table_.penalty = entry<&F::penalty>;
        if constexpr (requires { &F::proximal; }) table_.proximal = entry<&F::proximal>;
        if constexpr (requires { &F::extension; }) {
            table_.extension = [](void* self, const char* name) -> const void* {
                return Self::of(self).extension(name);
            };
        }
    }
    Function(const Function&) = delete;
    Function& operator=(const Function&) = delete;

    F* operator->() { return &self_.object; }
    rimini_function& table() { return table_; }
    [[nodiscard]] Objective objective() const { return Objective(&table_); }

private:
    template <auto method, class... Arguments>
    static Status entry(void* self, Arguments... arguments) {
        return Self::call(self, [&](F& f) { return (detail::declarer(method, f).*method)(arguments...); });
    }

    Self self_;
    rimini_function table_{};
};

// What an algorithm or a flow is constructed from.
struct Setup {
    Options options;
    GeometryView geometry;
    Objective objective;

    [[nodiscard]] Host host() const { return options.host(); }
};

}  // namespace rimini::kit
