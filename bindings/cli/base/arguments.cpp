#include "base/arguments.hpp"

#include <rimini/rimini.h>
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "base/terminal.hpp"
#include "io/message.hpp"
#include "io/number.hpp"

namespace rimini::cli {
namespace {

constexpr const char* main_examples = R"(Examples:
  rimini demo
  rimini solve frechet_mean covariances.npy --manifold spd --output mean.npy
  rimini solve rayleigh matrix.mtx --rank 3
  rimini compare rayleigh matrix.mtx --algorithm cg --algorithm lbfgs --report compare.html
  rimini list lbfgs

Each command has its own --help.

Exit codes:
  0    converged, consistent or passed
  1    not converged, inconsistent or not passed
  2    bad input or arguments
  3    the computation failed, or memory ran out
  130  stopped by Ctrl-C; the current point is written)";

constexpr const char* solve_examples = R"(Examples:
  rimini solve frechet_mean covariances.npy --manifold spd --output mean.npy
  rimini solve frechet_mean cities.csv --lat-lon --columns lat,lng --weights population
  rimini solve geometric_median embedding.csv --manifold poincare_ball --json
  rimini solve 'rayleigh(which=smallest)' matrix.mtx --rank 3 --output eigenvectors.npy
  rimini solve operator_scaling operators.npy --result scaled_operators=scaled.npy
  rimini solve matrix_completion ratings.csv --rank 5 --test-every 10 --output items.csv
  mpirun -n 4 rimini solve matrix_completion ratings.csv --mpi --checkpoint run.checkpoint)";

constexpr const char* compare_examples = R"(Examples:
  rimini compare rayleigh matrix.mtx --algorithm cg --algorithm lbfgs --set time_limit=10
  rimini compare frechet_mean covariances.npy --manifold spd --report compare.html \
      --algorithm 'rgd(L=10)' --algorithm 'rnag_sc(L=10, mu=1)' --algorithm auto)";

constexpr const char* flow_examples = R"(Examples:
  rimini flow-check frechet_mean points.npy --manifold sphere --algorithm 'rnag_c(L=1000)' --report flow.html
  rimini flow-check rayleigh matrix.mtx --algorithm 'sirnag(h=0.02)' --time 2 --flow 'nesterov_flow(nu=3)')";

using Words = std::vector<std::string>;

// Flags are declared as text and converted here, which gives better messages and compiles in half the time.
class Flags {
public:
    Flags(CLI::App& app, const char* name, const char* help, const char* examples)
        : command_(app.add_subcommand(name, help)->footer(examples)) {}

    void group(const char* name) { command_->option_defaults()->group(name); }

    CLI::Option* each(const char* name, const char* type, const char* help,
                      std::function<void(const std::string&)> take) {
        const auto take_all = [take = std::move(take)](const Words& words) {
            for (const std::string& word : words) take(word);
            return true;
        };
        return command_->add_option(name, take_all, help)->type_name(type);
    }

    CLI::Option* text(const char* name, const char* type, const char* help, std::string& value) {
        return each(name, type, help, [name, &value](const std::string& word) {
            if (word.empty()) refuse(name, " is empty. Give it a value.");
            value = word;
        });
    }

    CLI::Option* texts(const char* name, const char* type, const char* help, Words& values) {
        return each(name, type, help, [&values](const std::string& word) { values.push_back(word); })->take_all();
    }

    void assignments(const char* name, const char* type, const char* help, std::vector<Assignment>& values) {
        each(name, type, help, [name, type, &values](const std::string& word) {
            const std::size_t sign = word.find('=');
            if (sign == std::string::npos) refuse(name, " takes ", type, ", but was given ", in_quotes(word), '.');
            values.push_back({word.substr(0, sign), word.substr(sign + 1)});
        })->take_all();
    }

    void count(const char* name, const char* type, const char* help, std::int64_t least, std::int64_t& value) {
        each(name, type, help, [name, least, &value](const std::string& word) {
            value = parse_integer(word).value_or(-1);
            if (value < least)
                refuse(name, " takes a whole number from ", least, ", but was given ", in_quotes(word), '.');
        });
    }

    CLI::Option* flag(const char* name, const char* help, bool& value) {
        return command_->add_flag_callback(
            name, [&value] { value = true; }, help);
    }

private:
    CLI::App* command_;
};

