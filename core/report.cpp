#include "report.hpp"

#include <algorithm>
#include <cmath>

namespace {

using Kind = rimini_report::Kind;
using rimini::kit::text;

std::string_view take_part(std::string_view& path) {
    const std::string_view part = path.substr(0, path.find('.'));
    path.remove_prefix(std::min(path.size(), part.size() + 1));
    return part;
}

rimini_report* child_named(const rimini_report& node, std::string_view name) {
    for (const auto& child : node.children) {
        if (child->name == name) return child.get();
    }
    return nullptr;
}

// The bytes of the well-formed UTF-8 sequence that begins `rest`, or 0.
std::size_t sequence_length(std::string_view rest) {
    const auto lead = static_cast<unsigned char>(rest[0]);
    if (lead < 0x80) return 1;
    const std::size_t length = lead >= 0xf0 ? 4 : (lead >= 0xe0 ? 3 : 2);
    if (lead < 0xc2 || lead > 0xf4 || rest.size() < length) return 0;
    std::uint32_t code = lead & (0x7fU >> length);
    for (const char c : rest.substr(1, length - 1)) {
        if ((c & 0xc0) != 0x80) return 0;
        code = code << 6 | (c & 0x3f);
    }
    constexpr std::uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    return code >= least[length] && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? length : 0;
}

// File names need not be UTF-8, and JSON must be.
void write_string(std::string& out, std::string_view rest) {
    out += '"';
    while (!rest.empty()) {
        const char c = rest[0];
        const std::size_t length = sequence_length(rest);
        if (length == 0) {
            out += "\\ufffd";
        } else if (static_cast<unsigned char>(c) < 0x20) {
            out += text("\\u00", c / 16, "0123456789abcdef"[c % 16]);
        } else {
            out.append(c == '"' || c == '\\' ? "\\" : "").append(rest.substr(0, length));
        }
        rest.remove_prefix(std::max<std::size_t>(length, 1));
    }
    out += '"';
}

void write_number(std::string& out, double value) {
    if (std::abs(value) < 1e15 && value == std::floor(value)) {
        out += text(static_cast<std::int64_t>(value));
    } else {
        out += std::isfinite(value) ? text(rimini::kit::Exact{value}) : "null";
    }
}

bool is_list(const rimini_report& node) {
    for (std::size_t i = 0; i < node.children.size(); ++i) {
        if (node.children[i]->name != text(i)) return false;
    }
    return node.kind == Kind::list || !node.children.empty();
}

void write(std::string& out, const rimini_report& node) {
    const char* separator = "";
    switch (node.kind) {
        case Kind::number:
            return write_number(out, node.numbers[0]);
        case Kind::flag:
            out += node.numbers[0] != 0 ? "true" : "false";
            return;
        case Kind::text:
            return write_string(out, node.text);
        case Kind::series:
            out += '[';
            for (const double value : node.numbers) write_number(out.append(std::exchange(separator, ", ")), value);
            out += ']';
            return;
        default:
            const bool list = is_list(node);
            out += list ? '[' : '{';
            for (const auto& child : node.children) {
                out += std::exchange(separator, ", ");
                if (!list) write_string(out, child->name);
                write(out.append(list ? "" : ": "), *child);
            }
            out += list ? ']' : '}';
    }
}

}  // namespace

rimini_report& rimini_report::at(std::string_view path) {
    rimini_report* node = this;
    while (!path.empty()) {
        if (node->kind != Kind::branch && node->kind != Kind::list) {
            rimini::kit::fail(RIMINI_ERROR_PLUGIN, "the report's ", node->name, " is a value, and cannot hold ", path);
        }
        const std::string_view part = take_part(path);
        rimini_report* child = child_named(*node, part);
        if (child == nullptr) {
            child = node->children.emplace_back(std::make_unique<rimini_report>()).get();
            child->name = part;
        }
        node = child;
    }
    return *node;
}

const rimini_report* rimini_report::find(std::string_view path) const {
    const rimini_report* node = this;
    while (node != nullptr && !path.empty()) node = child_named(*node, take_part(path));
    return node;
}

void rimini_report::set_number(double value) {
    numbers = {value};
    kind = Kind::number;
}

void rimini_report::set_flag(bool value) {
    numbers = {value ? 1.0 : 0.0};
    kind = Kind::flag;
}

void rimini_report::set_text(std::string value) {
    text = std::move(value);
    kind = Kind::text;
}

void rimini_report::set_series(rimini::kit::Index count, const double* values) {
    numbers.assign(values, values + count);
    kind = Kind::series;
}

void rimini_report::set_list(const std::vector<std::string>& texts) {
    kind = Kind::list;
    for (std::size_t i = 0; i < texts.size(); ++i) at(rimini::kit::text(i)).set_text(texts[i]);
}

void rimini_report::seal() { write(json, *this); }
