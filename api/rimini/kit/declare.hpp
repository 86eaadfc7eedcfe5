// Declaring options and exporting plugins.
#pragma once

#include <rimini/kit/host.hpp>

namespace rimini::kit {

// For example: positive("L", "The gradient's Lipschitz constant.").by_default("1")
struct Option {
    rimini_option raw;

    [[nodiscard]] constexpr Option required() const { return with(RIMINI_OPTION_REQUIRED); }
    [[nodiscard]] constexpr Option repeated() const { return with(RIMINI_OPTION_REPEATED); }
    [[nodiscard]] constexpr Option by_default(const char* value) const {
        Option option = *this;
        option.raw.default_value = value;
        return option;
    }
    [[nodiscard]] constexpr Option with(std::int32_t flag) const {
        Option option = *this;
        option.raw.flags |= flag;
        return option;
    }
};

constexpr Option number(const char* name, const char* help, double minimum = -infinity, double maximum = infinity) {
    return {{sizeof(rimini_option), name, RIMINI_OPTION_NUMBER, 0, minimum, maximum, nullptr, help, nullptr}};
}

constexpr Option positive(const char* name, const char* help, double maximum = infinity) {
    return number(name, help, 0, maximum).with(RIMINI_OPTION_ABOVE_MINIMUM);
}

constexpr Option integer(const char* name, const char* help, double minimum, double maximum = 2147483647) {
    return {{sizeof(rimini_option), name, RIMINI_OPTION_INTEGER, 0, minimum, maximum, nullptr, help, nullptr}};
}

constexpr Option word(const char* name, const char* help, const char* choices) {
    return {{sizeof(rimini_option), name, RIMINI_OPTION_WORD, 0, 0, 0, nullptr, help, choices}};
}

constexpr Option spec(const char* name, const char* help) {
    return {{sizeof(rimini_option), name, RIMINI_OPTION_SPEC, 0, 0, 0, nullptr, help, nullptr}};
}

struct About {
    const char* name;
    const char* help;
    const char* example;
    std::vector<Option> options;
};

// A descriptor and the storage behind it. manifold<M>(), algorithm<A>() and their like make one.
class Plugin {
public:
    Plugin(std::int32_t kind, const About& about, const void* table)
        : descriptor_{sizeof(rimini_descriptor), kind, 0, about.name, about.help, about.example, nullptr, table} {
        auto options = std::make_shared<std::vector<rimini_option>>();
        for (const Option& option : about.options) options->push_back(option.raw);
        descriptor_.option_count = static_cast<std::int32_t>(options->size());
        descriptor_.options = options->data();
        options_ = std::move(options);
    }

    [[nodiscard]] const rimini_descriptor* descriptor() const { return &descriptor_; }

private:
    rimini_descriptor descriptor_;
    std::shared_ptr<const std::vector<rimini_option>> options_;
};

namespace detail {

// The object as the class that declares the method. Calling an inherited one directly draws a false warning from GCC.
template <class Method, class Owner>
Owner& declarer(Method Owner::* /*method*/, std::type_identity_t<Owner>& object) {
    return object;
}

// An object that a table's entries reach through `void* self`, with the host to report its errors to.
template <class T>
struct Hosted {
    template <class... Arguments>
    explicit Hosted(const rimini_host* owner, Arguments&&... arguments)
        : host(owner), object(std::forward<Arguments>(arguments)...) {}

    static T& of(void* self) { return static_cast<Hosted*>(self)->object; }
    static void destroy(void* self) { delete static_cast<Hosted*>(self); }

    template <class Body>
    static Status call(void* self, const Body& body) noexcept {
        return guarded(static_cast<Hosted*>(self)->host, [&] { return body(of(self)); });
    }

    const rimini_host* host;
    T object;
};

}  // namespace detail

}  // namespace rimini::kit

// Defines the file's one export from a list of plugins. The list is never destroyed, since other threads of the host
// program may still load it while this one exits.
#define RIMINI_EXPORT(...)                                                                                   \
    extern "C" RIMINI_API const rimini_descriptor* rimini_plugin_v1(int32_t index) {                         \
        try {                                                                                                \
            static const auto& plugins = *new std::vector<::rimini::kit::Plugin>{__VA_ARGS__};               \
            return static_cast<std::size_t>(index) < plugins.size() ? plugins[index].descriptor() : nullptr; \
        } catch (const std::bad_alloc&) {                                                                    \
            return nullptr;                                                                                  \
        }                                                                                                    \
    }
