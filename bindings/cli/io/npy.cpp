#include "io/npy.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <string_view>

#include "io/memory.hpp"
#include "io/message.hpp"
#include "io/number.hpp"

namespace rimini::cli {
namespace {

constexpr std::string_view magic = "\x93NUMPY";
constexpr char native_order = std::endian::native == std::endian::little ? '<' : '>';
constexpr std::size_t most_axes = 32;

struct Half {
    std::uint16_t bits;

    explicit operator double() const {
        const int exponent = bits >> 10 & 31;
        const int fraction = bits & 1023;
        const double size = exponent == 31  ? HUGE_VAL
                            : exponent == 0 ? std::ldexp(fraction, -24)
                                            : std::ldexp(fraction + 1024, exponent - 25);
        return bits >> 15 != 0 ? -size : size;
    }
};

template <class Stored>
void widen(const char* bytes, bool swap, std::vector<double>& values) {
    for (double& value : values) {
        std::array<char, sizeof(Stored)> raw{};
        std::memcpy(raw.data(), bytes, raw.size());
        if (swap) std::reverse(raw.begin(), raw.end());
        value = static_cast<double>(std::bit_cast<Stored>(raw));
        bytes += raw.size();
    }
}

struct Type {
    std::string_view code;
    std::int64_t bytes;
    void (*read)(const char*, bool, std::vector<double>&);
};

constexpr std::array<Type, 14> types{{{"f8", 8, widen<double>},
                                      {"f4", 4, widen<float>},
                                      {"f2", 2, widen<Half>},
                                      {"c16", 16, widen<double>},
                                      {"c8", 8, widen<float>},
                                      {"i8", 8, widen<std::int64_t>},
                                      {"i4", 4, widen<std::int32_t>},
                                      {"i2", 2, widen<std::int16_t>},
                                      {"i1", 1, widen<std::int8_t>},
                                      {"u8", 8, widen<std::uint64_t>},
                                      {"u4", 4, widen<std::uint32_t>},
                                      {"u2", 2, widen<std::uint16_t>},
                                      {"u1", 1, widen<std::uint8_t>},
                                      {"b1", 1, widen<std::uint8_t>}}};

std::string_view skip_spaces(std::string_view text) {
    return text.substr(std::min(text.find_first_not_of(" \t\n"), text.size()));
}

// The Python dictionary that describes the array, and the bytes after it.
class Header {
public:
    explicit Header(const File& file) : name_(file.name) {
        const std::string_view bytes = file.bytes;
        const std::size_t length_at = magic.size() + 2;
        if (bytes.size() < length_at + 4) cut_short();
        const int version = static_cast<unsigned char>(bytes[magic.size()]);
        if (version < 1 || version > 3) refuse(name_, " is in version ", version, " of .npy; 1 to 3 can be read.");
        const std::size_t start = length_at + (version == 1 ? 2 : 4);
        std::size_t length = 0;
        for (std::size_t i = start; i-- > length_at;) length = length << 8 | static_cast<unsigned char>(bytes[i]);
        if (length > bytes.size() - start) cut_short();
        text_ = bytes.substr(start, length);
        data_ = bytes.substr(start + length);
    }

    std::string_view data() const { return data_; }

    bool fortran_order() const {
        const std::string_view value = value_of("fortran_order");
        if (!value.starts_with("True") && !value.starts_with("False")) damaged("fortran_order");
        return value.starts_with("True");
    }

    std::string_view type_code() const {
        const std::string_view value = value_of("descr");
        if (value.starts_with('[')) {
            refuse(name_, " holds records with named fields. Save a plain array of numbers, or a CSV file.");
        }
        const std::size_t end = value.find_first_of("'\"", 1);
        if (value.find_first_of("'\"") != 0 || end == std::string_view::npos) damaged("descr");
        return value.substr(1, end - 1);
    }

    Shape shape() const {
        std::string_view rest = value_of("shape");
        if (!rest.starts_with('(')) damaged("shape");
        Shape sizes;
        for (rest = skip_spaces(rest.substr(1)); !rest.starts_with(')');) {
            const std::string_view digits = rest.substr(0, rest.find_first_not_of("0123456789"));
            if (digits.empty() || sizes.size() == most_axes) damaged("shape");
            const std::optional<std::int64_t> size = parse_integer(digits);
            if (!size) refuse(name_, ": the header claims the absurd size ", excerpt(digits), '.');
            sizes.push_back(*size);
            rest.remove_prefix(digits.size());
            if (rest.starts_with('L')) rest.remove_prefix(1);  // Python 2
            rest = skip_spaces(rest);
            if (rest.starts_with(',')) rest = skip_spaces(rest.substr(1));
        }
        return sizes;
    }

private:
    [[noreturn]] void cut_short() const { refuse(name_, " is truncated: it ends inside its .npy header."); }

