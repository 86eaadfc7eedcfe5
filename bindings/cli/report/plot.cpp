#include "report/plot.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "io/message.hpp"

namespace rimini::cli {
namespace {

constexpr double plot_width = 480;
constexpr double plot_height = 290;
constexpr double left_edge = 50;
constexpr double right_edge = plot_width - 18;
constexpr double top_edge = 28;
constexpr double bottom_edge = plot_height - 40;

// Okabe and Ito's colours, which colour-blind readers can tell apart, with brown and grey for yellow and black.
constexpr std::array<const char*, 8> colors{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                            "#e69f00", "#56b4e9", "#8c6d31", "#999999"};

const char* color_of(const Curve& curve) { return curve.color == black ? "#000" : colors[curve.color % colors.size()]; }

bool is_drawable(const Curve& curve, std::size_t k) {
    return std::isfinite(curve.x[k]) && std::isfinite(curve.y[k]) && curve.y[k] > 0;
}

std::string pixels(double value) { return rounded(value, 4); }

std::string stroke(const Curve& curve) {
    return concat(R"(fill="none" stroke=")", color_of(curve),
                  curve.is_bound ? R"(" stroke-width="1.2" stroke-dasharray="5 4")" : R"(" stroke-width="1.8")");
}

// From `low` to `high` in whole steps of 1, 2 or 5 times a power of ten.
struct Axis {
    Axis(double least, double most, double smallest_step) {
        constexpr double most_steps = 7;
        const double rough = std::max((most - least) / most_steps, smallest_step);
        const double unit = std::pow(10, std::floor(std::log10(rough)));
        step = unit * (rough <= unit ? 1 : rough <= 2 * unit ? 2 : rough <= 5 * unit ? 5 : 10);
        low = step * std::floor(least / step);
        steps = std::max(1, static_cast<int>(std::ceil((most - low) / step - 1e-9)));
    }

    double tick(int i) const { return low + i * step; }
    double share(double value) const { return (value - low) / (steps * step); }

    double low;
    double step;
    int steps;
};

struct Frame {
    double x_pixel(double value) const { return left_edge + x.share(value) * (right_edge - left_edge); }
    double y_pixel(double exponent) const { return bottom_edge - y.share(exponent) * (bottom_edge - top_edge); }

    Axis x;
    Axis y;  // of exponents
};

// A bound may fall far below what doubles can show, so only the other curves set the lower end.
Frame frame_around(const Plot& plot) {
    double last = 0;
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    for (const Curve& curve : plot.curves) {
        for (std::size_t k = 0; k < std::min(curve.x.size(), curve.y.size()); ++k) {
            if (!is_drawable(curve, k)) continue;
            last = std::max(last, curve.x[k]);
            most = std::max(most, curve.y[k]);
            if (!curve.is_bound) least = std::min(least, curve.y[k]);
        }
    }
    if (least > most) least = most = 1;
    return {{0, last > 0 ? last : 1, plot.x_label == "evaluations" ? 1.0 : 0.0},
            {std::log10(least), std::log10(most), 1}};
}

std::string text_at(double x, double y, const char* style, const std::string& text) {
    return concat(R"(<text x=")", pixels(x), R"(" y=")", pixels(y), R"(" class=")", style, R"(">)", text, "</text>\n");
}

std::string draw_axes(const Frame& frame) {
    std::string lines;
    std::string labels;
    for (int i = 0; i <= frame.x.steps; ++i) {
        const double x = frame.x_pixel(frame.x.tick(i));
        lines += concat('M', pixels(x), ' ', top_edge, 'V', bottom_edge);
        labels += text_at(x, bottom_edge + 16, "middle", rounded(frame.x.tick(i), 6));
    }
    for (int i = 0; i <= frame.y.steps; ++i) {
        const double y = frame.y_pixel(frame.y.tick(i));
        const long exponent = std::lround(frame.y.tick(i));
        lines += concat('M', left_edge, ' ', pixels(y), 'H', right_edge);
        labels += text_at(left_edge - 6, y + 4, "end", exponent == 0 ? "1" : concat("1e", exponent));
    }
    return concat(R"(<path class="grid" d=")", lines, "\"/>\n", labels);
}

// Of the points in one column of pixels the lowest and the highest are kept, so a long run makes a small page.
std::string draw_curve(const Curve& curve, const Frame& frame) {
    struct Spot {
        double x, y;
    };
    std::vector<Spot> spots;
    std::size_t column_start = 0;
    for (std::size_t k = 0; k < std::min(curve.x.size(), curve.y.size()); ++k) {
        if (!is_drawable(curve, k)) continue;
        const Spot spot{frame.x_pixel(curve.x[k]), frame.y_pixel(std::log10(curve.y[k]))};
        if (spot.y > bottom_edge + 0.5) continue;
        if (!spots.empty() && std::abs(spot.x - spots[column_start].x) >= 1) column_start = spots.size();
        spots.push_back(spot);
        if (spots.size() == column_start + 3) {
            const auto column = spots.begin() + column_start;
            const auto between = [&](int i) {
                return (column[(i + 1) % 3].y - column[i].y) * (column[(i + 2) % 3].y - column[i].y) <= 0;
            };
            spots.erase(column + (between(1) ? 1 : between(2) ? 2 : 0));
        }
    }
    if (spots.empty()) return "";
    std::string points;
    for (const Spot& spot : spots) points += concat(pixels(spot.x), ',', pixels(spot.y), ' ');
    std::string svg = concat("<polyline ", stroke(curve), R"( points=")", points, "\"/>\n");
    if (curve.is_bound) return svg;
    return concat(svg, R"(<circle r="2.5" cx=")", pixels(spots.back().x), R"(" cy=")", pixels(spots.back().y),
                  R"(" fill=")", color_of(curve), "\"/>\n");
}

}  // namespace

std::string draw(const Plot& plot) {
    const Frame frame = frame_around(plot);
    std::string svg = concat(R"(<svg class="plot" role="img" viewBox="0 0 )", plot_width, ' ', plot_height,
                             R"("><title>)", plot.title, " against ", plot.x_label, "</title>\n", draw_axes(frame),
                             text_at(left_edge, top_edge - 10, "heading", plot.title),
                             text_at((left_edge + right_edge) / 2, plot_height - 6, "middle", plot.x_label));
    for (const Curve& curve : plot.curves) svg += draw_curve(curve, frame);
    return svg + "</svg>\n";
}

std::string draw_sample(const Curve& curve) {
    return concat(R"(<svg width="24" height="10" aria-hidden="true"><path d="M0 5H24" )", stroke(curve), "/></svg>");
}

}  // namespace rimini::cli
