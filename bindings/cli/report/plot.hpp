// Line plots as SVG, with a logarithmic vertical axis.
#pragma once

#include <string>
#include <vector>

namespace rimini::cli {

// Colours are numbered from 0, and this one stands apart from them.
constexpr std::size_t black = -1;

// Points that are not finite, or whose y is not positive, are left out.
struct Curve {
    std::string label;
    std::size_t color = 0;
    bool is_bound = false;  // dashed
    std::vector<double> x;
    std::vector<double> y;
};

// The title and the label are the program's own text, and are not escaped.
struct Plot {
    std::string title;
    std::string x_label;
    std::vector<Curve> curves;
};

std::string draw(const Plot& plot);
// A short piece of the curve's line, for a legend.
std::string draw_sample(const Curve& curve);

}  // namespace rimini::cli
