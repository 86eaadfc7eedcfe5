#include "host/registry.hpp"

namespace rimini::core {
namespace {

constexpr std::int32_t most_plugins_in_a_file = 4096;

template <class Entries>
auto* entry_named(Entries& entries, std::int32_t kind, const std::string& name) {
    const auto found = std::find_if(entries.begin(), entries.end(), [&](const auto& entry) {
        return entry.plugin.kind == kind && entry.plugin.name == name;
    });
    return found != entries.end() ? &*found : nullptr;
}

std::string duplicate(const Plugin& first, const Plugin& second) {
    return text("there are two ", kind_name(first.kind), " plugins named ", first.name, ", from ", first.origin,
                " and from ", second.origin, "; rename or remove the duplicate");
}

}  // namespace

void Registry::search(const std::string& folder) {
    for (const std::string& path : shared_objects_in(folder)) {
        try {
            load(path, true);
        } catch (const kit::Error& error) {
            failures_.push_back({path, error.what()});
        }
    }
}

std::vector<const Plugin*> Registry::load(const std::string& path) {
    try {
        return load(path, false);
    } catch (const kit::Error& error) {
        fail(error.status(), "cannot load the plugin ", path, ": ", error.what());
    }
}

std::vector<const Plugin*> Registry::load(const std::string& path, bool searching) {
    const PluginEntry file = open_plugin(path);
    std::list<Entry> entries;
    for (std::int32_t index = 0; const rimini_descriptor* descriptor = file(index); ++index) {
        Plugin plugin(descriptor, path);
        if (index == most_plugins_in_a_file || entry_named(entries, plugin.kind, plugin.name) != nullptr) {
            fail(RIMINI_ERROR_PLUGIN, "it lists a duplicate of ", plugin.name, ", or does not end its list with NULL");
        }
        entries.push_back({std::move(plugin), file, {}});
    }
    if (entries.empty()) fail(RIMINI_ERROR_PLUGIN, "it lists no plugins");

    const std::lock_guard lock(mutex_);
    const auto is_from_file = [&](const Entry& entry) { return entry.file == file; };
    std::vector<const Plugin*> loaded;
    loaded.reserve(entries.size());
    if (std::none_of(entries_.begin(), entries_.end(), is_from_file)) adopt(entries, searching);
    for (const Entry& entry : entries_) {
        if (is_from_file(entry)) loaded.push_back(&entry.plugin);
    }
    return loaded;
}

void Registry::add(const rimini_descriptor* descriptor) {
    std::list<Entry> entries;
    entries.push_back({Plugin(descriptor, "registered"), nullptr, {}});
    const std::lock_guard lock(mutex_);
    adopt(entries, false);
}

void Registry::adopt(std::list<Entry>& entries, bool searching) {
    for (const Entry& entry : entries) {
        if (Entry* earlier = entry_named(entries_, entry.plugin.kind, entry.plugin.name)) {
            const std::string conflict = duplicate(earlier->plugin, entry.plugin);
            // Nobody hears of a failure during the search, so the name itself must become the error.
            if (searching) earlier->conflict = conflict;
            fail(RIMINI_ERROR_PLUGIN, conflict);
        }
    }
    entries_.splice(entries_.end(), entries);
}

const Plugin& Registry::find(std::int32_t kind, const std::string& name) const {
    const std::lock_guard lock(mutex_);
    const Entry* entry = entry_named(entries_, kind, name);
    if (entry == nullptr) refuse_unknown(kind, name);
    if (!entry->conflict.empty()) fail(RIMINI_ERROR_PLUGIN, entry->conflict);
    return entry->plugin;
}

void Registry::refuse_unknown(std::int32_t kind, const std::string& name) const {
    Names known;
    for (const Entry& entry : entries_) {
        if (entry.plugin.kind == kind) known.push_back(entry.plugin.name);
    }
    std::string message =
        text("there is no ", kind_name(kind), " plugin named ", name.substr(0, 80),
             known.empty() ? text("; none was found in ", bundled_plugin_folder()) : suggestion(name, known));
    for (const auto& [file, reason] : failures_) message += text(" [", file, " failed to load: ", reason, "]");
    fail(RIMINI_ERROR_SPEC, message);
}

std::vector<const Plugin*> Registry::plugins() const {
    const std::lock_guard lock(mutex_);
    std::vector<const Plugin*> all;
    for (const Entry& entry : entries_) all.push_back(&entry.plugin);
    std::sort(all.begin(), all.end(), [](const Plugin* a, const Plugin* b) { return a->name < b->name; });
    return all;
}

}  // namespace rimini::core
