#include <cstdint>

#include "../read_every_way.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    rimini::cli::read_every_way({data, data + size});
    return 0;
}
