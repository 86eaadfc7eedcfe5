// Manifolds side by side. The coordinates and stored tangents are those of the parts, one after another, and the
// metric is the sum. A part wants its cache right behind its numbers, so the whole block of a part that has one is
// kept in the composite's cache, coordinates or tangent included.
#pragma once

#include <rimini/kit/manifold.hpp>

namespace rimini::manifolds {

using namespace kit;

// Copies of one manifold in a row.
struct Factor {
    const rimini_geometry* geometry;
    Index count;
};

// One number for each kind of array.
struct Extent {
    Index coordinates = 0, point = 0, tangent = 0, direction = 0;
};

// Where the parts lie, and what follows for the whole from what they declare.
class Layout {
public:
    Layout(const std::vector<Factor>& factors, rimini_manifold_info& info) {
        info.dimension = 0;
        for (const auto& [geometry, count] : factors) {
            const rimini_manifold_info& part = *geometry->info;
            runs_.push_back({geometry,
                             count,
                             {whole_.coordinates, whole_.coordinates, whole_.tangent, whole_.tangent},
                             {part.size, part.point_size, part.tangent_size, part.direction_size}});
            whole_.coordinates += checked_size(count, part.size);
            whole_.tangent += checked_size(count, part.tangent_size);
            info.dimension += count * part.dimension;
        }
        whole_.point = whole_.coordinates;
        whole_.direction = whole_.tangent;
        for (auto& [geometry, count, first, size] : runs_) {
            if (size.point > size.coordinates) first.point = append(whole_.point, count, size.point);
            if (size.direction > size.tangent) first.direction = append(whole_.direction, count, size.direction);
        }
        info.size = whole_.coordinates;
        info.point_size = whole_.point;
        info.tangent_size = whole_.tangent;
        info.direction_size = whole_.direction;
        bound_curvature(info);
        measure_diameter(info);
    }

    // Drops what a part lacks, and what no part needs.
    void adjust(rimini_manifold_table& table) const {
        Index shared = ~Index{0};
        bool prepares_retraction = false, prepares_geodesic = false;
        for (const Run& run : runs_) {
            const rimini_manifold_table& part = *run.geometry->operations;
            const bool caches = run.size.direction > run.size.tangent;
            shared &= run.geometry->features;
            prepares_retraction |= caches || part.prepare_retraction != nullptr;
            prepares_geodesic |= caches || part.prepare_geodesic != nullptr;
            if (part.exp == nullptr) table.exp = nullptr;
            if (part.carry_geodesic == nullptr) table.carry_geodesic = nullptr;
            if (part.log == nullptr) table.log = nullptr;
            if (part.transport == nullptr) table.transport = nullptr;
            if (part.distance == nullptr) table.distance = nullptr;
            if (part.convert_hessian == nullptr) table.convert_hessian = nullptr;
        }
        if (!prepares_retraction) table.prepare_retraction = nullptr;
        if (!prepares_geodesic || table.exp == nullptr) table.prepare_geodesic = nullptr;
        if ((shared & RIMINI_HAS_DOT_METRIC) != 0) table.inner = nullptr;
        if ((shared & RIMINI_HAS_AMBIENT_METRIC) != 0) {
            table.to_ambient = nullptr;
            table.convert_gradient = nullptr;
        }
    }

protected:
    struct Run {
        const rimini_geometry* geometry;
        Index count;
        Extent first, size;
    };

    std::vector<Run> runs_;
    Extent whole_;

private:
    static Index append(Index& end, Index count, Index size) {
        return std::exchange(end, end + checked_size(count, size));
    }

    // A plane that spans two parts is flat, and a part of one dimension has no plane of its own.
    void bound_curvature(rimini_manifold_info& info) const {
        info.curvature_min = info.curvature_max = 0;
        for (const Run& run : runs_) {
            const rimini_manifold_info& part = *run.geometry->info;
            if (part.dimension < 2) continue;
            const bool alone = part.dimension == info.dimension;
            info.curvature_min = alone ? part.curvature_min : std::min(info.curvature_min, part.curvature_min);
            info.curvature_max = alone ? part.curvature_max : std::max(info.curvature_max, part.curvature_max);
        }
    }

    void measure_diameter(rimini_manifold_info& info) const {
        double square = 0;
        for (const Run& run : runs_) {
            const rimini_manifold_info& part = *run.geometry->info;
            if (part.dimension == 0) continue;
            if (part.diameter == 0) return;
            square += static_cast<double>(run.count) * part.diameter * part.diameter;
        }
        info.diameter = std::sqrt(square);
    }
};

}  // namespace rimini::manifolds
