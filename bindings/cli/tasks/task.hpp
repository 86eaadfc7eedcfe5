// A problem in the terms of the user's files. Making a task reads the files; only give_data calls on a problem.
#pragma once

#include <memory>
#include <string>

#include "base/invocation.hpp"
#include "io/source.hpp"

namespace rimini::cli {

class Task {
public:
    explicit Task(Invocation& owner) : invocation(owner) {}
    Task(const Task&) = delete;
    Task& operator=(const Task&) = delete;
    virtual ~Task() = default;

    // Hands the data to the problem, and lets go of it. With --mpi, that is this rank's share of it.
    virtual void give_data(rimini_problem* problem) = 0;

    // What was read, and what the point x means to the user. All ranks call describe_answer and write_result together.
    virtual Json describe_data() const = 0;
    virtual Json describe_answer(rimini_problem* problem, const Point& x) const = 0;

    // read_point takes what write_point writes.
    virtual Point read_point(const std::string& path) const;
    virtual void write_point(const std::string& path, rimini_problem* problem, const Point& x) const;
    virtual void write_result(const std::string& name, const std::string& path, rimini_problem* problem,
                              const Point& x) const;

    Manifold manifold;

protected:
    // The main input; then one beside it, to which the flags that describe text do not apply.
    Source open_data() const;
    Source open_beside(const std::string& path) const;
    Point to_point(Array array, const std::string& file) const;

    Invocation& invocation;
};

// Any problem whose first data is "points".
std::unique_ptr<Task> read_mean(Invocation& invocation);
std::unique_ptr<Task> read_rayleigh(Invocation& invocation);
std::unique_ptr<Task> read_operator_scaling(Invocation& invocation);
std::unique_ptr<Task> read_matrix_completion(Invocation& invocation);
// A plugin's problem, of which only the names of its data and results are known.
std::unique_ptr<Task> read_other_problem(Invocation& invocation, const Json& declaration);

// Lists within lists, one level for each axis; a complex value is a pair.
Json nested(const Array& array);

// Gives the file of a `--data NAME=FILE`, or of FILE itself, to a problem as the matrix that it holds.
void give_matrix(Source& source, const std::vector<std::string>& columns, const std::string& name,
                 rimini_problem* problem);

}  // namespace rimini::cli
