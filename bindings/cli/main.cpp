#include <array>
#include <new>
#include <string_view>
#include <utility>

#include "base/terminal.hpp"
#include "base/world.hpp"
#include "commands/commands.hpp"

namespace rimini::cli {
namespace {

constexpr std::array<std::pair<std::string_view, int (*)(Invocation&)>, 7> commands{{{"solve", solve},
                                                                                     {"compare", compare},
                                                                                     {"flow-check", flow_check},
                                                                                     {"list", list},
                                                                                     {"check-plugin", check_plugin},
                                                                                     {"convert", convert},
                                                                                     {"demo", demo}}};

int dispatch(int count, const char* const* words) {
    std::optional<Arguments> arguments = parse_arguments(count, words);
    if (!arguments) return exit_success;
    if (arguments->mpi) world::join();
    Invocation invocation(std::move(*arguments));
    for (const auto& [name, command] : commands) {
        if (name == invocation.arguments.command) return command(invocation);
    }
    refuse("there is no command ", invocation.arguments.command, '.');
}

int exit_code_of(int count, const char* const* words) {
    try {
        return dispatch(count, words);
    } catch (const BadInput& refusal) {
        tell_user("error", refusal.what());
        return exit_bad_input;
    } catch (const std::bad_alloc&) {
        tell_user("error", "there is not enough memory for this data.");
    } catch (const std::exception& failure) {
        tell_user("error", failure.what());
    }
    return exit_failure;
}

}  // namespace
}  // namespace rimini::cli

int main(int count, char** words) {
    const int code = rimini::cli::exit_code_of(count, words);
    rimini::cli::world::leave();
    return code;
}
