// The module "triangle": a symmetric matrix kept as the square tiles of its upper triangle.
//
// A panel is one column of tiles, down to the diagonal, and panels follow one another, so that a product reads memory
// once and in order. Tiles are filled up with zeros. Those on the diagonal are halved, and so need no special case.
#pragma once

#include <cstdint>

namespace rimini::rayleigh {

using Index = std::int64_t;

inline constexpr Index tile = 8;

constexpr Index panel_offset(Index panel) { return panel * (panel + 1) / 2 * tile * tile; }

// The largest magnitudes in part of a matrix.
struct Magnitudes {
    double asymmetry = 0;  // of a(i, j) − a(j, i); infinite if an entry is not finite
    double off_diagonal = 0;
};

struct TriangleTable {
    // Writes the panels from `first` up to `last` of sign·(a + aᵀ)/2.
    Magnitudes (*pack)(Index n, const double* a, double sign, Index first, Index last, double* tiles);
    // Writes those panels' share of the products. Vectors are `stride` apart; last·tile rows are read and written.
    void (*multiply)(const double* tiles, Index first, Index last, Index count, Index stride, const double* vectors,
                     double* products);
};

}  // namespace rimini::rayleigh
