// Room for a large data set: aligned for any vector, and not touched until the threads that fill it do so.
#pragma once

#include <sys/mman.h>

#include "kernels/view.hpp"

namespace rimini::kernels {

class Buffer {
public:
    Buffer() = default;

    explicit Buffer(std::int64_t doubles) {
        constexpr std::size_t cache_line = 64, huge_page = std::size_t{2} << 20U;
        const std::size_t bytes = static_cast<std::size_t>(doubles) * sizeof(double) + 1;
        const std::size_t alignment = bytes >= huge_page ? huge_page : cache_line;
        const std::size_t whole = (bytes + alignment - 1) / alignment * alignment;
        data_.reset(static_cast<double*>(std::aligned_alloc(alignment, whole)));
        if (!data_) throw std::bad_alloc();
#if defined(MADV_HUGEPAGE)
        // Faulting in small pages takes longer than a pass over the data. This is only advice, so it may fail.
        if (alignment == huge_page) madvise(data_.get(), whole, MADV_HUGEPAGE);
#endif
    }

    [[nodiscard]] double* data() { return data_.get(); }
    [[nodiscard]] const double* data() const { return data_.get(); }

private:
    std::unique_ptr<double, Free> data_;
};

}  // namespace rimini::kernels
