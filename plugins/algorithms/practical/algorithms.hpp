// The methods that need no constant from the user.
#pragma once

#include <rimini/kit/declare.hpp>

namespace rimini::practical {

kit::Plugin automatic();
kit::Plugin barzilai_borwein();
kit::Plugin conjugate_gradients();
kit::Plugin lbfgs();
kit::Plugin restarted_rnag();
kit::Plugin trust_regions();

}  // namespace rimini::practical
