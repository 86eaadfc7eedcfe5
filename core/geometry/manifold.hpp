// What a rimini_manifold holds. An instance of a plugin serves one thread, so each call borrows one.
#pragma once

#include "geometry/geometry.hpp"

namespace rimini::core {

class Manifold {
public:
    // An instance, and room for the arguments of one call in stored form.
    struct Desk {
        Desk(const Context& context, std::string_view spec);

        Geometry instance;
        kit::GeometryView geometry = instance.view();
        kit::Point x = geometry.point();
        kit::Point y = geometry.point();
        kit::Tangent u = geometry.tangent();
        kit::Tangent v = geometry.tangent();
        kit::Block direction{geometry.info().direction_size};
        kit::Block ambient{geometry.info().size};
    };

    class Loan {
    public:
        explicit Loan(const Manifold& manifold);
        ~Loan();
        Loan(const Loan&) = delete;
        Loan& operator=(const Loan&) = delete;

        Desk& operator*() { return desk_.front(); }

    private:
        const Manifold& manifold_;
        std::list<Desk> desk_;
    };

    Manifold(std::shared_ptr<const Context> context, std::string_view spec);

    [[nodiscard]] const Context& context() const { return *context_; }
    // For its name, sizes and features, which never change; its operations may be in use.
    [[nodiscard]] const Geometry& description() const { return *description_; }
    [[nodiscard]] const std::string& spec() const { return description_->spec(); }
    [[nodiscard]] Index size() const { return description_->info().size; }
    // Refuses a caller's array that is NULL or not of the size of a point.
    void require_array(const double* array, Index length, const char* name) const;

private:
    std::shared_ptr<const Context> context_;
    mutable std::mutex mutex_;
    mutable std::list<Desk> free_desks_;
    const Geometry* description_;
};

}  // namespace rimini::core
