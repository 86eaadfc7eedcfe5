// An instance of a manifold plugin, with the missing operations filled in.
#pragma once

#include <rimini/kit/geometry.hpp>

#include "host/context.hpp"
#include "host/instance.hpp"

namespace rimini::core {

// Coordinates that were saved with six digits are well within this relative distance of their point or tangent.
inline constexpr double accepted_defect = 1e-4;

class Geometry : public Instance {
public:
    enum class Kind { exact, approximate };

    Geometry(const Context& context, std::string_view spec, Kind kind = Kind::exact);

    [[nodiscard]] const rimini_geometry* raw() const { return &facade_.face; }
    [[nodiscard]] kit::GeometryView view() const { return kit::GeometryView(raw()); }
    [[nodiscard]] const rimini_manifold_info& info() const { return info_; }
    [[nodiscard]] const std::string& spec() const { return spec_; }
    [[nodiscard]] const std::string& identity() const { return identity_; }
    // The operations that the plugin gave for this instance.
    [[nodiscard]] const rimini_manifold_table& native() const { return native_; }

private:
    friend struct Fallbacks;

    struct Destroy {
        const rimini_manifold_table* table;
        void operator()(void* self) const {
            if (table->destroy != nullptr) table->destroy(self);
        }
    };

    void complete_info();

    Facade<rimini_geometry> facade_{this};
    std::string name_;
    std::string spec_;
    std::string identity_;
    rimini_manifold_info info_{};
    rimini_manifold_table native_{};
    rimini_manifold_table operations_{};
    std::unique_ptr<void, Destroy> self_{nullptr, {&native_}};
    std::optional<kit::Block> scratch_;  // an ambient vector, then a tangent
};

// Makes the point block x of any finite coordinates, and returns how far they were off. `what` names them in a message.
double project_coordinates(const kit::GeometryView& geometry, const char* what, const double* coordinates, double* x);
// The same, but refuses coordinates that are far off.
void import_point(const kit::GeometryView& geometry, const char* what, const double* coordinates, double* x);
void require_finite(const char* what, Index size, const double* values);

// Refuses by name a manifold that lacks one of exp, log and transport that `user` needs.
void require_features(const kit::GeometryView& geometry, Index needs, std::string_view user, const char* way_out = "");

}  // namespace rimini::core
