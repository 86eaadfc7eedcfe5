#include "report/page.hpp"

#include <rimini/rimini.h>

#include <algorithm>
#include <utility>

#include "io/encoding.hpp"
#include "io/file.hpp"

namespace rimini::cli {
namespace {

constexpr const char* page_head = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff; max-width: 1000px; margin: 20px auto;
       padding: 0 16px; overflow-wrap: anywhere }
h1 { font-size: 20px; font-weight: 600 }
.legend { display: flex; flex-wrap: wrap; gap: 2px 20px; margin: 12px 0 6px; font-size: 13px }
.legend svg { margin-right: 6px }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 380px), 1fr)); gap: 8px 16px }
.plot { width: 100%; font-size: 11px; stroke-linejoin: round }
.plot text { fill: #555 }
.plot .heading { fill: #222; font-size: 13px; font-weight: 600 }
.middle { text-anchor: middle }
.end { text-anchor: end }
.grid { stroke: #e4e4e4 }
.table { overflow-x: auto; margin: 16px 0 }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; overflow-wrap: normal }
th, td { padding: 3px 18px 3px 0; border-bottom: 1px solid #e4e4e4; text-align: left }
th { font-weight: 600 }
.remark { color: #666; font-size: 13px }
</style>
)";

std::string escaped(std::string_view text) {
    std::string html;
    while (!text.empty()) {
        const std::size_t valid = valid_utf8_length(text);
        for (const char c : text.substr(0, valid)) {
            html += c == '&'   ? "&amp;"
                    : c == '<' ? "&lt;"
                    : c == '>' ? "&gt;"
                    : c == '"' ? "&quot;"
                               : std::string(1, c);
        }
        if (valid < text.size()) html += "&#xFFFD;";
        text.remove_prefix(std::min(valid + 1, text.size()));
    }
    return html;
}

std::string element(const char* tag, std::string_view text) {
    return concat('<', tag, '>', escaped(text), "</", tag, '>');
}

std::string remark(const std::string& text) { return concat(R"(<p class="remark">)", escaped(text), "</p>\n"); }

std::string html_table(const Grid& grid, bool header_is_row) {
    std::string html = "<div class=\"table\"><table>\n";
    for (std::size_t i = 0; i < grid.size(); ++i) {
        html += "<tr>";
        for (std::size_t j = 0; j < grid[i].size(); ++j)
            html += element((header_is_row ? i : j) == 0 ? "th" : "td", grid[i][j]);
        html += "</tr>\n";
    }
    return html + "</table></div>\n";
}

}  // namespace

Page::Page(std::string title) : title_(std::move(title)) {}

void Page::add_paragraph(const std::string& text) { body_ += element("p", text) + '\n'; }
void Page::add_remark(const std::string& text) { body_ += remark(text); }
void Page::add_table(const Grid& grid) { body_ += html_table(grid, true); }
void Page::add_facts(const Grid& grid) { body_ += html_table(grid, false); }

void Page::add_plots(const std::vector<Plot>& plots) {
    std::vector<std::string> legend;
    std::string drawings;
    for (const Plot& plot : plots) {
        for (const Curve& curve : plot.curves) {
            const std::string entry = concat("<span>", draw_sample(curve), escaped(curve.label), "</span>");
            if (std::find(legend.begin(), legend.end(), entry) == legend.end()) legend.push_back(entry);
        }
        drawings += draw(plot);
    }
    body_ += concat("<div class=\"legend\">\n", join(legend, "\n"), "\n</div>\n<div class=\"plots\">\n", drawings,
                    "</div>\n");
}

void Page::write(const std::string& path, const std::vector<std::string>& notes) const {
    std::string html =
        concat(page_head, element("title", title_), "\n</head>\n<body>\n", element("h1", title_), '\n', body_);
    for (const std::string& note : notes) html += remark("Note: " + note);
    replace_file(path, concat(html, remark(concat("Rimini ", rimini_version())), "</body>\n</html>\n"));
}

}  // namespace rimini::cli
