#include "algorithms.hpp"

using namespace rimini::practical;

RIMINI_EXPORT(automatic(), barzilai_borwein(), conjugate_gradients(), lbfgs(), restarted_rnag(), trust_regions())
