// A report as one HTML page that needs no script and no other file. All text that it is given stays text.
#pragma once

#include <string>
#include <vector>

#include "base/terminal.hpp"
#include "report/plot.hpp"

namespace rimini::cli {

class Page {
public:
    explicit Page(std::string title);

    void add_paragraph(const std::string& text);
    void add_remark(const std::string& text);
    // Under one legend.
    void add_plots(const std::vector<Plot>& plots);
    // The first row is the header.
    void add_table(const Grid& grid);
    // Rows of name and value.
    void add_facts(const Grid& grid);

    void write(const std::string& path, const std::vector<std::string>& notes) const;

private:
    std::string title_;
    std::string body_;
};

}  // namespace rimini::cli
