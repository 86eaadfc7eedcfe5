// A cost opened for one solve, with derivatives in whichever form its author gives them.
#pragma once

#include "geometry/geometry.hpp"

namespace rimini::core {

enum class Form {
    stored,     // Riemannian, as the manifold stores tangents
    ambient,    // Riemannian, in ambient coordinates
    euclidean,  // ambient, and still to be converted
};

struct Traits {
    Form form = Form::stored;
    bool hessian = false;
    bool preconditioner = false;
    bool penalty = false;
    bool indivisible = false;
    bool stateless = true;  // the operators work at any point, not only that of the latest evaluation
    Index calls_per_gradient = 1;
    double mass = 0;
    const char* algorithm = nullptr;
};

// Errors are thrown. A status is RIMINI_OK, RIMINI_CANNOT_EVALUATE or RIMINI_STOP.
class Source {
public:
    Source() = default;
    Source(const Source&) = delete;
    Source& operator=(const Source&) = delete;
    virtual ~Source() = default;

    virtual Status evaluate(const double* x, double* cost, double* gradient) = 0;
    virtual Status hessian(const double* x, const double* v, double* product) = 0;
    virtual Status precondition(const double* x, const double* v, double* product) = 0;
    virtual Status penalty(const double* /*x*/, double* /*value*/) { return RIMINI_CANNOT_EVALUATE; }
    virtual Status proximal(const double* /*x*/, double /*step*/, double* /*y*/) { return RIMINI_CANNOT_EVALUATE; }
    // The norm of the rounding error to expect in the latest gradient, or 0.
    virtual double rounding() { return 0; }
    virtual const void* extension(const char* /*name*/) { return nullptr; }
    // Whether an extension has evaluated elsewhere since the latest `evaluate`.
    [[nodiscard]] virtual bool was_disturbed() const { return false; }
    // False if the problem has no start of its own.
    virtual bool initial_point(Index /*seed*/, double* /*coordinates*/) { return false; }

    Traits traits;
};

// A function that a plugin made, for an inner minimization.
class FunctionSource : public Source {
public:
    explicit FunctionSource(const rimini_function& f) : f_(f) {
        traits.hessian = f.hessian != nullptr;
        traits.preconditioner = f.precondition != nullptr;
        traits.penalty = f.penalty != nullptr;
        traits.algorithm = f.algorithm;
    }

    Status evaluate(const double* x, double* cost, double* gradient) override {
        return kit::check(f_.evaluate(f_.self, x, cost, gradient));
    }
    Status hessian(const double* x, const double* v, double* product) override {
        return kit::check(f_.hessian(f_.self, x, v, product));
    }
    Status precondition(const double* x, const double* v, double* product) override {
        return kit::check(f_.precondition(f_.self, x, v, product));
    }
    Status penalty(const double* x, double* value) override { return kit::check(f_.penalty(f_.self, x, value)); }
    Status proximal(const double* x, double step, double* y) override {
        return kit::check(f_.proximal(f_.self, x, step, y));
    }
    const void* extension(const char* name) override {
        return f_.extension != nullptr ? f_.extension(f_.self, name) : nullptr;
    }

private:
    rimini_function f_;
};

}  // namespace rimini::core
