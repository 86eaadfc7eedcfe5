// The host's own copy of a descriptor, checked against the contract.
#pragma once

#include <algorithm>
#include <cstring>
#include <variant>

#include "options.hpp"

namespace rimini::core {

// A struct that begins with its size, as this library knows it: fields that the other side lacks are zero.
template <class Struct>
Struct copy_sized(const void* foreign, const char* what) {
    Index size = 0;
    std::memcpy(&size, foreign, sizeof size);
    if (size < Index{sizeof size} || size % Index{sizeof(void*)} != 0) {
        fail(RIMINI_ERROR_PLUGIN, "the struct_size of ", what, " is ", size, "; set it with sizeof");
    }
    Struct copy{};
    std::memcpy(&copy, foreign, std::min(static_cast<std::size_t>(size), sizeof copy));
    copy.struct_size = sizeof copy;
    return copy;
}

// "manifold" for RIMINI_KIND_MANIFOLD, and so on.
const char* kind_name(std::int32_t kind);
// The names of those of exp, log and transport that are among the features.
Names feature_names(Index features);

// Throws if a required operation is missing. A manifold's table is checked again after `create` has edited it.
void require_operations(const rimini_manifold_table& table, std::string_view name);

struct Plugin {
    Plugin(const rimini_descriptor* foreign, std::string file);

    template <class Table>
    [[nodiscard]] const Table& table() const {
        return std::get<Table>(operations);
    }

    std::int32_t kind;
    std::string name;
    std::string help;
    std::string example;
    std::string origin;
    Declarations options;
    Names data;
    Names results;
    std::variant<rimini_manifold_table, rimini_algorithm_table, rimini_problem_table, rimini_flow_table,
                 rimini_check_table>
        operations;
};

}  // namespace rimini::core
