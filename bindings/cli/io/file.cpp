#include "io/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <memory>

#include "io/memory.hpp"
#include "io/message.hpp"

namespace rimini::cli {
namespace {

class Descriptor {
public:
    explicit Descriptor(int number) : number_(number) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() {
        if (number_ >= 0) close(number_);
    }
    int get() const { return number_; }

private:
    int number_;
};

[[noreturn]] void cannot(const char* verb, const std::string& path, int error) {
    refuse("cannot ", verb, ' ', path, ": ", std::strerror(error), '.');
}

void check_fits_in_memory(const std::string& name, std::size_t size) {
    const auto limit = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES) / 2 * sysconf(_SC_PAGESIZE));
    if (size > limit) {
        refuse(name, " is larger than ", limit >> 20, " MiB, half of this machine's memory. Give a part of the data.");
    }
}

bool write_all(int descriptor, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = write(descriptor, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) return false;
        if (written > 0) bytes.remove_prefix(written);
    }
    return true;
}

// Replacing a symbolic link means replacing the file that it names.
std::string resolved(const std::string& path) {
    const std::unique_ptr<char, void (*)(void*)> real(realpath(path.c_str(), nullptr), std::free);
    return real ? real.get() : path;
}

std::string folder_of(const std::string& path) {
    const std::size_t slash = path.rfind('/');
    return slash == std::string::npos ? "./" : path.substr(0, slash + 1);
}

mode_t default_mode() {
    const mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

}  // namespace

File read_file(const std::string& path) {
    File file{path == "-" ? "standard input" : path, {}};
    const Descriptor in(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC));
    struct stat status {};
    if (in.get() < 0 || fstat(in.get(), &status) != 0) cannot("read", file.name, errno);
    if (S_ISCHR(status.st_mode) && path != "-") refuse(path, " is a device. Give a file, or - for the standard input.");
    check_fits_in_memory(file.name, status.st_size);

    // One spare byte lets the end of a regular file be seen without growing the buffer.
    const std::size_t room = std::max<std::size_t>(status.st_size + 1, 1 << 12);
    reserve_large(file.bytes, room);
    file.bytes.resize(room);
    std::size_t size = 0;
    while (const ssize_t count = read(in.get(), file.bytes.data() + size, file.bytes.size() - size)) {
        if (count < 0 && errno != EINTR) cannot("read", file.name, errno);
        if (count > 0) size += count;
        if (size == file.bytes.size()) {
            check_fits_in_memory(file.name, size + size / 2);
            file.bytes.resize(size + size / 2);
        }
    }
    file.bytes.resize(size);
    return file;
}

void check_writable(const std::string& path) {
    struct stat status {};
    if (stat(path.c_str(), &status) == 0) {
        if (S_ISDIR(status.st_mode)) cannot("write", path, EISDIR);
        if (access(path.c_str(), W_OK) != 0) cannot("write", path, errno);
        if (!S_ISREG(status.st_mode)) return;
    } else if (errno != ENOENT) {
        cannot("write", path, errno);
    }
    if (access(folder_of(resolved(path)).c_str(), W_OK | X_OK) != 0) cannot("write", path, errno);
}

void replace_file(const std::string& path, std::string_view bytes) {
    struct stat status {};
    const bool exists = stat(path.c_str(), &status) == 0;
    if (exists && !S_ISREG(status.st_mode)) {
        const Descriptor pipe(open(path.c_str(), O_WRONLY | O_CLOEXEC));
        if (pipe.get() < 0 || !write_all(pipe.get(), bytes)) cannot("write", path, errno);
        return;
    }
    const std::string target = resolved(path);
    std::string temporary = folder_of(target) + ".rimini-XXXXXX";
    const Descriptor out(mkstemp(temporary.data()));
    if (out.get() < 0) cannot("write", path, errno);
    // Some file systems have no modes; the content matters more.
    static_cast<void>(fchmod(out.get(), exists ? status.st_mode & 0777 : default_mode()));
    if (!write_all(out.get(), bytes) || fsync(out.get()) != 0 || std::rename(temporary.c_str(), target.c_str()) != 0) {
        const int error = errno;
        unlink(temporary.c_str());
        cannot("write", path, error);
    }
}

bool file_exists(const std::string& path) { return path == "-" || access(path.c_str(), F_OK) == 0; }

bool same_file(const std::string& a, const std::string& b) { return resolved(a) == resolved(b); }

std::string extension(std::string_view path) {
    const std::size_t dot = path.find_last_of("./");
    return dot == std::string_view::npos || path[dot] == '/' ? "" : lower_case(path.substr(dot));
}

}  // namespace rimini::cli
