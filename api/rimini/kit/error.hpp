// Errors as exceptions inside a plugin, and as a status with a sentence at its boundary.
#pragma once

#include <rimini/plugin.h>

#include <charconv>
#include <cstdint>
#include <exception>
#include <new>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

namespace rimini::kit {

using Index = std::int64_t;
using Status = std::int32_t;

// Prints with every digit that is needed to read the number back; a plain double prints with six.
struct Exact {
    double value;
};

namespace detail {

template <class... Format>
void append_number(std::string& out, Format... format) {
    char digits[32];
    out.append(digits, std::to_chars(digits, digits + sizeof digits, format...).ptr);
}

template <class Part>
void append(std::string& out, const Part& part) {
    if constexpr (std::is_same_v<Part, Exact>) {
        append_number(out, part.value);
    } else if constexpr (std::is_floating_point_v<Part>) {
        append_number(out, part, std::chars_format::general, 6);
    } else if constexpr (std::is_integral_v<Part> && !std::is_same_v<Part, char>) {
        append_number(out, part);
    } else {
        out += part;
    }
}

}  // namespace detail

// Joins text and numbers, the same way in every locale.
template <class... Parts>
std::string text(const Parts&... parts) {
    std::string out;
    (detail::append(out, parts), ...);
    return out;
}

// With no message it only passes on a status whose sentence the host already has.
class Error : public std::exception {
public:
    explicit Error(Status status, std::string message = {}) : status_(status), message_(std::move(message)) {}
    [[nodiscard]] Status status() const noexcept { return status_; }
    [[nodiscard]] const char* what() const noexcept override { return message_.c_str(); }

private:
    Status status_;
    std::string message_;
};

template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void fail(Status status, const Parts&... parts) {
    throw Error(status, text(parts...));
}

// Throws on an error, and returns a remark.
inline Status check(Status status) {
    if (status < 0) [[unlikely]] {
        fail(status);
    }
    return status;
}

// Throws on RIMINI_CANNOT_EVALUATE too, for a caller that has no shorter step to try.
inline Status require(Status status) {
    if (status < 0 || status == RIMINI_CANNOT_EVALUATE) [[unlikely]] {
        fail(status);
    }
    return status;
}

// Inside a catch block: hands the exception's sentence to `record`, and returns its status.
template <class Record>
[[gnu::cold, gnu::noinline]] Status status_of_exception(const Record& record) noexcept {
    const auto recorded = [&](Status status, const char* message) {
        if (*message != '\0') record(status, message);
        return status;
    };
    try {
        throw;
    } catch (const Error& error) {
        return recorded(error.status(), error.what());
    } catch (const std::bad_alloc&) {
        return recorded(RIMINI_ERROR_MEMORY, "there is not enough memory for these sizes");
    } catch (const std::length_error&) {
        return recorded(RIMINI_ERROR_MEMORY, "these sizes are too large to allocate");
    } catch (const std::exception& error) {
        return recorded(RIMINI_ERROR_PLUGIN, error.what());
    } catch (...) {
        return recorded(RIMINI_ERROR_PLUGIN, "a plugin or callback threw an unknown exception");
    }
}

[[gnu::cold, gnu::noinline]] inline Status report_exception(const rimini_host* host) noexcept {
    return status_of_exception([host](Status status, const char* message) { host->fail(host, status, message); });
}

template <class Body>
Status status_of(const Body& body) {
    if constexpr (std::is_void_v<decltype(body())>) {
        body();
        return RIMINI_OK;
    } else {
        static_assert(std::is_same_v<decltype(body()), Status>, "an operation returns void or a Status");
        return body();
    }
}

// Runs a body that returns void or a Status, and lets no exception out.
template <class Body>
Status guarded(const rimini_host* host, const Body& body) noexcept {
    try {
        return status_of(body);
    } catch (...) {
        return report_exception(host);
    }
}

// A product of sizes, refused where no machine could hold that many doubles.
inline Index checked_size(Index a, Index b) {
    constexpr Index most = Index{1} << 40;
    if (a < 0 || b < 0 || (a != 0 && b > most / a)) {
        fail(RIMINI_ERROR_MEMORY, "an array of ", a, " by ", b, " numbers is too large to allocate");
    }
    return a * b;
}

}  // namespace rimini::kit
