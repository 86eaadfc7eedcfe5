#include "io/ratings.hpp"

#include <algorithm>
#include <numeric>
#include <string_view>
#include <tuple>
#include <unordered_map>

#include "io/number.hpp"

namespace rimini::cli {
namespace {

class Ids {
public:
    std::int64_t index_of(std::string_view id) {
        // Files tend to be sorted by one of their ids.
        if (seen_.empty() || seen_[last_] != id) {
            const auto [place, is_new] = indices_.try_emplace(id, std::ssize(seen_));
            if (is_new) seen_.push_back(id);
            last_ = place->second;
        }
        return last_;
    }

    // Renumbers `uses`, so that the order of the file's rows has no bearing on the matrix.
    std::vector<std::string> sorted(std::vector<std::int64_t>& uses) const {
        std::vector<std::tuple<bool, std::int64_t, std::string_view, std::size_t>> keys;
        for (const std::string_view id : seen_) {
            const std::optional<std::int64_t> number = parse_integer(id);
            keys.emplace_back(!number, number.value_or(0), id, keys.size());
        }
        std::sort(keys.begin(), keys.end());
        std::vector<std::string> ids;
        std::vector<std::int64_t> rank(keys.size());
        for (const auto& [is_text, number, id, index] : keys) {
            rank[index] = std::ssize(ids);
            ids.push_back(cell_text(id));
        }
        for (std::int64_t& use : uses) use = rank[use];
        return ids;
    }

private:
    std::unordered_map<std::string_view, std::int64_t> indices_;
    std::vector<std::string_view> seen_;
    std::int64_t last_ = 0;
};

}  // namespace

ColumnList rating_columns(const Table& table, const std::vector<std::string>& chosen) {
    if (!chosen.empty()) {
        ColumnList columns = table.select(chosen);
        if (columns.size() != 3) refuse("--columns needs three columns for ratings: user, item, value.");
        return columns;
    }
    const std::vector<std::optional<std::size_t>> named{
        table.find_meaning({"user", "userid", "customer", "customerid"}),
        table.find_meaning({"item", "itemid", "movie", "movieid", "film", "filmid", "product", "productid"}),
        table.find_meaning({"rating", "value", "score"})};
    if (named[0] && named[1] && named[2]) return {*named[0], *named[1], *named[2]};

    const std::size_t first = table.columns()[0].kind == Column::Kind::row_numbers ? 1 : 0;
    if (table.columns().size() < first + 3) {
        refuse(table.file_name(), " has ", counted(std::ssize(table.columns()), "column"),
               ", but ratings need three: user, item, value.");
    }
    for (std::size_t role = 0; role < named.size(); ++role) {
        if (named[role] && *named[role] != first + role) {
            refuse(table.file_name(), ": by its name, column ", *named[role] + 1, " (", table.column_name(*named[role]),
                   ") is not in the order user, item, value. Name the three with --columns.");
        }
    }
    return {first, first + 1, first + 2};
}

Ratings read_ratings(Table& table, const ColumnList& columns) {
    Ratings ratings;
    Sparse& entries = ratings.entries;
    Ids users;
    Ids items;
    std::vector<std::int64_t> lines;
    while (table.next_row(columns[0] == 0 || columns[1] == 0)) {
        entries.column.push_back(users.index_of(table.text(columns[0])));
        entries.row.push_back(items.index_of(table.text(columns[1])));
        entries.values.push_back(table.number(columns[2]));
        lines.push_back(table.line());
    }
    if (lines.empty()) refuse(table.file_name(), " has no rows of data.");
    ratings.users = users.sorted(entries.column);
    ratings.items = items.sorted(entries.row);
    entries.rows = std::ssize(ratings.items);
    entries.columns = std::ssize(ratings.users);

    if (const auto repeat = first_repeat(entries.row, entries.column)) {
        const auto [first, second] = *repeat;
        refuse(table.place(lines[second], columns[1]), ": a duplicate. User ",
               in_quotes(ratings.users[entries.column[first]]), " has already rated item ",
               in_quotes(ratings.items[entries.row[first]]), " in line ", lines[first], ". Keep one of the two.");
    }
    return ratings;
}

}  // namespace rimini::cli