    [[noreturn]] void damaged(std::string_view key) const {
        refuse(name_, ": the .npy header has no valid '", key, "'. Save the array again with numpy.save.");
    }

    std::string_view value_of(std::string_view key) const {
        const std::size_t at = std::min(text_.find(concat('\'', key, '\'')), text_.find(concat('"', key, '"')));
        if (at == std::string_view::npos) damaged(key);
        const std::string_view rest = skip_spaces(text_.substr(at + key.size() + 2));
        if (!rest.starts_with(':')) damaged(key);
        return skip_spaces(rest.substr(1));
    }

    const std::string& name_;
    std::string_view text_;
    std::string_view data_;
};

const Type& find_type(std::string_view code, const std::string& name) {
    const std::string_view bare = code.find_first_of("<>|=") == 0 ? code.substr(1) : code;
    for (const Type& type : types) {
        if (type.code == bare) return type;
    }
    refuse(name, " holds values of type ", in_quotes(code), bare.starts_with('O') ? " (Python objects)" : "",
           ". Save integers, floats or complex numbers of up to double precision: array.astype(float).");
}

// Checked against the file's length before anything is allocated.
std::int64_t count_values(const Shape& shape, const Type& type, std::int64_t available, const std::string& name) {
    if (std::find(shape.begin(), shape.end(), 0) != shape.end()) {
        refuse(name, " is empty: its shape is ", describe(shape), '.');
    }
    std::int64_t needed = type.bytes;
    for (const std::int64_t size : shape) {
        if (__builtin_mul_overflow(needed, size, &needed)) {
            refuse(name, ": the header claims the absurd size ", describe(shape), '.');
        }
    }
    if (needed != available) {
        refuse(name, needed > available ? " is truncated, or its header is wrong" : " holds more than one array",
               ": the size ", describe(shape), " needs ", needed, " bytes, and there are ", available, '.');
    }
    return needed / type.bytes;
}

// Reversing the axes is a transposition for each: the slowest axis moves behind the ones that remain.
void from_fortran_order(Array& array) {
    auto remaining = static_cast<std::int64_t>(array.values.size()) / array.doubles_per_value();
    for (const std::int64_t size : array.shape) {
        remaining /= size;
        transpose_each(array.values, remaining, size, array.doubles_per_value());
    }
}

void check_finite(const Array& array, const std::string& name) {
    const auto bad = std::find_if(array.values.begin(), array.values.end(), [](double x) { return !std::isfinite(x); });
    if (bad == array.values.end()) return;
    std::int64_t position = (bad - array.values.begin()) / array.doubles_per_value();
    std::vector<std::string> index(array.shape.size());
    for (std::size_t axis = index.size(); axis-- > 0; position /= array.shape[axis]) {
        index[axis] = std::to_string(position % array.shape[axis]);
    }
    refuse(name, ": the value at [", join(index, ", "), "] is ", std::isnan(*bad) ? "NaN" : "infinite",
           ". Remove or fill in values that are not finite.");
}

}  // namespace

bool is_npy(const File& file) { return file.bytes.starts_with(magic); }

Array read_npy(const File& file) {
    const Header header(file);
    const std::string_view code = header.type_code();
    const Type& type = find_type(code, file.name);
    Array array{header.shape(), type.code.starts_with('c'), {}};
    const std::int64_t count = count_values(array.shape, type, std::ssize(header.data()), file.name);
    reserve_large(array.values, count * array.doubles_per_value());
    array.values.resize(count * array.doubles_per_value());
    type.read(header.data().data(), code.starts_with(native_order == '<' ? '>' : '<'), array.values);
    if (header.fortran_order()) from_fortran_order(array);
    check_finite(array, file.name);
    return array;
}

std::string write_npy(const Array& array) {
    std::string header =
        concat("{'descr': '", native_order, array.is_complex ? "c16" : "f8", "', 'fortran_order': False, 'shape': (");
    for (const std::int64_t size : array.shape) header += concat(size, ", ");
    header += "), }";
    constexpr std::size_t alignment = 64;
    header.append(alignment - 1 - (magic.size() + 4 + header.size()) % alignment, ' ') += '\n';

    std::string bytes(magic);
    bytes += {1, 0, static_cast<char>(header.size() & 0xFF), static_cast<char>(header.size() >> 8)};
    bytes += header;
    const std::size_t length = array.values.size() * sizeof(double);
    reserve_large(bytes, bytes.size() + length);
    bytes.append(reinterpret_cast<const char*>(array.values.data()), length);
    return bytes;
}

}  // namespace rimini::cli
