// From a source's derivatives to Riemannian ones in stored form.
#pragma once

#include "problem/source.hpp"

namespace rimini::core {

class Conversion {
public:
    Conversion(const kit::GeometryView& geometry, Form form)
        : m_(geometry.raw()),
          form_(form),
          ambient_(form == Form::stored ? 0 : geometry.info().size),
          product_(ambient_.size()) {}

    // The length of a source's gradient.
    [[nodiscard]] Index raw_size() const { return form_ == Form::stored ? m_->info->tangent_size : m_->info->size; }

    // False if the result is not finite.
    [[nodiscard]] bool gradient(const double* x, const double* raw, double* gradient) const {
        if (!kit::all_finite(raw_size(), raw)) return false;
        if (form_ != Form::stored) {
            const auto convert =
                form_ == Form::euclidean ? operations().convert_gradient : operations().project_tangent;
            return usable(convert(m_, x, raw, gradient), gradient);
        }
        if (raw != gradient) std::copy_n(raw, raw_size(), gradient);
        return true;
    }

    // Applies an operator `apply(v, product)` of the source. A Euclidean Hessian comes with its Euclidean gradient.
    template <class Operator>
    Status product(const double* x, const double* euclidean_gradient, const double* v, double* product,
                   const Operator& apply) {
        if (form_ == Form::stored) return finite(apply(v, product), product);
        if (!succeeded(operations().to_ambient(m_, x, v, ambient_.data()))) return RIMINI_CANNOT_EVALUATE;
        const Status status = finite(apply(ambient_.data(), product_.data()), product_.data());
        if (status != RIMINI_OK) return status;
        const Status converted =
            euclidean_gradient != nullptr
                ? operations().convert_hessian(m_, x, euclidean_gradient, v, product_.data(), product)
                : operations().project_tangent(m_, x, product_.data(), product);
        return usable(converted, product) ? RIMINI_OK : RIMINI_CANNOT_EVALUATE;
    }

private:
    [[nodiscard]] const rimini_manifold_table& operations() const { return *m_->operations; }
    static bool succeeded(Status status) { return kit::check(status) != RIMINI_CANNOT_EVALUATE; }
    bool usable(Status status, const double* v) const {
        return succeeded(status) && kit::all_finite(m_->info->tangent_size, v);
    }
    Status finite(Status status, const double* raw) const {
        return status == RIMINI_OK && !kit::all_finite(raw_size(), raw) ? RIMINI_CANNOT_EVALUATE : status;
    }

    const rimini_geometry* m_;
    Form form_;
    kit::Block ambient_;
    kit::Block product_;
};

}  // namespace rimini::core
