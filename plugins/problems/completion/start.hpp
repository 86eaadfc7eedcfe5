// The start of matrix completion: the leading left singular vectors of the data, with zeros where it is not observed.
#pragma once

#include "kernels/kernels.hpp"
#include "problems/completion/passes.hpp"

namespace rimini::completion {

// By subspace iteration with a few spare vectors. A start needs no more than three digits of the singular values.
// With a shard, the data is that of all ranks.
inline void truncated_svd(const kit::Host& host, const ColumnFitTable& module, const Entries& entries, Index rank,
                          Index seed, const rimini_shard* shard, double* vectors) {
    constexpr int most_passes = 20;
    const Index n = entries.height(), width = std::min(n, rank + 3);
    const kernels::Dense<double> dense(host);
    Passes passes(host, entries, width, module.lanes);
    kernels::Buffer by_rows(passes.size());
    kernels::Matrix<double> basis(n, width), image(n, width), projected(width, width);
    kernels::Qr<double> qr(dense, width);
    kernels::HermitianEigen<double> ritz(dense, width);
    const Model model{width, passes.stride(), 0, by_rows.data(), nullptr, nullptr};
    double magnitude = entries.norm();
    sum_over_ranks(shard, &magnitude, 1);
    const double scale = 1 / kernels::binary_scale(magnitude);
    const auto require = [](bool done) {
        if (!done) kit::fail(RIMINI_ERROR_NUMERICAL, "the truncated SVD of the entries failed. Give a start");
    };

    host.random_normal(seed, n * width, image.data);
    double captured = 0;
    for (int pass = 0; pass < most_passes; ++pass) {
        std::swap(basis, image);
        require(qr.compute_in_place(basis));
        passes.to_rows(basis.data, by_rows.data());
        passes.run(image.data, [&](const Columns& columns, Index /*run*/, double* sum) {
            module.gram_product(columns, model, scale, sum);
        });
        sum_over_ranks(shard, image.data, n * width);
        dense.multiply(projected, adjoint(basis), image);
        require(ritz.compute(projected));
        const double before =
            std::exchange(captured, std::accumulate(ritz.values.end() - rank, ritz.values.end(), 0.0));
        if (captured - before <= 1e-3 * captured) break;
        // The shift keeps random directions where the data has too low a rank.
        add(image, basis, 1e-10 * captured);
    }
    dense.multiply(kernels::view(vectors, n, rank), basis, ritz.vectors.block(0, width - rank, width, rank));
}

}  // namespace rimini::completion
