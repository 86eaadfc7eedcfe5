#include "base/world.hpp"

#include <dlfcn.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <new>
#include <stdexcept>

#include "base/library.hpp"
#include "base/mpi_command.h"
#include "io/message.hpp"

namespace rimini::cli::world {
namespace {

const rimini_mpi_command* mpi = nullptr;
rimini_world here{0, 1, 1, 0};

// The text of the version lies inside the library, and the modules lie beside that.
std::string module_path() {
    Dl_info library{};
    const std::string path = dladdr(rimini_version(), &library) != 0 ? library.dli_fname : "";
    return path.substr(0, path.rfind('/') + 1) + "rimini/modules/mpi_command.so";
}

}  // namespace

void join() {
    // Open MPI's own components need its symbols to be global.
    void* module = dlopen(module_path().c_str(), RTLD_NOW | RTLD_GLOBAL);
    void* entry = module != nullptr ? dlsym(module, "rimini_module_v1") : nullptr;
    if (entry == nullptr) {
        refuse("--mpi needs MPI, and a build of Rimini that found it (on Debian, with libopenmpi-dev): ", dlerror(),
               '.');
    }
    mpi = static_cast<const rimini_mpi_command*>(reinterpret_cast<const void* (*)()>(entry)());
    mpi->start(&here);
}

void leave() {
    if (is_joined()) mpi->finish();
}

bool is_joined() { return mpi != nullptr; }
std::int64_t rank() { return here.rank; }
std::int64_t ranks() { return here.ranks; }
bool is_first() { return here.rank == 0; }

std::int64_t default_threads() {
    cpu_set_t allowed;
    if (here.ranks_on_this_machine == 1 || sched_getaffinity(0, sizeof allowed, &allowed) != 0) return 0;
    return std::clamp<std::int64_t>(sysconf(_SC_NPROCESSORS_ONLN) / here.ranks_on_this_machine, 1, CPU_COUNT(&allowed));
}

void make_shard(rimini_problem* problem) {
    if (is_joined()) together([&] { check(rimini_problem_set_communicator(problem, here.communicator)); });
}

void sum(std::vector<double>& values) {
    if (is_joined()) mpi->sum(values.data(), std::ssize(values));
}

bool anywhere(bool holds) {
    std::vector<double> count{holds ? 1.0 : 0.0};
    sum(count);
    return count[0] > 0;
}

std::string text_of_rank(std::int64_t sender, const std::string& text) {
    std::vector<double> length{rank() == sender ? static_cast<double>(text.size()) : 0};
    sum(length);
    std::vector<double> letters(static_cast<std::size_t>(length[0]));
    if (rank() == sender) std::copy(text.begin(), text.end(), letters.begin());
    sum(letters);
    return {letters.begin(), letters.end()};
}

void together(const std::function<void()>& body) {
    if (ranks() == 1) return body();
    constexpr double bad_input = 1;
    constexpr double failure = 2;
    std::vector<double> outcomes(ranks());
    std::string message;
    try {
        body();
    } catch (const std::bad_alloc&) {
        outcomes[rank()] = failure;
        message = "there is not enough memory for this data.";
    } catch (const std::exception& error) {
        outcomes[rank()] = dynamic_cast<const BadInput*>(&error) != nullptr ? bad_input : failure;
        message = error.what();
    }
    sum(outcomes);
    const auto first = std::find_if(outcomes.begin(), outcomes.end(), [](double outcome) { return outcome > 0; });
    if (first == outcomes.end()) return;
    const std::int64_t culprit = first - outcomes.begin();
    message = text_of_rank(culprit, culprit == 0 ? message : concat("on rank ", culprit, ": ", message));
    if (*first == bad_input) throw BadInput(message);
    throw std::runtime_error(message);
}

void on_first_rank(const std::function<void()>& body) {
    together([&] {
        if (is_first()) body();
    });
}

}  // namespace rimini::cli::world
