#include "algorithms/published/ragd.hpp"
#include "algorithms/published/ragdsdr.hpp"
#include "algorithms/published/rgd.hpp"
#include "algorithms/published/rnag.hpp"
#include "algorithms/published/sirnag.hpp"

using namespace rimini::published;

RIMINI_EXPORT(rgd(), rnag_c(), rnag_sc(), sirnag(), ragd(), ragdsdr())
