// The plugins of a context, by kind and name. Plugins are only ever added, so references to them stay valid.
#pragma once

#include <list>
#include <mutex>

#include "host/loader.hpp"
#include "host/plugin.hpp"

namespace rimini::core {

class Registry {
public:
    struct Failure {
        std::string file;
        std::string reason;
    };

    // Notes the files that fail, and goes on.
    void search(const std::string& folder);
    // Adds all the plugins of a file or none, and returns them.
    std::vector<const Plugin*> load(const std::string& path);
    void add(const rimini_descriptor* descriptor);

    [[nodiscard]] const Plugin& find(std::int32_t kind, const std::string& name) const;
    [[nodiscard]] std::vector<const Plugin*> plugins() const;
    // Written only while the context is created.
    [[nodiscard]] const std::vector<Failure>& failures() const { return failures_; }

private:
    struct Entry {
        Plugin plugin;
        PluginEntry file;
        std::string conflict;  // why the name cannot be used
    };

    std::vector<const Plugin*> load(const std::string& path, bool searching);
    void adopt(std::list<Entry>& entries, bool searching);
    [[noreturn]] void refuse_unknown(std::int32_t kind, const std::string& name) const;

    mutable std::mutex mutex_;
    std::list<Entry> entries_;
    std::vector<Failure> failures_;
};

}  // namespace rimini::core