void add_text_flags(Flags& flags, Arguments& a) {
    flags.group("Reading text");
    flags.texts("--columns", "A,B", "The columns to use, by name, number (from 1) or range (3-7)", a.columns)
        ->delimiter(',');
    flags.each("--separator", "TEXT", "What separates cells, or tab or space (default: found)",
               [&a](const std::string& word) {
                   if (word.empty() || word.find_first_of("\"\r\n") != std::string::npos) {
                       refuse("--separator cannot be empty, a quote or a line end.");
                   }
                   a.text.separator = word == "tab" || word == "\\t" ? "\t" : word == "space" ? " " : word;
               });
    flags.each("--header", "yes|no", "Whether the first row names the columns (default: found)",
               [&a](const std::string& word) {
                   if (word != "yes" && word != "no")
                       refuse("--header takes yes or no, but was given ", in_quotes(word), '.');
                   a.text.header = word == "yes";
               });
    flags.count("--skip", "N", "Pass over the first N lines", 0, a.text.skip);
    flags.flag("--decimal-comma", "Read 1,234 as a little more than 1", a.text.decimal_comma);
    flags.text("--encoding", "NAME", "The code page, such as CP1251 (default: found)", a.text.encoding);
}

void add_plugin_flag(Flags& flags, Arguments& a) {
    flags.texts("--plugin", "FILE", "Load this plugin too; may be repeated", a.plugins);
}

void add_json_flag(Flags& flags, Arguments& a) { flags.flag("--json", "Print JSON", a.json); }

void add_threads_flag(Flags& flags, Arguments& a) {
    flags.count("--threads", "N", "Threads to use (default: every core)", 0, a.threads);
}

void add_output_flags(Flags& flags, Arguments& a) {
    flags.group("Output");
    add_json_flag(flags, a);
    flags.text("--report", "FILE.html", "Write a page with plots", a.report);
}

// Leaves the group "Solver" open.
void add_problem_flags(Flags& flags, Arguments& a) {
    flags.text("PROBLEM", "SPEC", "Such as frechet_mean or 'rayleigh(which=smallest)'; see rimini list", a.problem)
        ->required();
    flags.text("FILE", "", ".npy, Matrix Market or delimited text; - is the standard input", a.file);
    flags.group("Problem");
    flags.text("--manifold", "SPEC", "A name is enough: the sizes come from the file", a.manifold);
    flags.count("--rank", "P", "The number of eigenvectors (default 1) or of factors (default 5)", 1, a.rank);
    flags.flag("--lat-lon", "Read degrees of latitude and longitude as points of the sphere", a.lat_lon);
    flags.text("--weights", "COLUMN|FILE", "The weights of the points", a.weights);
    flags.count("--test-every", "N", "Hold out every Nth rating, and report the error on those", 2, a.test_every);
    flags.assignments("--data", "NAME=FILE", "Further data for a plugin's problem; may be repeated", a.data);
    add_plugin_flag(flags, a);
    add_text_flags(flags, a);
    flags.group("Solver");
    flags.text("--start", "FILE", "The starting point, in the form that --output writes", a.start);
    flags.count("--seed", "N", "Chooses the start where that is random (default 0)", 0, a.seed);
    add_threads_flag(flags, a);
}

void add_settings_flag(Flags& flags, Arguments& a) {
    flags.assignments("--set", "OPTION=VALUE", "A solver option, such as max_iterations=100; may be repeated",
                      a.settings);
}

void add_solve(CLI::App& app, Arguments& a) {
    Flags flags(app, "solve", "Solve a problem on the data in a file", solve_examples);
    add_problem_flags(flags, a);
    flags.texts("--algorithm", "SPEC", "Such as lbfgs or 'rnag_sc(L=10, mu=1)' (default: auto)", a.algorithms)
        ->multi_option_policy(CLI::MultiOptionPolicy::Throw);
    add_settings_flag(flags, a);
    CLI::Option* checkpoint =
        flags.text("--checkpoint", "FILE", "Save the run here, and continue from here", a.checkpoint);
    flags
        .each("--checkpoint-every", "SECONDS", "How often to save (default 60)",
              [&a](const std::string& word) {
                  a.checkpoint_every = parse_number(word).value_or(-1);
                  if (a.checkpoint_every < 0)
                      refuse("--checkpoint-every takes seconds, but was given ", in_quotes(word), '.');
              })
        ->needs(checkpoint);
    flags.flag("--mpi", "Share the data among the ranks that mpirun started", a.mpi);
    add_output_flags(flags, a);
    flags.text("--output", "FILE", "Write the answer as .npy, .csv or .mtx", a.output);
    flags.assignments("--result", "NAME=FILE", "Write one of the problem's results; may be repeated", a.results);
}

