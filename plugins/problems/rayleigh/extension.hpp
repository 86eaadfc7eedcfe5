// What `rayleigh` offers to an algorithm that knows its form, −½·tr(Xᵀ·B·X).
#pragma once

#include <cstdint>

namespace rimini::rayleigh {

inline constexpr const char* extension_name = "rimini.private.rayleigh/1";

class Extension {
public:
    // products = B·vectors, for at most as many vectors as a point has.
    virtual void multiply(std::int64_t count, const double* vectors, double* products) = 0;

    // Until this is called with nullptr, evaluations take `product` for B·X and multiply nothing.
    virtual void assume_product(const double* product) = 0;

protected:
    ~Extension() = default;
};

}  // namespace rimini::rayleigh
