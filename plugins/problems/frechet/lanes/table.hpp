// What the module "means" exports: sums over points that are stored in groups, one point in each vector lane.
// All of its arrays but the caller's points, the weights and the sums are aligned to 64 bytes.
#pragma once

#include <cstdint>

namespace rimini::frechet {

using Index = std::int64_t;

// The points that one call works on, from the start of a group.
struct Run {
    Index count;
    const double* stored;
    const double* weights;
    double* cache;  // written with a gradient, and read by Hessian products
};

// Points as the user gave them.
struct Given {
    Index count;
    const double* first;
    Index stride;
};

// A point this close to the manifold is accepted at once. Any other is put to the host, whose limit is wider.
inline constexpr double clear_defect = 2e-5;

// Decomposes M·Mᵀ with care for its small eigenvalues, and replaces M by the eigenvectors.
struct CarefulSpectrum {
    void* self;
    bool (*compute)(void* self, double* m, double* values);
};

// Per lane: a Cholesky factor is stored; the cache has eigenvectors and the weights of their pairs.
constexpr Index spd_stored_size(Index n) { return n * (n + 1) / 2; }
constexpr Index spd_cache_size(Index n) { return n * n + n * (n - 1) / 2; }
inline constexpr Index sweeps_in_a_batch = 16;
constexpr Index spd_work_size(Index n) { return n * (7 * n + 6 + 4 * sweeps_in_a_batch); }

// The contracts are those of SpdWorker.
struct SpdRoutines {
    bool (*admit)(Index n, const Given& given, double shrinkage, double margin, double* stored, double* work);
    void (*sum_shapes)(Index n, const Run& run, double* sums, double* work);
    bool (*sum_logs)(Index n, const Run& run, const double* inverse_factor, bool with_gradient,
                     const CarefulSpectrum& careful, double* sums, double* work);
    void (*sum_curvature)(Index n, const Run& run, const double* tangent, double* sums, double* work);
};

// The numbers that follow the n coordinates in the sums of SphereRoutines::sum_logs.
enum SphereSum : Index { squared_angles, isotropic_curvature, antipodal_weight, squared_stretch, sphere_sums };

// Per lane: n numbers are stored, one is cached, and n are work space.
struct SphereRoutines {
    bool (*admit)(Index n, const Given& given, double* stored);
    void (*sum_points)(Index n, const Run& run, double* sums, double* work);
    // Σ w·log, but for the points opposite to x.
    void (*sum_logs)(Index n, const Run& run, const double* x, double* sums, double* work);
    // The part of the Hessian that is not a multiple of the identity, before its projection.
    void (*sum_curvature)(Index n, const Run& run, const double* tangent, double* sums, double* work);
};

struct LaneTable {
    Index lanes;
    SpdRoutines spd;
    SphereRoutines sphere;
};

}  // namespace rimini::frechet
