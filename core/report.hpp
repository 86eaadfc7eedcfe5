// A tree of named figures, and its JSON.
#pragma once

#include <memory>
#include <vector>

#include "error.hpp"

struct rimini_report {
    enum class Kind { branch, list, number, flag, text, series };

    // The node at a dotted path, made if it is missing.
    rimini_report& at(std::string_view path);
    [[nodiscard]] const rimini_report* find(std::string_view path) const;

    void set_number(double value);
    void set_flag(bool value);
    void set_text(std::string value);
    void set_series(rimini::kit::Index count, const double* values);
    void set_list(const std::vector<std::string>& texts);
    // Writes `json`. Nothing changes afterwards, so many threads may read.
    void seal();

    std::string name;
    Kind kind = Kind::branch;
    std::vector<double> numbers;
    std::string text;
    std::vector<std::unique_ptr<rimini_report>> children;
    std::string json;
};
