// The ranks of a run with --mpi. Without that flag the world is this one process, and nothing is communicated.
#pragma once

#include <rimini/rimini.h>

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace rimini::cli::world {

void join();
// After the last word has been printed.
void leave();

bool is_joined();
std::int64_t rank();
std::int64_t ranks();
// Only the first rank prints and writes files.
bool is_first();
// This rank's part of its machine's cores, or 0 for every core.
std::int64_t default_threads();

// The rest are collective.
void make_shard(rimini_problem* problem);
void sum(std::vector<double>& values);
bool anywhere(bool holds);
// Runs a body that may fail on some ranks only, and throws on all if it does.
void together(const std::function<void()>& body);
void on_first_rank(const std::function<void()>& body);
std::string text_of_rank(std::int64_t sender, const std::string& text);

}  // namespace rimini::cli::world
