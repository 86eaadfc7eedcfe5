#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include <cstdio>
#include <cstdlib>

int main(int argc, char** argv) {
    constexpr int skipped = 77;
    if (std::getenv("RIMINI_TEST_NEEDS_DATA") != nullptr && std::getenv("RIMINI_DATA_DIR") == nullptr) {
        std::puts("skipped: RIMINI_DATA_DIR is not set");
        return skipped;
    }
    return doctest::Context(argc, argv).run();
}
