// What a rimini_solver holds: a recipe, the loop made from it, and everything that watches a run.
#pragma once

#include <pthread.h>

#include "solver/checkpointer.hpp"
#include "solver/results.hpp"

namespace rimini::core {

class Solver {
public:
    // For the length of a call. Only a reading one may come from a callback of the same solver.
    class Claim {
    public:
        enum Kind { reading, changing };
        Claim(const Solver& solver, Kind kind);
        ~Claim();
        Claim(const Claim&) = delete;
        Claim& operator=(const Claim&) = delete;

    private:
        const Solver* claimed_ = nullptr;
    };

    Solver(std::shared_ptr<const Problem> problem, std::string_view spec);
    ~Solver();

    void set(std::string_view option, const std::string& value);
    void set_observer(Callback<rimini_observer> observer) { observer_ = observer; }
    void set_checkpoint(const char* path, double seconds);
    void request_stop() noexcept { stop_requested_ = true; }

    void run(double* x, Index size);
    void start(const double* x, Index size);
    Status step(double* x, Index size);

    // Reverse communication.
    std::int32_t ask(double* x, Index size);
    [[nodiscard]] const Exchange::Request& open_request() const;
    void tell(Status status, double cost, const double* values, Index size);

    double get(std::string_view name);
    double bound(Index iteration);
    const char* algorithm_name();
    [[nodiscard]] const Figures& figures() const { return figures_; }
    [[nodiscard]] const char* message() const { return message_.data(); }
    [[nodiscard]] const std::vector<Figures>& history() const;
    [[nodiscard]] const Recipe& recipe() const { return recipe_; }
    [[nodiscard]] const Problem& problem() const { return *problem_; }

private:
    // A loop with what it was made from, in the order of destruction.
    struct Engine {
        Engine(const Recipe& recipe, const Problem& problem, Workspace& workspace);

        std::optional<Geometry> approximate;
        Loop loop;
        kit::Point start;
    };

    enum class Phase { idle, stepping, ended };

    void prepare();
    void prepare_if_data_is_there();
    void abandon() noexcept;
    void admit(const double* x, Index size, bool stepwise);
    template <class Body>
    void drive(const Body& body);
    template <class Body>
    void attend(const Body& body);
    void run_to_end();
    void begin();
    void advance();
    void notify();
    void update_figures(const Reading* reading);
    void require_under_way(const double* x, Index size) const;
    void copy_point(double* x) const;

    std::shared_ptr<const Problem> problem_;
    Recipe recipe_;
    std::unique_ptr<Workspace> workspace_;
    std::unique_ptr<Engine> engine_;
    std::optional<Checkpointer> checkpointer_;
    Callback<rimini_observer> observer_;
    Figures figures_;
    std::vector<Figures> history_;
    std::array<char, 512> message_{};
    Phase phase_ = Phase::idle;
    bool stepwise_ = false;
    bool watched_ = false;
    bool begun_ = false;
    Status reverse_status_ = RIMINI_OK;
    std::atomic<bool> stop_requested_ = false;
    mutable std::atomic<pthread_t> owner_{};
};

}  // namespace rimini::core
