#include "geometry/geometry.hpp"

#include <unistd.h>

#include "geometry/fallbacks.hpp"

namespace rimini::core {
namespace {

// Even the plainest solve holds this many points and tangents. Beyond the machine's memory, the allocations would each
// succeed and the process be killed when it wrote to them.
constexpr double blocks_in_a_solve = 16;

double physical_memory() {
    static const double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(getpagesize());
    return bytes > 0 ? bytes : kit::infinity;
}

}  // namespace

Geometry::Geometry(const Context& context, std::string_view spec, Kind kind) {
    const Spec parsed = parse_spec(spec);
    const Plugin& plugin = context.registry.find(RIMINI_KIND_MANIFOLD, parsed.name);
    const rimini_options options(parsed, plugin.options);
    name_ = plugin.name;
    spec_ = to_text(options.explicit_spec());
    identity_ = options.identity();
    native_ = plugin.table<rimini_manifold_table>();
    info_.struct_size = sizeof info_;
    info_.dimension = -1;
    info_.curvature_min = -kit::infinity;
    info_.curvature_max = kit::infinity;
    info_.operations = &native_;

    void* self = nullptr;
    call_plugin(name_, [&] { return native_.create(&context, &options, &info_, &self); });
    self_.reset(self);
    require_operations(native_, name_);
    complete_info();
    scratch_.emplace(info_.size + info_.tangent_size);

    rimini_geometry& face = facade_.face;
    face.features = Fallbacks::fill(native_, kind, operations_);
    face.host = &context;
    face.self = self;
    face.info = &info_;
    face.operations = &operations_;
    face.name = name_.c_str();
    face.spec = spec_.c_str();
}

void Geometry::complete_info() {
    const auto or_else = [](Index& value, Index fallback) { value = value != 0 ? value : fallback; };
    or_else(info_.point_size, info_.size);
    or_else(info_.tangent_size, info_.size);
    or_else(info_.direction_size, info_.tangent_size);
    or_else(info_.rows, info_.is_complex != 0 ? info_.size / 2 : info_.size);
    or_else(info_.columns, 1);
    or_else(info_.slices, 1);

    const auto require = [&](bool holds, const char* rule) {
        if (!holds) fail(RIMINI_ERROR_PLUGIN, spec_, " describes itself wrongly: ", rule);
    };
    require(info_.size > 0, "size must be positive");
    require(info_.dimension >= 0 && info_.dimension <= info_.size, "dimension must be set, from 0 to size");
    require(info_.point_size >= info_.size, "point_size must be at least size");
    require(info_.tangent_size > 0 && info_.direction_size >= info_.tangent_size,
            "direction_size must be at least tangent_size");
    require(info_.tangent_size == info_.size || native_.to_ambient != nullptr,
            "a tangent_size other than size needs to_ambient");
    require(static_cast<double>(info_.rows) * static_cast<double>(info_.columns) * static_cast<double>(info_.slices) *
                    (info_.is_complex != 0 ? 2 : 1) ==
                static_cast<double>(info_.size),
            "rows, columns and slices must multiply to size");
    require(info_.curvature_min <= info_.curvature_max, "curvature_min must not exceed curvature_max");

    const double bytes = static_cast<double>(std::max(info_.point_size, info_.tangent_size)) * sizeof(double);
    if (blocks_in_a_solve * bytes > physical_memory()) {
        fail(RIMINI_ERROR_MEMORY, spec_, " is too large for this machine's memory: one point takes ", bytes / 1e9,
             " GB");
    }
}

void require_finite(const char* what, Index size, const double* values) {
    if (kit::all_finite(size, values)) return;
    const double* bad = std::find_if(values, values + size, [](double value) { return !std::isfinite(value); });
    fail(RIMINI_ERROR_ARGUMENT, what, " has a value that is not finite (", std::isnan(*bad) ? "NaN" : "inf",
         ") at index ", bad - values, ", counting from 0");
}

double project_coordinates(const kit::GeometryView& geometry, const char* what, const double* coordinates, double* x) {
    const rimini_manifold_info& info = geometry.info();
    require_finite(what, info.size, coordinates);
    std::memmove(x, coordinates, static_cast<std::size_t>(info.size) * sizeof(double));
    std::fill(x + info.size, x + info.point_size, 0.0);
    double defect = 0;
    const std::uint32_t before = errors_recorded();
    const Status status = geometry.operations().project_point(geometry.raw(), x, &defect);
    if (status == RIMINI_ERROR_POINT && errors_recorded() != before) fail(status, what, ' ', last_error());
    if (status == RIMINI_ERROR_POINT || status == RIMINI_CANNOT_EVALUATE ||
        (status >= 0 && !kit::all_finite(info.point_size, x))) {
        fail(RIMINI_ERROR_POINT, what, " is not on the manifold ", geometry.spec(), ", and has no nearest point there");
    }
    kit::check(status);
    return defect;
}

void import_point(const kit::GeometryView& geometry, const char* what, const double* coordinates, double* x) {
    const double defect = project_coordinates(geometry, what, coordinates, x);
    if (!(defect <= accepted_defect)) {
        fail(RIMINI_ERROR_POINT, what, " is not on the manifold ", geometry.spec(), ": it is off by a relative ",
             defect, ", and at most ", accepted_defect, " is accepted. If that is intended, project it first");
    }
}

void require_features(const kit::GeometryView& geometry, Index needs, std::string_view user, const char* way_out) {
    if (geometry.has(needs)) return;
    const Names missing = feature_names(needs & ~geometry.raw()->features);
    fail(RIMINI_ERROR_UNSUPPORTED, user, " needs ", missing.empty() ? "an operation" : "the exact ",
         join_names(missing), ", which the manifold ", geometry.spec(), " lacks", way_out);
}

}  // namespace rimini::core
