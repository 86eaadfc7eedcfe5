// Damaged files, in a program that the sanitizers can watch. What good files mean is tested in test_formats.py.
#include <doctest/doctest.h>

#include <bit>
#include <cstdlib>
#include <random>

#include "io/number.hpp"
#include "read_every_way.hpp"

using namespace rimini::cli;

namespace {

std::vector<std::string> seeds() {
    std::vector<std::string> contents;
    for (const char* name : {"array.mtx", "coordinate.mtx", "fortran.npy", "named.csv", "ratings.csv", "ratings.dat",
                             "table.txt", "wide.csv"}) {
        contents.push_back(read_file(concat(RIMINI_SEED_DIR, '/', name)).bytes);
    }
    return contents;
}

}  // namespace

TEST_CASE("the seeds are good files") {
    for (const std::string& seed : seeds()) CHECK_MESSAGE(read_every_way(seed) > 0, seed);
}

TEST_CASE("a .npy file that is cut anywhere is refused") {
    const std::string whole = write_npy({{2, 3}, false, {1, 2, 3, 4, 5, 6}});
    for (std::size_t length = 0; length < whole.size(); ++length) CHECK(read_every_way(whole.substr(0, length)) == 0);
}

TEST_CASE("a file that is cut or changed is read or refused, and nothing else") {
    const std::string signs = "\n\r\t ,;:\"#%-+.09eD\xC3\xFF";
    std::mt19937 random(1);
    for (const std::string& seed : seeds()) {
        for (std::size_t length = 0; length < seed.size(); ++length) {
            std::string changed = seed;
            for (int i = 0; i < 4; ++i) {
                changed[i == 0 ? length : random() % seed.size()] = signs[random() % signs.size()];
                INFO(changed);
                CHECK_NOTHROW(read_every_way(changed));
            }
            CHECK_NOTHROW(read_every_way(seed.substr(0, length)));
        }
    }
}

TEST_CASE("numbers are read to the same bits as strtod reads them") {
    std::mt19937_64 random(2);
    const auto digits = [&](std::size_t count) { return concat(random() | 1ULL << 63, random()).substr(1, count); };
    std::vector<std::string> cells{"9007199254740993",    "-0.0", "1.", "1e", "1e+", "1e+5", "1e+007",
                                   "18446744073709551616"};
    // One in 2,048 of these falls half way between two doubles when it is rounded to 64 bits.
    for (int i = 0; i < 100'000; ++i) {
        cells.push_back(concat(i % 2 == 0 ? "-" : "", digits(1 + random() % (i % 8 == 0 ? 22 : 3)), '.',
                               digits(random() % 26),
                               i % 3 == 0 ? concat(i % 5 == 0 ? "e+" : "E-", random() % 3, random() % 10) : ""));
    }
    for (const std::string& cell : cells) {
        const std::string text = cell + std::string(64, ',');
        char* expected_end = nullptr;
        const double expected = std::strtod(text.c_str(), &expected_end);
        double value = 0;
        const char* end = scan_number(text.data(), text.data() + text.size(), value);
        if (end != expected_end || std::bit_cast<std::uint64_t>(value) != std::bit_cast<std::uint64_t>(expected))
            FAIL(cell);
    }
}
