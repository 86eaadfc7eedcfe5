// Files that a test makes.
#pragma once

#include <unistd.h>

#include <cstdio>
#include <string>

namespace harness {

inline std::string read_file(const std::string& path) {
    std::string bytes;
    if (std::FILE* file = std::fopen(path.c_str(), "rb")) {
        for (int c = std::fgetc(file); c != EOF; c = std::fgetc(file)) bytes += static_cast<char>(c);
        std::fclose(file);
    }
    return bytes;
}

// In the working directory, and removed at the end.
struct ScratchFile {
    explicit ScratchFile(const std::string& name) : path(std::to_string(getpid()) + "_" + name) {}
    ~ScratchFile() { std::remove(path.c_str()); }

    void write(const std::string& bytes) const {
        std::FILE* file = std::fopen(path.c_str(), "wb");
        std::fwrite(bytes.data(), 1, bytes.size(), file);
        std::fclose(file);
    }

    std::string path;
};

}  // namespace harness
