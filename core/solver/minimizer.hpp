// A whole minimization of a plugin's own function, in the host's loop.
#pragma once

#include "solver/loop.hpp"

namespace rimini::core {

class Minimizer : public Instance {
public:
    Minimizer(std::string_view spec, const rimini_geometry* m, const rimini_function* f)
        : recipe_(Context::of(m->host), spec),
          source_(*f),
          evaluator_(kit::GeometryView(m), source_, alarm_),
          loop_(recipe_.algorithm, kit::GeometryView(m), evaluator_, alarm_) {
        facade_.face.self = this;
        facade_.face.run = [](void* self, double* x, std::int32_t* converged) {
            return guarded([&] { *converged = static_cast<Minimizer*>(self)->run(x) ? 1 : 0; });
        };
    }

    [[nodiscard]] const rimini_minimizer* raw() const { return &facade_.face; }

private:
    bool run(double* x) {
        alarm_.start(recipe_.settings.time_limit, nullptr);
        evaluator_.reset(recipe_.settings.max_evaluations);
        loop_.begin(recipe_.settings, x);
        while (loop_.running()) loop_.step();
        std::copy_n(loop_.x().data(), loop_.x().size(), x);
        return is_converged(loop_.stop());
    }

    Facade<rimini_minimizer> facade_{this};
    Recipe recipe_;
    Alarm alarm_;
    FunctionSource source_;
    Evaluator evaluator_;
    Loop loop_;
};

}  // namespace rimini::core
