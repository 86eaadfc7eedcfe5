#include <rimini/kit/algorithm.hpp>
using namespace rimini::kit;

struct Descent {
    static constexpr Index needs = RIMINI_HAS_EXP;

    explicit Descent(const Setup& setup)
        : geometry(setup.geometry), f(setup.objective), h(setup.options.number("h")), g(geometry.tangent()) {}

    void start(const Point&) {}
    void step(Point& x) {
        f.gradient(x, g);
        geometry.advance(x, g, -h, x);
    }
    LimitingFlow flow() const { return {"gradient_flow", h}; }
    void scale_time(double factor) { h *= factor; }

    Geometry geometry;
    Objective f;
    double h;
    Tangent g;
};

RIMINI_EXPORT(
    algorithm<Descent>({"descent", "Gradient descent.", "descent(h=0.1)", {positive("h", "The step.").required()}}))
