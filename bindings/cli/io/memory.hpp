#pragma once

#include <sys/mman.h>

#include <cstdint>

namespace rimini::cli {

// Reserves room in huge pages where the system has them: faults on small ones take a fifth of the time of reading.
template <class Container>
void reserve_large(Container& container, std::size_t count) {
    container.reserve(count);
    constexpr std::size_t huge_page = std::size_t{1} << 21;
    char* start = reinterpret_cast<char*>(container.data());
    const std::size_t bytes = count * sizeof(*container.data());
    const std::size_t to_boundary = -reinterpret_cast<std::uintptr_t>(start) % huge_page;
    if (bytes >= to_boundary + huge_page) {
        madvise(start + to_boundary, (bytes - to_boundary) / huge_page * huge_page, MADV_HUGEPAGE);
    }
}

}  // namespace rimini::cli
