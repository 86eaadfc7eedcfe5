// What `geometric_median` offers to an algorithm that looks for the median at the data points, where the cost has
// kinks.
#pragma once

#include <cstdint>

namespace rimini::location {

inline constexpr const char* extension_name = "rimini.private.geometric_median/1";

// The data as seen from the point of the latest evaluation. Points that coincide with it are left out.
struct Surroundings {
    std::int64_t nearest = -1;  // none
    double distance = 0;
    double nearest_pull = 0;  // Σ wᵢ/dᵢ over the points at that distance
    double total_pull = 0;    // and over all
};

class Extension {
public:
    [[nodiscard]] virtual Surroundings surroundings() const = 0;
    [[nodiscard]] virtual const double* point(std::int64_t index) const = 0;

    // A shard cannot know the least subgradient of the whole sum. After this call it leaves the points that coincide
    // with x out of the gradient and counts their weight as rounding, which gives the host the same test of optimality.
    virtual void act_as_shard() = 0;

protected:
    ~Extension() = default;
};

}  // namespace rimini::location
