#include "base/terminal.hpp"
#include "commands/commands.hpp"
#include "io/output.hpp"
#include "io/source.hpp"

namespace rimini::cli {

int convert(Invocation& invocation) {
    const Arguments& arguments = invocation.arguments;
    const bool prints = arguments.output == "-";
    if (!prints) check_outputs(arguments);
    Source source(read_file(arguments.file), arguments.text, invocation.notes);
    if (source.sparse() != nullptr && extension(arguments.output) == ".mtx" && arguments.columns.empty()) {
        replace_file(arguments.output, write_matrix_market(*source.sparse()));
        return exit_success;
    }
    const Rows rows = source.take_dense(arguments.columns);
    if (prints) {
        print(write_csv(rows.array, {rows.header, {}}));
    } else {
        write_array(arguments.output, rows.array, {rows.header, {}});
    }
    return exit_success;
}

}  // namespace rimini::cli
