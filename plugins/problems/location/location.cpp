// Estimates of the location of points, beside the Fréchet mean.
#include "problems/location/extrinsic_mean.hpp"
#include "problems/location/geometric_median.hpp"

using namespace rimini::location;

RIMINI_EXPORT(problem<ExtrinsicMean>({"extrinsic_mean",
                                      "The point whose coordinates are nearest to those of the given points, in the "
                                      "weighted sum of squares.",
                                      nullptr,
                                      {}}),
              problem<GeometricMedian>({"geometric_median",
                                        "The point with the least weighted sum of distances to the given points. "
                                        "Outliers move it little.",
                                        nullptr,
                                        {}}))
