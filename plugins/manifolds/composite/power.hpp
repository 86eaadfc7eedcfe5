// Many copies of one manifold.
#pragma once

#include "manifolds/composite/composite.hpp"
#include "manifolds/composite/power_extension.hpp"

namespace rimini::manifolds {

struct Copies {
    Owned<rimini_geometry> part;
    Index count;
    Owned<rimini_geometry> merged = nullptr;  // one manifold that is the same as all the copies, if there is one

    [[nodiscard]] Factor factor() const { return merged ? Factor{merged.get(), 1} : Factor{part.get(), count}; }
};

template <class Known = void>
class Power : public Composite<Known> {
public:
    Power(Copies copies, rimini_manifold_info& info)
        : Composite<Known>({copies.factor()}, info),
          copies_(std::move(copies)),
          layout_{sizeof layout_, copies_.part.get(), copies_.count, this->runs_.front().first.point} {
        // Vectors become the columns of a matrix, and matrices the slices of an array.
        const rimini_manifold_info& part = *copies_.part->info;
        const bool vectors = part.columns == 1 && part.slices == 1;
        info.rows = part.rows;
        info.columns = vectors ? copies_.count : part.columns;
        info.slices = vectors ? 1 : part.slices * copies_.count;
        info.is_complex = part.is_complex;
    }

    [[nodiscard]] const void* extension(std::string_view name) const {
        return name == power_extension ? &layout_ : nullptr;
    }

    static void* make(Copies copies, rimini_manifold_info& info) {
        auto power = std::make_unique<Power>(std::move(copies), info);
        *info.operations = kit::detail::manifold_operations<Power>();
        power->adjust(*info.operations);
        return power.release();
    }

private:
    Copies copies_;
    PowerLayout layout_;
};

// For a few numbers, calling an operation costs more than its arithmetic. So a small bundled manifold offers to make
// its own powers, with its operations compiled into the loops.
struct PowerMaker {
    static constexpr const char* name = "rimini.power_maker/1";
    void* (*make)(Copies, rimini_manifold_info&);
};

// The body of such a manifold's `extension`.
template <class Known>
const void* offer_power(std::string_view name) {
    static constexpr PowerMaker maker{Power<Known>::make};
    return name == PowerMaker::name ? &maker : nullptr;
}

}  // namespace rimini::manifolds
