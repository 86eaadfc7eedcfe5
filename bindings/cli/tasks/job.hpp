// The problem that the arguments describe, with its data and its start, ready for any number of solvers.
#pragma once

#include <memory>
#include <string>

#include "tasks/task.hpp"

namespace rimini::cli {

struct Job {
    explicit Job(Invocation& invocation);

    // A point that the user gave, checked against the manifold.
    Point read_point(const std::string& path) const;
    // The members that every command's JSON begins with.
    Json describe(const Arguments& arguments) const;

    std::unique_ptr<Task> task;
    Handle<rimini_problem> problem;
    Point start;
};

// "frechet_mean of cities.csv on sphere(n=3)"
std::string title_of(const Json& description);

}  // namespace rimini::cli
