// A JSON value. It keeps the JSON library, which is slow to compile, in one source file.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace rimini::cli {

class Json {
public:
    enum class Kind { null, flag, number, text, list, object };

    explicit Json(Kind kind = Kind::null);
    Json(bool flag);
    Json(double number);
    Json(std::int64_t number);
    Json(std::string text);
    Json(const char* text);
    Json(const std::vector<double>& numbers);
    Json(const std::vector<std::string>& texts);

    static Json parse(const char* text);
    // Numbers that are not finite become null, and bytes that are not UTF-8 the replacement character.
    std::string dump() const;

    Kind kind() const { return kind_; }
    bool is_null() const { return kind_ == Kind::null; }
    // A value of another kind reads as false, NaN or empty.
    bool flag() const { return kind_ == Kind::flag && number_ != 0; }
    double number() const;
    const std::string& text() const { return text_; }
    std::vector<double> numbers() const;
    std::vector<std::string> texts() const;

    // The members of a list or an object, and the keys of an object in the same order.
    const std::vector<Json>& items() const { return items_; }
    const std::vector<std::string>& keys() const { return keys_; }
    // Null if there is no such key.
    const Json& operator[](std::string_view key) const;

    void add(Json item);
    void set(const std::string& key, Json value);
    void merge(const Json& object);
    Json only(const std::vector<std::string>& keys) const;
    Json without(const std::vector<std::string_view>& keys) const;

private:
    Kind kind_;
    double number_ = 0;
    std::string text_;
    std::vector<std::string> keys_;
    std::vector<Json> items_;
};

}  // namespace rimini::cli
