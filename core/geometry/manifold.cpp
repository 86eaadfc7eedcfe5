#include "geometry/manifold.hpp"

namespace rimini::core {

Manifold::Desk::Desk(const Context& context, std::string_view spec) : instance(context, spec) {}

Manifold::Loan::Loan(const Manifold& manifold) : manifold_(manifold) {
    std::unique_lock lock(manifold.mutex_);
    if (!manifold.free_desks_.empty()) {
        desk_.splice(desk_.end(), manifold.free_desks_, manifold.free_desks_.begin());
        return;
    }
    lock.unlock();
    desk_.emplace_back(manifold.context(), manifold.spec());
}

Manifold::Loan::~Loan() {
    const std::lock_guard lock(manifold_.mutex_);
    manifold_.free_desks_.splice(manifold_.free_desks_.begin(), desk_);
}

Manifold::Manifold(std::shared_ptr<const Context> context, std::string_view spec)
    : context_(std::move(context)), description_(&free_desks_.emplace_back(*context_, spec).instance) {}

void Manifold::require_array(const double* array, Index length, const char* name) const {
    not_null(array, name);
    if (length != size()) {
        fail(RIMINI_ERROR_ARGUMENT, "the size of ", name, " is ", length, ", but a point of ", spec(), " has ", size(),
             " numbers");
    }
}

}  // namespace rimini::core