void add_compare(CLI::App& app, Arguments& a) {
    Flags flags(app, "compare", "Run several algorithms from one start, and print a table", compare_examples);
    add_problem_flags(flags, a);
    flags.texts("--algorithm", "SPEC", "One for each algorithm (default: auto, lbfgs, cg and bb)", a.algorithms);
    add_settings_flag(flags, a);
    add_output_flags(flags, a);
}

void add_flow_check(CLI::App& app, Arguments& a) {
    Flags flags(app, "flow-check", "Check that an algorithm follows its continuous-time flow", flow_examples);
    add_problem_flags(flags, a);
    flags.texts("--algorithm", "SPEC", "The algorithm to check, with its step", a.algorithms)
        ->multi_option_policy(CLI::MultiOptionPolicy::Throw)
        ->required();
    flags.group("Check");
    const auto option = [&a](const char* name) {
        return [&a, name](const std::string& word) { a.check_options.push_back({name, word}); };
    };
    flags.each("--time", "T", "How long to follow the flow", option("time"));
    flags.each("--refinements", "N", "How often to halve the step", option("refinements"));
    flags.each("--flow", "SPEC", "Compare with this flow, not the declared one", option("flow"));
    flags.text("--minimizer", "FILE", "The known minimizer, for the Lyapunov function and the bound", a.minimizer);
    flags.assignments("--set", "OPTION=VALUE", "Any option that `rimini list flow_check` shows", a.check_options);
    add_output_flags(flags, a);
}

void add_other_commands(CLI::App& app, Arguments& a) {
    Flags list(app, "list", "Show the plugins with their origin, operations and options",
               "Examples:\n  rimini list\n  rimini list problems\n  rimini list spd lbfgs\n  rimini list --plugin "
               "./torus.so torus");
    list.texts("NAME", "", "Only these plugins or kinds of plugin", a.names)->expected(0, -1)->allow_extra_args();
    add_plugin_flag(list, a);
    list.flag("--markdown", "Print the reference page of the manual", a.markdown)
        ->excludes(list.flag("--json", "Print JSON", a.json));

    Flags check(app, "check-plugin", "Test the manifolds of a plugin against the identities of geometry",
                "Example:\n  rimini check-plugin ./torus.so");
    check.text("FILE", "", "A shared object", a.file)->required();
    add_plugin_flag(check, a);
    add_json_flag(check, a);

    Flags convert(
        app, "convert", "Write the numbers of a file in another format, as they were understood",
        "Examples:\n  rimini convert symmetric.mtx full.csv\n  rimini convert cities.csv cities.npy --columns lat,lng");
    convert.text("FILE", "", ".npy, Matrix Market or delimited text; - is the standard input", a.file)->required();
    convert.text("OUTPUT", "", ".npy, .csv or .mtx; - prints CSV", a.output)->required();
    add_text_flags(convert, a);

    Flags demo(app, "demo", "Compare the algorithms on a mean of generated SPD matrices",
               "Example:\n  rimini demo --report demo.html");
    add_threads_flag(demo, a);
    add_output_flags(demo, a);
}

}  // namespace

std::optional<Arguments> parse_arguments(int count, const char* const* words) {
    Arguments arguments;
    CLI::App app("Minimization on Riemannian manifolds.", "rimini");
    app.get_formatter()->column_width(32);
    app.set_version_flag("--version", concat("rimini ", rimini_version()));
    app.require_subcommand(0, 1);
    add_solve(app, arguments);
    add_compare(app, arguments);
    add_flow_check(app, arguments);
    add_other_commands(app, arguments);
    app.footer(main_examples);
    try {
        app.parse(count, words);
    } catch (const CLI::CallForVersion& version) {
        print(concat(version.what(), '\n'));
        return std::nullopt;
    } catch (const CLI::Success&) {
        print(app.help());
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        const std::string command = app.get_subcommands().empty() ? "" : app.get_subcommands()[0]->get_name() + ' ';
        refuse(error.what(), ". See rimini ", command, "--help.");
    }
    if (app.get_subcommands().empty()) refuse("a command is needed.\n\n", app.help());
    arguments.command = app.get_subcommands()[0]->get_name();
    return arguments;
}

}  // namespace rimini::cli
