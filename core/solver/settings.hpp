// The options that every solver takes, apart from its algorithm's.
#pragma once

#include "geometry/manifold.hpp"

namespace rimini::core {

struct Settings {
    static const Declarations& declarations();

    // False if the option is not one of these.
    bool set(std::string_view owner, std::string_view option, const std::string& value);

    std::optional<double> gradient_tolerance;
    std::optional<double> relative_tolerance;
    std::optional<double> max_iterations;
    double cost_target = -kit::infinity;
    double max_evaluations = kit::infinity;
    double time_limit = kit::infinity;
    bool approximate_geometry = false;
    bool history = false;
    bool exact_monitor = true;
};

// A solver's spec, split in two.
struct Recipe {
    Recipe(const Context& context, std::string_view spec);

    // True if it was an option of the algorithm, or the geometry, which are fixed when the algorithm is created.
    bool set(std::string_view option, const std::string& value);
    // An instance with stand-ins, if the settings ask for that.
    [[nodiscard]] std::optional<Geometry> approximate_geometry(const Manifold& manifold) const;

    const Plugin* plugin;
    Spec algorithm;
    Settings settings;
};

}  // namespace rimini::core
