#include "host/loader.hpp"

#include <dirent.h>
#include <dlfcn.h>
#include <link.h>
#include <sys/stat.h>
#include <unistd.h>

#include <boost/dll/shared_library.hpp>

#include <algorithm>
#include <array>
#include <climits>
#include <cstdio>
#include <cstring>
#include <memory>

#include "spec.hpp"

namespace rimini::core {
namespace {

// Resolved while the library loads, since its name may be relative to a working directory that changes later.
const std::array<char, PATH_MAX> library_path = []() noexcept {
    std::array<char, PATH_MAX> path{};
    Dl_info info{};
    if (dladdr(&library_path, &info) == 0 || realpath(info.dli_fname, path.data()) == nullptr) path[0] = '\0';
    return path;
}();

std::string beside_library(const char* folder) {
    const std::string_view path = library_path.data();
    return text(path.substr(0, path.rfind('/')), "/rimini/", folder);
}

// The dynamic loader maps a truncated file without complaint, and the process then dies of SIGBUS.
void require_whole_library(const std::string& path) {
    struct stat status {};
    if (stat(path.c_str(), &status) != 0) fail(RIMINI_ERROR_PLUGIN, "there is no such file");
    if (!S_ISREG(status.st_mode)) fail(RIMINI_ERROR_PLUGIN, "it is not a regular file");
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rbe"), std::fclose);
    if (!file) fail(RIMINI_ERROR_PLUGIN, "the file cannot be read");
    const auto read = [&](auto& part, std::uint64_t offset) {
        return pread(fileno(file.get()), &part, sizeof part, static_cast<off_t>(offset)) == sizeof part;
    };

    ElfW(Ehdr) header{};
    if (!read(header, 0) || std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0) {
        fail(RIMINI_ERROR_PLUGIN, "it is not a shared library");
    }
    if (header.e_phentsize != sizeof(ElfW(Phdr))) fail(RIMINI_ERROR_PLUGIN, "it was built for another kind of machine");
    const auto size = static_cast<std::uint64_t>(status.st_size);
    for (std::size_t i = 0; i < header.e_phnum; ++i) {
        ElfW(Phdr) segment{};
        if (!read(segment, header.e_phoff + i * sizeof segment) || segment.p_offset > size ||
            segment.p_filesz > size - segment.p_offset) {
            fail(RIMINI_ERROR_PLUGIN, "the shared library is truncated");
        }
    }
}

boost::dll::shared_library open_library(const std::string& path) {
    require_whole_library(path);
    // Never unmapped: tables, and threads that a plugin's dependencies started, may outlive any context.
    const auto mode = boost::dll::load_mode::rtld_now | boost::dll::load_mode::rtld_local |
                      static_cast<boost::dll::load_mode::type>(RTLD_NODELETE);
    std::error_code error;
    boost::dll::shared_library library(path, mode, error);
    if (error) {
        const char* reason = dlerror();
        fail(RIMINI_ERROR_PLUGIN, reason != nullptr ? reason : error.message().c_str());
    }
    return library;
}

InstructionSet best_instruction_set() {
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        const bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                          __builtin_cpu_supports("avx512vl");
        return wide ? InstructionSet::avx512 : InstructionSet::avx2;
    }
#endif
    return InstructionSet::baseline;
}

}  // namespace

std::string bundled_plugin_folder() { return beside_library("plugins"); }

std::vector<std::string> user_plugin_folders() {
    std::vector<std::string> folders;
    const char* variable = secure_getenv("RIMINI_PLUGIN_PATH");
    for (std::string_view rest = variable != nullptr ? variable : ""; !rest.empty();) {
        const std::string_view folder = rest.substr(0, rest.find(':'));
        if (!folder.empty()) folders.emplace_back(folder);  // an empty entry is not the working directory
        rest.remove_prefix(std::min(rest.size(), folder.size() + 1));
    }
    return folders;
}

std::vector<std::string> shared_objects_in(const std::string& folder) {
    std::vector<std::string> paths;
    const std::unique_ptr<DIR, int (*)(DIR*)> listing(opendir(folder.c_str()), closedir);
    if (!listing && errno == ENOMEM) throw std::bad_alloc();
    while (const dirent* entry = listing ? readdir(listing.get()) : nullptr) {
        const std::string_view name = static_cast<const char*>(entry->d_name);
        if (name.ends_with(".so") && !name.starts_with('.')) paths.push_back(text(folder, '/', name));
    }
    std::sort(paths.begin(), paths.end());
    return paths;
}

PluginEntry open_plugin(const std::string& path) {
    const boost::dll::shared_library library = open_library(path);
    if (library.has("rimini_plugin_v1")) return &library.get<std::remove_pointer_t<PluginEntry>>("rimini_plugin_v1");
    for (int version = 2; version < 100; ++version) {
        if (library.has(text("rimini_plugin_v", version))) {
            fail(RIMINI_ERROR_PLUGIN, "it was built for version ", version,
                 " of the plugin ABI, and this library has version 1; it needs a newer Rimini");
        }
    }
    fail(RIMINI_ERROR_PLUGIN, "it is a shared library but not a Rimini plugin: it does not export rimini_plugin_v1");
}

const char* name_of(InstructionSet set) {
    constexpr const char* names[] = {"baseline", "avx2", "avx512"};
    return names[static_cast<int>(set)];
}

InstructionSet choose_instruction_set() {
    const InstructionSet best = best_instruction_set();
    const char* wanted = secure_getenv("RIMINI_ISA");
    if (wanted == nullptr || *wanted == '\0') return best;
    for (const InstructionSet set : {InstructionSet::baseline, InstructionSet::avx2, InstructionSet::avx512}) {
        if (!same_name(wanted, name_of(set))) continue;
        if (set > best) {
            fail(RIMINI_ERROR_UNSUPPORTED, "RIMINI_ISA is ", wanted, ", but this processor has only ", name_of(best));
        }
        return set;
    }
    fail(RIMINI_ERROR_ARGUMENT, "RIMINI_ISA must be baseline, avx2 or avx512, not ", wanted);
}

const void* open_module(const std::string& name, InstructionSet set) {
    const std::string stem = text(beside_library("modules"), '/', name);
    std::string path = stem + ".so";
    for (int level = 0; level <= static_cast<int>(set); ++level) {
        std::string build = text(stem, '_', name_of(static_cast<InstructionSet>(level)), ".so");
        if (access(build.c_str(), F_OK) == 0) path = std::move(build);
    }
    try {
        return open_library(path).get<const void*()>("rimini_module_v1")();
    } catch (const kit::Error& error) {
        fail(RIMINI_ERROR_PLUGIN, "the module ", name, " is not available: cannot load ", path, ": ", error.what());
    }
}

}  // namespace rimini::core
