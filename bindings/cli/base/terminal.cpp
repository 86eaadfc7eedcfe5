#include "base/terminal.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <stdexcept>

#include "base/world.hpp"
#include "io/message.hpp"

namespace rimini::cli {
namespace {

bool progress_is_shown = false;

void print_to_standard_error(std::string_view text) {
    if (world::is_first()) std::fwrite(text.data(), 1, text.size(), stderr);
}

std::size_t characters(std::string_view text) {
    return std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; });
}

// Names come from files, and must not steer the terminal.
std::string without_controls(std::string text) {
    std::replace_if(
        text.begin(), text.end(), [](char c) { return (c & 0xE0) == 0 && c != '\n'; }, ' ');
    return text;
}

void add_facts(const Json& object, const std::string& prefix, int digits, Grid& grid) {
    for (const std::string& key : object.keys()) {
        std::string label = prefix + key;
        std::replace(label.begin(), label.end(), '_', ' ');
        add_facts(object[key], label + ": ", digits, grid);
        const bool is_rough = key == "seconds" || key == "gradient_norm";
        const std::string value = readable(object[key], is_rough ? 3 : digits);
        if (!value.empty()) grid.push_back({label, value});
    }
}

}  // namespace

void print(std::string_view text) {
    if (!world::is_first()) return;
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
        throw std::runtime_error(concat("cannot write the standard output: ", std::strerror(errno), '.'));
    }
}

void tell_user(std::string_view kind, std::string_view text) {
    show_progress("");
    print_to_standard_error(without_controls(concat("rimini: ", kind, ": ", text, '\n')));
}

bool can_show_progress() { return isatty(STDERR_FILENO) == 1; }

void show_progress(std::string_view text) {
    if (text.empty() && !progress_is_shown) return;
    progress_is_shown = !text.empty();
    // A line that wraps could not be replaced.
    winsize window{};
    const std::size_t width = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0 ? window.ws_col : 80;
    print_to_standard_error(concat('\r', text.substr(0, width - 1), "\x1B[K"));
}

std::string aligned(const Grid& grid, std::string_view indent) {
    std::vector<std::size_t> widths;
    for (const auto& row : grid) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t j = 0; j + 1 < row.size(); ++j) widths[j] = std::max(widths[j], characters(row[j]));
    }
    std::string text;
    for (const auto& row : grid) {
        text += indent;
        for (std::size_t j = 0; j < row.size(); ++j) {
            text += row[j];
            if (j + 1 < row.size()) text.append(widths[j] - characters(row[j]) + 2, ' ');
        }
        text.erase(text.find_last_not_of(' ') + 1) += '\n';
    }
    return without_controls(text);
}

std::string wrapped(std::string_view text, std::string_view indent) {
    const std::size_t width = 100 - indent.size();
    std::string lines;
    while (!text.empty()) {
        std::size_t end = text.size() <= width ? text.size() : text.rfind(' ', width);
        if (end == std::string_view::npos) end = std::min(text.find(' '), text.size());
        lines += concat(indent, text.substr(0, end), '\n');
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return without_controls(lines);
}

std::string readable(const Json& value, int digits) {
    constexpr std::size_t longest_list = 20;
    switch (value.kind()) {
        case Json::Kind::flag:
            return value.flag() ? "yes" : "no";
        case Json::Kind::number:
            return is_whole(value.number()) ? exact(value.number()) : rounded(value.number(), digits);
        case Json::Kind::list: {
            std::vector<std::string> parts;
            for (const Json& item : value.items()) {
                const bool is_nested = !item.items().empty();
                if (is_nested && value.items().size() * item.items().size() > longest_list) return "";
                parts.push_back(readable(item, digits));
                if (parts.back().empty() || parts.size() > longest_list) return "";
                if (is_nested) parts.back() = concat('(', parts.back(), ')');
            }
            return join(parts, ", ");
        }
        default:
            return value.text();
    }
}

Grid facts(const Json& object, int digits) {
    Grid grid;
    add_facts(object, "", digits, grid);
    return grid;
}

}  // namespace rimini::cli
