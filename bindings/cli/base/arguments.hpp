// What the user asked for on the command line.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/text_options.hpp"

namespace rimini::cli {

// NAME=VALUE
struct Assignment {
    std::string name;
    std::string value;
};

// Empty text and a count of 0 mean that the flag was not given.
struct Arguments {
    std::string command;
    std::string problem;
    std::string file;

    std::vector<std::string> plugins;
    std::int64_t threads = 0;
    bool mpi = false;

    TextOptions text;
    std::vector<std::string> columns;
    bool lat_lon = false;
    std::string weights;
    std::int64_t test_every = 0;
    std::vector<Assignment> data;

    std::string manifold;
    std::int64_t rank = 0;
    std::string start;
    std::int64_t seed = 0;

    std::vector<std::string> algorithms;
    std::vector<Assignment> settings;
    std::string checkpoint;
    double checkpoint_every = 60;

    std::vector<Assignment> check_options;
    std::string minimizer;

    std::string output;
    std::vector<Assignment> results;
    std::string report;
    bool json = false;
    bool markdown = false;
    std::vector<std::string> names;
};

// Nothing if the help or the version was asked for, and has been printed.
std::optional<Arguments> parse_arguments(int count, const char* const* words);

}  // namespace rimini::cli
