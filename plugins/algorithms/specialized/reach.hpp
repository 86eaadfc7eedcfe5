// The extensions by which these algorithms reach their problems.
#pragma once

#include <rimini/kit/objective.hpp>

namespace rimini::specialized {

// The ABI hands out constant tables, but these are the evaluator of this one solve.
template <class Extension>
Extension* reach(const kit::Objective& objective, const char* name) {
    return const_cast<Extension*>(objective.extension<Extension>(name));
}

inline const rimini_shard* shard_of(const kit::Objective& objective) {
    return objective.extension<rimini_shard>(RIMINI_SHARD_EXTENSION);
}

}  // namespace rimini::specialized
