#include "base/json.hpp"

#include <nlohmann/json.hpp>

#include <cmath>
#include <utility>

#include "io/message.hpp"

namespace rimini::cli {
namespace {

using Tree = nlohmann::ordered_json;

Json from_tree(const Tree& tree) {
    if (tree.is_boolean()) return tree.get<bool>();
    if (tree.is_number()) return tree.get<double>();
    if (tree.is_string()) return tree.get<std::string>();
    Json value(tree.is_array() ? Json::Kind::list : tree.is_object() ? Json::Kind::object : Json::Kind::null);
    for (auto member = tree.begin(); member != tree.end(); ++member) {
        if (tree.is_object()) {
            value.set(member.key(), from_tree(*member));
        } else {
            value.add(from_tree(*member));
        }
    }
    return value;
}

Tree to_tree(const Json& value) {
    Tree tree;
    switch (value.kind()) {
        case Json::Kind::null:
            break;
        case Json::Kind::flag:
            return value.flag();
        case Json::Kind::number:
            return is_whole(value.number()) ? Tree(static_cast<std::int64_t>(value.number())) : Tree(value.number());
        case Json::Kind::text:
            return value.text();
        case Json::Kind::list:
            tree = Tree::array();
            for (const Json& item : value.items()) tree.push_back(to_tree(item));
            break;
        case Json::Kind::object:
            tree = Tree::object();
            for (const std::string& key : value.keys()) tree[key] = to_tree(value[key]);
    }
    return tree;
}

}  // namespace

Json::Json(Kind kind) : kind_(kind) {}
Json::Json(bool flag) : kind_(Kind::flag), number_(flag ? 1 : 0) {}
Json::Json(double number) : kind_(Kind::number), number_(number) {}
Json::Json(std::int64_t number) : Json(static_cast<double>(number)) {}
Json::Json(std::string text) : kind_(Kind::text), text_(std::move(text)) {}
Json::Json(const char* text) : Json(std::string(text)) {}
Json::Json(const std::vector<double>& numbers) : kind_(Kind::list), items_(numbers.begin(), numbers.end()) {}
Json::Json(const std::vector<std::string>& texts) : kind_(Kind::list), items_(texts.begin(), texts.end()) {}

Json Json::parse(const char* text) { return from_tree(Tree::parse(text)); }

std::string Json::dump() const { return to_tree(*this).dump(2, ' ', false, Tree::error_handler_t::replace) + '\n'; }

double Json::number() const { return kind_ == Kind::number ? number_ : std::nan(""); }

std::vector<double> Json::numbers() const {
    std::vector<double> values;
    values.reserve(items_.size());
    for (const Json& item : items_) values.push_back(item.number());
    return values;
}

std::vector<std::string> Json::texts() const {
    std::vector<std::string> values;
    values.reserve(items_.size());
    for (const Json& item : items_) values.push_back(item.text());
    return values;
}

const Json& Json::operator[](std::string_view key) const {
    static const Json none;
    const auto found = std::find(keys_.begin(), keys_.end(), key);
    return found == keys_.end() ? none : items_[found - keys_.begin()];
}

void Json::add(Json item) {
    kind_ = Kind::list;
    items_.push_back(std::move(item));
}

void Json::set(const std::string& key, Json value) {
    kind_ = Kind::object;
    const std::size_t at = std::find(keys_.begin(), keys_.end(), key) - keys_.begin();
    if (at == keys_.size()) {
        keys_.push_back(key);
        items_.emplace_back();
    }
    items_[at] = std::move(value);
}

Json Json::only(const std::vector<std::string>& keys) const {
    Json part(Kind::object);
    for (const std::string& key : keys) part.set(key, (*this)[key]);
    return part;
}

Json Json::without(const std::vector<std::string_view>& keys) const {
    Json rest(Kind::object);
    for (std::size_t i = 0; i < keys_.size(); ++i) {
        if (std::find(keys.begin(), keys.end(), keys_[i]) == keys.end()) rest.set(keys_[i], items_[i]);
    }
    return rest;
}

void Json::merge(const Json& object) {
    for (const std::string& key : object.keys()) set(key, object[key]);
}

}  // namespace rimini::cli
