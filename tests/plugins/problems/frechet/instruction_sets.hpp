#pragma once

#include <cstdlib>

#include "support/harness.hpp"

// A context for each instruction set that the processor and the build have.
inline std::vector<std::pair<std::string, harness::Context>> on_every_instruction_set(const char* options = nullptr) {
    std::vector<std::pair<std::string, harness::Context>> contexts;
    for (const char* name : {"baseline", "avx2", "avx512"}) {
        setenv("RIMINI_ISA", name, 1);
        try {
            contexts.emplace_back(name, harness::Context(options));
        } catch (const std::runtime_error& refusal) {
            MESSAGE("skipping ", std::string(name), ": ", std::string(refusal.what()));
        }
    }
    unsetenv("RIMINI_ISA");
    REQUIRE(!contexts.empty());
    return contexts;
}
